// SPDX-License-Identifier: MIT
// The general board: the processor, RAM, a ROM and the probes, and no device. A machine derives from it and
// connects its devices to wiring().
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "sc_models/board/machine.hpp"
#include "sc_models/board/monitor.hpp"
#include "sc_models/board/streams.hpp"
#include "sc_models/devices/archive.hpp"
#include "sc_models/devices/io_device.hpp"
#include "sc_models/devices/wiring.hpp"
#include "sc_models/probes/fault_watch.hpp"

namespace seg286 {

class Motherboard : public Machine {
 public:
  static constexpr unsigned kPollClocks = 1U << 16U;

  explicit Motherboard(RunSettings settings);
  ~Motherboard() override;

  // Both must outlive the run.
  void attach(Probe& probe) { monitor_.attach(probe); }
  void attach(IoDevice& device);
  Wiring& wiring();
  RunResult run();

  // Before the run. It then goes on, whatever ends it, to the next point at which it can be saved.
  void prepare_to_save();
  // Registers, memory and devices, after such a run or before any. Both throw StateError.
  void save(const Archive& archive);
  void restore(const Archive& archive);

  [[nodiscard]] const RunSettings& settings() const final { return settings_; }
  [[nodiscard]] std::uint64_t clock() const final;
  [[nodiscard]] const Core& core() const final;
  void restart(const CpuState& state) final;
  void read_memory(std::uint32_t address, void* bytes, std::size_t size) const final;
  void write_memory(std::uint32_t address, const void* bytes, std::size_t size) final;
  void stop(int status, const std::string& message) final;
  [[nodiscard]] bool stopping() const final { return result_.has_value(); }
  void say(const std::string& message) final;
  bool write_stream(int fd, const void* bytes, std::size_t size) final;
  std::ptrdiff_t read_stream(int fd, void* bytes, std::size_t size) final;
  [[nodiscard]] bool halted_for_good() const final;
  void report_fault() final { say(describe_fault()); }

 protected:
  Streams& streams() { return streams_; }
  // After a shutdown cycle. Unless overridden, it ends the run.
  virtual void on_shutdown();
  // The processor is halted and may_wake() is false. `where` says so. Unless overridden, this ends the run.
  virtual void on_last_halt(const std::string& where);
  [[nodiscard]] bool may_wake() const;
  // Whether the processor is halted, and stays so until the next on_wake().
  [[nodiscard]] bool asleep() const;
  virtual void on_wake() {}
  // Whether device_state() would now tell all.
  [[nodiscard]] virtual bool devices_at_rest() const { return true; }
  virtual void device_state(const Archive& /*archive*/) {}
  // What messages add to a code address at that privilege level, such as " in main()+0x1c".
  [[nodiscard]] virtual std::string place_of(std::uint16_t selector, std::uint16_t ip, unsigned cpl) const;

 private:
  class Parts;

  void poll();
  void end_if_halted_for_good();
  [[nodiscard]] std::string describe_fault() const;
  [[nodiscard]] std::string describe_position() const;

  RunSettings settings_;
  Streams streams_{settings_};
  Monitor monitor_{*this};
  FaultWatch fault_watch_;
  std::optional<RunResult> result_;
  std::optional<std::uint64_t> halt_clock_;  // Of the latest halt cycle.
  std::unique_ptr<Parts> parts_;
};

}  // namespace seg286
