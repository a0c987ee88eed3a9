// SPDX-License-Identifier: MIT
// The 80287 on the bus. Port F8h takes an instruction and gives the status or control word, FCh takes the
// addresses of the instruction and its operand, and FAh moves the operand while PEREQ is active. BUSY lasts
// from the last address until the work is done and the last word has moved. An idle chip costs the simulator
// nothing.
#pragma once

#include <array>
#include <cstdint>

#include "sc_models/devices/wiring.hpp"
#include "sc_models/x87/decode.hpp"
#include "sc_models/x87/state.hpp"

namespace seg286::x87 {

class Coprocessor {
 public:
  static constexpr std::uint16_t kFirstPort = 0xF8;

  // Each is called only when its level changes. ERROR rises before BUSY falls.
  struct Lines {
    Line busy;
    Line error;
    Line pereq;
  };

  enum class Phase : std::uint8_t { kIdle, kAddresses, kLoading, kWorking, kStoring };

  // All that the chip remembers, even in the middle of an instruction.
  struct Snapshot {
    State state;
    Phase phase = Phase::kIdle;
    bool error = false;
    bool gives_control = false;  // Port F8h gives the control word, not the status.
    std::uint8_t moved = 0;      // Words so far, of the addresses or the operand.
    std::uint8_t to_store = 0;
    std::uint16_t opcode = 0;
    std::array<std::uint16_t, 4> addresses{};
    Words operand{};
    std::uint64_t done_at = 0;  // The clock at which the work ends.
  };

  // Wired straight to the processor's inputs.
  explicit Coprocessor(Wiring& wiring);
  Coprocessor(Wiring& wiring, Lines lines);
  Coprocessor(const Coprocessor&) = delete;
  Coprocessor& operator=(const Coprocessor&) = delete;

  // The RESET pin, which alone leads back to real mode.
  void reset() { restore({}); }
  [[nodiscard]] const Snapshot& save() const { return now_; }
  void restore(const Snapshot& snapshot);

 private:
  struct Levels {
    bool busy = false;
    bool error = false;
    bool pereq = false;
  };

  std::uint16_t read(unsigned port);
  void write(unsigned port, std::uint16_t value);
  void take_opcode(std::uint16_t opcode);
  void take_address(std::uint16_t word);
  void begin(const Instruction& instruction);
  void work(const Instruction& instruction);
  void end_work();
  void enter(Phase phase);
  void drive_lines();
  [[nodiscard]] bool busy() const { return now_.phase > Phase::kAddresses; }

  Wiring& wiring_;
  Lines lines_;
  Levels levels_;
  Timer& timer_;
  Snapshot now_;
};

}  // namespace seg286::x87
