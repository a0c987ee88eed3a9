// SPDX-License-Identifier: MIT
// `--save` and `--restore`. A state brings its own ROM, and the board's settings as defaults.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "sc_models/board/board.hpp"
#include "sc_models/devices/archive.hpp"
#include "support/cli/file_uses.hpp"
#include "support/cli/options.hpp"

namespace seg286 {

// A BoardCommand calls these from its hooks of the same names.
class StateOptions : Probe {
 public:
  // `command` is the one that restores this command's states.
  explicit StateOptions(std::string command) : command_(std::move(command)) {}

  void declare(cli::Options& options);
  void set_defaults(RunSettings& settings);
  // With any ROM that the user gave already in `settings`.
  void choose_machine(RunSettings& settings, cli::FileUses& files);
  void attach(Board& board);

  [[nodiscard]] bool saves() const { return !save_path_.empty(); }
  [[nodiscard]] bool restores() const { return !restore_path_.empty(); }
  // Calls `read` with the state to be restored. A StateError becomes a RunError that names the file.
  void read(const std::function<void(const Archive&)>& read) const;

 private:
  [[nodiscard]] Interest interest() const override { return {}; }
  void on_finish(Machine& machine, const RunResult& result) override;
  void state(const Archive& archive);

  std::string command_, save_path_, restore_path_;
  StateFields restored_;
  BoardSettings settings_;
  std::vector<std::uint8_t> rom_;
  Motherboard* board_ = nullptr;
};

}  // namespace seg286
