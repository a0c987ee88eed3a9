// SPDX-License-Identifier: MIT
// Puts the hardware, the devices and the probes together, and is the Machine that they see.
#include "sc_models/board/board.hpp"

#include <fmt/core.h>

#include <deque>
#include <optional>
#include <utility>

#include "sc_models/board/hardware.hpp"
#include "sc_models/board/input_file.hpp"
#include "sc_models/board/monitor.hpp"
#include "sc_models/board/signals.hpp"
#include "sc_models/board/streams.hpp"
#include "sc_models/cpu/coverage.hpp"
#include "sc_models/devices/serial_port.hpp"
#include "sc_models/devices/simple_devices.hpp"
#include "sc_models/probes/fault_watch.hpp"
#include "sc_models/xenix/host_device.hpp"
#include "support/data_dir.hpp"

namespace seg286 {
namespace {

RunSettings with_rom(RunSettings settings) {
  if (settings.rom.empty()) settings.rom = read_rom(data_dir() / "kernel.rom");
  return settings;
}

class CoverageProbe : public Probe {
 public:
  [[nodiscard]] Interest interest() const override {
    Interest interest;
    interest.clocks = coverage::requested();
    return interest;
  }
  void on_clock(Machine& machine) override { coverage::record(machine.core()); }
};

// Ends the run when a device fails, where an exception would end the process.
class GuardedDevice : public IoDevice {
 public:
  GuardedDevice(IoDevice& device, Machine& machine) : device_(device), machine_(machine) {}

  [[nodiscard]] Ports ports() const override { return device_.ports(); }
  std::uint16_t read(std::uint16_t offset, unsigned size) override {
    std::uint16_t value = 0xFFFF;
    guard(machine_, [&] { value = device_.read(offset, size); });
    return value;
  }
  void write(std::uint16_t offset, unsigned size, std::uint16_t value) override {
    guard(machine_, [&] { device_.write(offset, size, value); });
  }

 private:
  IoDevice& device_;
  Machine& machine_;
};

}  // namespace

class Board::Platform : public Machine {
 public:
  explicit Platform(RunSettings settings)
      : settings_(with_rom(std::move(settings))), hardware_("board", settings_, [this] { poll(); }) {
    for (IoDevice* device : std::array<IoDevice*, 4>{&console_, &exit_port_, &serial_, &counter_port_}) {
      attach(*device);
    }
    if (!settings_.kernel.program.empty()) {
      host_device_ = make_host_device(*this);
      attach(*host_device_);
    }
    attach(fault_watch_);
    attach(coverage_);
  }

  void attach(Probe& probe) { monitor_.attach(probe); }
  void attach(IoDevice& device) { hardware_.io().attach(devices_.emplace_back(device, *this)); }

  RunResult run() {
    processor_.observe(monitor_, monitor_.start());
    processor_.stop_at(settings_.max_clocks);
    if (!stopping()) sc_core::sc_start();
    RunResult result =
        result_.value_or(RunResult{exit_status::kClockLimit,
                                   fmt::format("stopped at the limit of {} clocks", settings_.max_clocks),
                                   {}});
    result.counters = core().counters();
    Monitor::settle(result, [&] { streams_.flush(); });
    monitor_.finish(result);
    return result;
  }

  [[nodiscard]] const RunSettings& settings() const override { return settings_; }
  [[nodiscard]] std::uint64_t clock() const override { return processor_.clock(); }
  [[nodiscard]] const Core& core() const override { return processor_.core(); }
  void restart(const CpuState& state) override { processor_.restart(state); }

  void read_memory(std::uint32_t address, void* bytes, std::size_t size) const override {
    memory_.read(address, static_cast<std::uint8_t*>(bytes), size);
  }
  void write_memory(std::uint32_t address, const void* bytes, std::size_t size) override {
    memory_.write(address, static_cast<const std::uint8_t*>(bytes), size);
  }

  void stop(int status, const std::string& message) final {
    // The guest's own exit does not hide a failure in the same bus cycle.
    if (!result_ || (result_->message.empty() && !message.empty())) result_ = RunResult{status, message, {}};
    // A device is called in the first Tc, and its cycle is allowed to finish.
    const unsigned rest = hardware_.io().busy() ? settings_.board.io_wait_states : 0;
    processor_.stop_at(clock() + 1 + rest);
  }
  [[nodiscard]] bool stopping() const override { return result_.has_value(); }

  void say(const std::string& message) override {
    guard(*this, [&] { streams_.flush(); });
    const std::string line = "seg286: " + message + "\n";
    write_stream(settings_.error_fd, line.data(), line.size());
  }
  bool write_stream(int fd, const void* bytes, std::size_t size) override {
    return guard(*this, [&] { streams_.write(fd, {static_cast<const char*>(bytes), size}); });
  }
  std::ptrdiff_t read_stream(int fd, void* bytes, std::size_t size) override {
    std::ptrdiff_t count = 0;
    guard(*this, [&] { count = streams_.read(fd, bytes, size); });
    return count;
  }

  void report_fault() override { say(fault_watch_.describe(*this)); }
  void set_process(std::uint16_t id) override { process_ = id; }
  [[nodiscard]] std::uint16_t process() const override { return process_; }

 private:
  void poll() {
    guard(*this, [&] {
      streams_.flush();
      throw_if_signalled();
    });
    monitor_.poll();
  }

  RunSettings settings_;
  SimulationScope scope_;
  Hardware hardware_;
  Processor& processor_ = hardware_.processor();
  Memory& memory_ = hardware_.memory();
  Streams streams_{settings_};
  Monitor monitor_{*this};
  FaultWatch fault_watch_;
  CoverageProbe coverage_;

  OutputPort console_{kConsolePort, [this](std::uint8_t byte) { streams_.put(byte); }};
  OutputPort exit_port_{kExitPort, [this](std::uint8_t status) { stop(status, ""); }};
  SerialPort serial_{[this](std::uint8_t byte) { streams_.put(byte); }, [this] { return streams_.get(); }};
  CounterPort counter_port_{processor_.core()};
  std::unique_ptr<IoDevice> host_device_;
  std::deque<GuardedDevice> devices_;

  std::optional<RunResult> result_;
  std::uint16_t process_ = 0;
};

Board::Board(RunSettings settings) : platform_(std::make_unique<Platform>(std::move(settings))) {}
Board::~Board() = default;

Machine& Board::machine() { return *platform_; }
void Board::attach(Probe& probe) { platform_->attach(probe); }
void Board::attach(IoDevice& device) { platform_->attach(device); }
RunResult Board::run() { return platform_->run(); }

}  // namespace seg286
