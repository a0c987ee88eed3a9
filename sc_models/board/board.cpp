// SPDX-License-Identifier: MIT
// Picks the machine that the settings ask for.
#include "sc_models/board/board.hpp"

#include <utility>

#include "sc_models/board/bare_board.hpp"
#include "sc_models/board/input_file.hpp"
#include "sc_models/probes/process_watch.hpp"
#include "sc_models/x87/saved_state.hpp"
#include "sc_models/xenix/call_tracker.hpp"
#include "sc_models/xenix/xenix_board.hpp"
#include "support/data_dir.hpp"

namespace seg286 {
namespace {

template <class Base>
class WithCoprocessor : public Base {
 public:
  using Base::Base;

 private:
  [[nodiscard]] bool devices_at_rest() const override { return x87::at_rest(coprocessor_); }
  void device_state(const Archive& archive) override {
    Base::device_state(archive);
    x87::state(archive.part("80287"), coprocessor_);
  }

  x87::Coprocessor coprocessor_{this->wiring()};
};

template <class Base>
std::unique_ptr<Motherboard> make_fitted(RunSettings settings, bool usually_has_coprocessor) {
  if (!settings.board.coprocessor.value_or(usually_has_coprocessor))
    return std::make_unique<Base>(std::move(settings));
  return std::make_unique<WithCoprocessor<Base>>(std::move(settings));
}

std::unique_ptr<Motherboard> make_machine(RunSettings settings) {
  if (const auto make_board = settings.make_board) return make_board(std::move(settings));
  if (settings.rom.empty()) settings.rom = read_rom(data_dir() / "kernel.rom");
  if (settings.kernel.program.empty()) return make_fitted<BareBoard>(std::move(settings), false);
  return make_fitted<XenixBoard>(std::move(settings), true);
}

}  // namespace

Board::Board(RunSettings settings)
    : board_(make_machine(std::move(settings))),
      calls_(std::make_unique<CallTracker>()),
      processes_(std::make_unique<ProcessWatch>()) {
  // Our kernel reports its processes, and a ROM on the bare board has none.
  if (board_->settings().make_board) board_->attach(*processes_);
}

Board::~Board() = default;

Machine& Board::machine() { return *board_; }
Wiring& Board::wiring() { return board_->wiring(); }
void Board::attach(IoDevice& device) { board_->attach(device); }

void Board::attach(Probe& probe) {
  board_->attach(probe);
  calls_->add(probe);
  processes_->add(probe);
}

RunResult Board::run() {
  board_->attach(*calls_);
  return board_->run();
}

}  // namespace seg286
