// SPDX-License-Identifier: MIT
#include "tools/run/state_options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "sc_models/board/input_file.hpp"
#include "sc_models/board/motherboard.hpp"
#include "sc_models/board/output_file.hpp"
#include "sc_models/board/state_file.hpp"
#include "sc_models/cpu/memory_image.hpp"
#include "support/text_file.hpp"
#include "tools/run/config.hpp"

namespace seg286 {
namespace {

constexpr std::size_t kMaxStateSize = 1U << 28U;

// Within the bounds of a configuration file.
void settings_state(const Archive& archive, BoardSettings& board) {
  auto hertz = static_cast<std::uint32_t>(std::llround(board.clock_mhz * 1e6));
  archive.field("clock_hz", hertz, 250000000);
  archive.require(hertz >= 100000, "clock_hz");
  board.clock_mhz = hertz / 1e6;
  archive.field("memory_size", board.memory_size, kAddressSpace);
  archive.require(board.memory_size >= 0x10000 && board.memory_size % 2 == 0, "memory_size");
  archive.field("memory_wait_states", board.memory_wait_states, kMaxWaitStates);
  archive.field("io_wait_states", board.io_wait_states, kMaxWaitStates);
  archive.field("eight_bit_io", board.eight_bit_io);
  archive.field("refresh_period", board.refresh_period);
  archive.field("refresh_clocks", board.refresh_clocks);
  archive.require(board.refresh_period == 0 || board.refresh_clocks < board.refresh_period, "refresh_clocks");
  bool coprocessor = board.coprocessor.value_or(false);
  archive.field("coprocessor", coprocessor);
  board.coprocessor = coprocessor;

  std::size_t regions = board.regions.size();
  archive.field("regions", regions, 256);
  board.regions.resize(regions);
  for (std::size_t i = 0; i < regions; ++i) {
    const Archive part = archive.part("region", i);
    WaitRegion& region = board.regions[i];
    part.field("start", region.start, kAddressSpace);
    part.field("size", region.size, kAddressSpace - region.start);
    part.field("wait_states", region.wait_states, kMaxWaitStates);
    part.field("eight_bit", region.eight_bit);
  }
}

}  // namespace

void StateOptions::declare(cli::Options& options) {
  options.text("--save", "FILE", save_path_, "Write the machine's state at the end of the run");
  options.text("--restore", "FILE", restore_path_, "Start from such a state, at clock 0");
}

void StateOptions::read(const std::function<void(const Archive&)>& read) const {
  try {
    read(Archive::restoring(restored_));
  } catch (const StateError& error) {
    throw RunError(exit_status::kCannotLoad,
                   fmt::format("{}: cannot be restored: {}", restore_path_, error.what()));
  }
}

void StateOptions::state(const Archive& archive) {
  std::vector<std::uint8_t> command(command_.begin(), command_.end());
  archive.field("command", command);
  if (!std::equal(command.begin(), command.end(), command_.begin(), command_.end())) {
    throw StateError(fmt::format("it is the state of another machine than that of 'seg286 {}'", command_));
  }
  settings_state(archive.part("settings"), settings_);
  archive.field("rom", rom_);
  archive.require(rom_.size() == kRomSize, "rom");
}

void StateOptions::set_defaults(RunSettings& settings) {
  if (!restores()) return;
  read([this](const Archive& archive) {
    restored_ = decode_state(read_input_file(restore_path_, kMaxStateSize));
    state(archive);
  });
  settings.board = settings_;
}

void StateOptions::choose_machine(RunSettings& settings, cli::FileUses& files) {
  files.reads("--restore", restore_path_);
  files.writes("--save", save_path_, "--restore");
  if (restores()) {
    if (settings.rom.empty()) settings.rom = rom_;
    read([&](const Archive& /*archive*/) {
      if (settings.rom != rom_)
        throw StateError(fmt::format("it was saved with another ROM than {}", settings.rom_path));
      if (settings.board.memory_size != settings_.memory_size) {
        throw StateError(fmt::format("it has {} bytes of memory, and the settings ask for {}",
                                     settings_.memory_size, settings.board.memory_size));
      }
      if (settings.board.coprocessor != settings_.coprocessor) {
        throw StateError(*settings_.coprocessor ? "it has an 80287, and the settings have none"
                                                : "it has no 80287, and the settings have one");
      }
    });
  }
  settings_ = settings.board;
  rom_ = settings.rom;
}

void StateOptions::attach(Board& board) {
  board_ = &board.motherboard();
  if (restores()) read([this](const Archive& archive) { board_->restore(archive); });
  restored_.clear();
  if (!saves()) return;
  // Better to hear now than after the run that the file cannot be made.
  const OutputFile trial(save_path_);
  board_->prepare_to_save();
  board.attach(*this);
}

void StateOptions::on_finish(Machine& /*machine*/, const RunResult& /*result*/) {
  StateFields fields;
  const Archive archive = Archive::saving(fields);
  try {
    state(archive);
    board_->save(archive);
    write_whole_file(save_path_, encode_state(fields));
  } catch (const StateError& error) {
    throw RunError(exit_status::kFailure,
                   fmt::format("{}: no state was saved: {}", save_path_, error.what()));
  }
}

}  // namespace seg286
