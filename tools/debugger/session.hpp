// SPDX-License-Identifier: MIT
// The conversation with GDB, from bytes to bytes, about an abstract target. It needs no socket and no model,
// and whatever arrives, it gives the target only well-formed requests of bounded size.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "tools/debugger/packets.hpp"

namespace seg286::gdb {

// In GDB's order for the i386: eight general registers, then these.
enum RegisterNumber : std::uint8_t {
  kPc = 8,
  kFlags,
  kCsNumber,
  kSsNumber,
  kDsNumber,
  kEsNumber,
  kRegisterCount
};

// The numbers are those of the Z packet, where 0 and 1 are both breakpoints.
enum class PointKind : std::uint8_t { kBreak = 1, kWrite, kRead, kAccess };

struct Point {
  PointKind kind = PointKind::kBreak;
  std::uint32_t address = 0;
  std::uint32_t length = 1;
};

class Target {
 public:
  virtual ~Target() = default;

  // `number` is below kRegisterCount.
  virtual std::uint32_t read_register(unsigned number) = 0;
  virtual bool write_register(unsigned number, std::uint32_t value) = 0;
  // As many bytes from the start as there are.
  virtual std::string read_memory(std::uint32_t address, std::size_t count) = 0;
  // All or nothing.
  virtual bool write_memory(std::uint32_t address, std::string_view bytes) = 0;
  virtual bool insert(const Point& point) = 0;
  virtual void remove(const Point& point) = 0;
  // The answer to a `monitor` command.
  virtual std::string monitor(const std::string& command) = 0;
  // An ELF file with the symbols. It is the only file that GDB can open.
  virtual const std::string& symbol_file() = 0;
};

// Why the target stopped.
struct Stop {
  enum Signal : std::uint8_t { kInterrupt = 2, kIllegal = 4, kTrap = 5, kArithmetic = 8, kSegmentation = 11 };

  Signal signal = kTrap;
  std::optional<Point> point;
};

class Session {
 public:
  enum class Mode : std::uint8_t { kStopped, kStepping, kRunning, kInterrupting, kDetached, kKilled };

  explicit Session(Target& target) : target_(target) {}

  // Each returns the bytes to send.
  std::string receive(std::string_view bytes);
  std::string report_stop(const Stop& stop);
  std::string report_exit(int status);
  // The number is Xenix's, which up to 15 is also GDB's.
  std::string report_death(int signal);
  // For GDB to print while the target runs.
  static std::string remark(std::string_view text);

  // Whether a whole packet has come.
  [[nodiscard]] bool begun() const { return !last_sent_.empty(); }

  // What GDB wants of the target. Only report_stop() ends the three modes in which it runs.
  [[nodiscard]] Mode mode() const { return mode_; }

 private:
  std::string send(std::string_view payload);
  // Nothing for a packet that has no immediate reply.
  std::optional<std::string> answer(std::string_view packet);
  std::optional<std::string> resume(Mode mode, std::string_view address);
  std::string query(std::string_view packet);
  std::string file_operation(std::string_view packet);
  std::string register_text(unsigned number);
  std::string write_registers(std::uint32_t first, std::string_view digits);
  std::string read_memory(std::string_view packet);
  std::string write_memory(std::string_view packet, bool binary);
  std::string change_point(std::string_view packet, bool insert);

  Target& target_;
  PacketReader reader_;
  Mode mode_ = Mode::kStopped;
  std::string stop_reply_ = "T05thread:1;";
  std::string last_sent_;
  std::string console_;  // Text for GDB to print before the next reply.
};

}  // namespace seg286::gdb
