// SPDX-License-Identifier: MIT
// What probes and devices may see of a running board and do to it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>

#include "sc_models/board/settings.hpp"
#include "sc_models/cpu/core.hpp"

namespace seg286 {

class Machine {
 public:
  Machine() = default;
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;
  virtual ~Machine() = default;

  [[nodiscard]] virtual const RunSettings& settings() const = 0;
  // The number of the present clock, from 0 after reset.
  [[nodiscard]] virtual std::uint64_t clock() const = 0;
  // Pins, observation port, registers and counters.
  [[nodiscard]] virtual const Core& core() const = 0;
  // For a debugger, at an instruction boundary: sets the registers and empties the queues in this clock.
  virtual void restart(const CpuState& state) = 0;

  // Physical memory, in no time and with no bus cycle. Addresses wrap at 16 MiB; where there is no memory,
  // reads give FFh; writes to there or to the ROM are dropped.
  virtual void read_memory(std::uint32_t address, void* bytes, std::size_t size) const = 0;
  virtual void write_memory(std::uint32_t address, const void* bytes, std::size_t size) = 0;
  [[nodiscard]] std::uint16_t read_word(std::uint32_t address) const {
    std::array<std::uint8_t, 2> bytes{};
    read_memory(address, bytes.data(), bytes.size());
    return static_cast<std::uint16_t>(bytes[0] | bytes[1] << 8U);
  }

  // Ends the run after this clock. The first call with a message decides the result.
  virtual void stop(int status, const std::string& message) = 0;
  [[nodiscard]] virtual bool stopping() const = 0;
  // Prints "seg286: MESSAGE" on the run's standard error.
  virtual void say(const std::string& message) = 0;
  // Writes all of `bytes` to a host descriptor. A closed pipe, a full disk or Ctrl-C stops the run with a
  // message and gives false.
  virtual bool write_stream(int fd, const void* bytes, std::size_t size) = 0;
  // Like read(2), but Ctrl-C stops the run and gives 0.
  virtual std::ptrdiff_t read_stream(int fd, void* bytes, std::size_t size) = 0;

  // Says what the latest fault was, as the observation port showed it.
  virtual void report_fault() = 0;

  // Whether the processor is halted, and neither a device nor a clock limit will end that.
  [[nodiscard]] virtual bool halted_for_good() const { return false; }

  // The process that runs now; 0 before the first.
  virtual void set_process(std::uint16_t id) { running_process_ = id; }
  [[nodiscard]] virtual std::uint16_t process() const { return running_process_; }
  // Only a machine whose kernel reports its programs keeps these: the host path of a process's x.out, from
  // just before its first instruction; empty until then.
  virtual void set_program(std::uint16_t /*process*/, const std::string& /*path*/) {}
  [[nodiscard]] virtual std::string program(std::uint16_t /*process*/) const { return {}; }

 private:
  std::uint16_t running_process_ = 0;
};

}  // namespace seg286
