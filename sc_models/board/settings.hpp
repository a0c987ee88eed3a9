// SPDX-License-Identifier: MIT
// Everything that describes one run of the board, and the ways in which a run ends.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "sc_models/cpu/core.hpp"

namespace seg286 {

class Motherboard;

namespace exit_status {
inline constexpr int kClockLimit = 124;
inline constexpr int kFailure = 125;  // A usage error, a failed check or a CPU shutdown.
inline constexpr int kCannotLoad = 126;
inline constexpr int kNotFound = 127;
inline constexpr int kSignal = 128;  // Plus the signal's number.
}  // namespace exit_status

// Ends the command with "seg286: MESSAGE" and a status.
class RunError : public std::runtime_error {
 public:
  RunError(int status, const std::string& message) : std::runtime_error(message), status_(status) {}
  [[nodiscard]] int status() const { return status_; }

 private:
  int status_;
};

// Memory with its own wait states.
struct WaitRegion {
  std::uint32_t start = 0;
  std::uint32_t size = 0;
  unsigned wait_states = 0;
  bool eight_bit = false;  // A word takes as long as two cycles.
};

// The hardware.
struct BoardSettings {
  double clock_mhz = 8;
  std::uint32_t memory_size = kAddressSpace;  // RAM from address 0; the two ROM windows hide what they cover.
  unsigned memory_wait_states = 0;
  unsigned io_wait_states = 0;
  std::vector<WaitRegion> regions;  // A later one wins over an earlier one.
  unsigned refresh_period = 0;      // Clocks from one HOLD request to the next; 0 for no refresh.
  unsigned refresh_clocks = 0;      // Clocks for which each keeps the bus.
  bool pin_level = false;
  // Devices are on an 8-bit bus, where a word takes as long as two cycles. Those built for 16 bits then have
  // the memory's wait states.
  bool eight_bit_io = false;
  std::optional<bool> coprocessor;  // Whether there is an 80287. Unless set, the machine decides.
};

// Disturbances from outside the machine.
struct Stimulus {
  struct Interrupt {
    std::uint64_t clock;
    std::uint8_t vector;
  };
  std::vector<Interrupt> interrupts;  // INTR rises in that clock, and stays high until it is acknowledged.
  std::vector<std::uint64_t> nmis;    // Clocks in which a pulse on NMI begins.
  unsigned random_wait_states = 0;    // Each cycle gets up to so many more.
  unsigned random_hold_gap = 0;       // The mean number of clocks between random HOLDs; 0 for none.
  std::uint64_t seed = 1;
};

// What the kernel is told at boot.
struct KernelSettings {
  std::string program;                 // A host path. Empty for a ROM on the bare board.
  std::vector<std::string> arguments;  // From argv[1] on.
  std::vector<std::string> environment;
  std::string personality = "xenix";
  std::string root = ".";
  std::map<std::string, std::uint32_t> limits;  // The [kernel] table of a configuration file.
};

struct RunSettings {
  BoardSettings board;
  KernelSettings kernel;
  std::vector<std::uint8_t> rom;  // 64 KiB. Empty for the kernel's ROM.
  std::string rom_path;           // Where it came from, if from a file: its symbols lie beside it.
  std::uint64_t max_clocks = std::numeric_limits<std::uint64_t>::max();
  // Host file descriptors of the guest's standard streams. The simulator's own messages go to the third.
  int input_fd = 0;
  int output_fd = 1;
  int error_fd = 2;
  // Another Verilated model to run in place of the fast one.
  std::function<std::unique_ptr<Core>()> make_core;
  Stimulus stimulus;
  // Builds another machine than the Xenix one or the bare board.
  std::function<std::unique_ptr<Motherboard>(RunSettings)> make_board;
  // The core of make_core shows only its pins: it has no events, and its state() is blank.
  bool pins_only = false;
  // With no clock limit, a processor that nothing on the board can wake ends the run. A debugger says no.
  bool end_at_halt = true;
  // x.out files that name the code of a system which does not report its programs.
  std::vector<std::string> symbol_files;
};

struct RunResult {
  int status = 0;
  std::string message;  // Why the simulator ended the run; empty if the guest did.
  Counters counters;
};

}  // namespace seg286
