// SPDX-License-Identifier: MIT
// What a board offers its devices, free of SystemC: ports, memory windows, the processor's inputs, timed
// events and the bus. Time is counted in processor clocks. An exception from a device's function ends the
// run; a RunError gives it its status.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>

namespace seg286 {

// Drives one wire; true is active. The processor sees the new level at the end of the present clock.
using Line = std::function<void(bool)>;

// Calls a device at one clock, after that clock's bus access and before its inputs are sampled.
class Timer {
 public:
  static constexpr std::uint64_t kNever = std::numeric_limits<std::uint64_t>::max();
  // What its going off may lead to. From this the board tells a processor that waits from one that hangs.
  enum class Effect : std::uint8_t { kNone, kInterrupt, kNmiOrReset };

  Timer() = default;
  Timer(const Timer&) = delete;
  Timer& operator=(const Timer&) = delete;
  virtual ~Timer() = default;

  // Goes off once, at `clock` or now if that has passed. It replaces an earlier setting.
  virtual void set(std::uint64_t clock) = 0;
  void cancel() { set(kNever); }
  [[nodiscard]] virtual std::uint64_t due() const = 0;
};

// An 8-bit device's ports. A word access is two calls. `offset` counts from the first port.
struct BytePorts {
  std::uint16_t first;
  std::uint16_t count;
  std::function<std::uint8_t(unsigned offset)> read;
  std::function<void(unsigned offset, std::uint8_t value)> write;
};

// A 16-bit device's ports. `size` is 1, or 2 for a word at an even port.
struct WordPorts {
  std::uint16_t first;
  std::uint16_t count;
  std::function<std::uint16_t(unsigned offset, unsigned size)> read;
  std::function<void(unsigned offset, unsigned size, std::uint16_t value)> write;
};

// A device's own memory in the address space, or with no `bytes` a hole. Its timing is the settings'.
struct MemoryWindow {
  std::uint32_t start;
  std::uint32_t size;
  std::uint8_t* bytes;
  bool writable;
};

class Wiring {
 public:
  enum class Input : std::uint8_t { kNmi, kBusy, kError, kPereq };

  Wiring() = default;
  Wiring(const Wiring&) = delete;
  Wiring& operator=(const Wiring&) = delete;
  virtual ~Wiring() = default;

  [[nodiscard]] virtual std::uint64_t clock() const = 0;
  [[nodiscard]] virtual double clock_mhz() const = 0;

  // Each hides what was mapped there before. A device is called in the first Tc of an access.
  virtual void map_byte_ports(BytePorts ports) = 0;
  virtual void map_word_ports(WordPorts ports) = 0;
  virtual void map_memory(const MemoryWindow& window) = 0;

  // A new driver of that input, which is active while any of its drivers is.
  virtual Line line(Input input) = 0;
  // A new driver of INTR. In the second INTA cycle, the first driver that is active, or else the very first,
  // is asked for the vector.
  virtual Line interrupt_line(std::function<std::uint8_t()> acknowledge) = 0;
  // The timer lives as long as the board.
  virtual Timer& timer(Timer::Effect effect, std::function<void()> action) = 0;

  // Raises HOLD and keeps the bus for `clocks`, at least 1. Masters are served in turn; `granted` is called
  // in this one's first clock.
  virtual void request_bus(unsigned clocks, std::function<void()> granted) = 0;
  // Physical memory for a bus master, in no time.
  virtual void read_memory(std::uint32_t address, void* bytes, std::size_t size) const = 0;
  virtual void write_memory(std::uint32_t address, const void* bytes, std::size_t size) = 0;

  // While the gate is closed, the processor's A20 is held low. It starts open.
  virtual void set_a20_gate(bool open) = 0;
  // Resets the processor alone, once its present bus cycle is over.
  virtual void reset_processor() = 0;
};

}  // namespace seg286
