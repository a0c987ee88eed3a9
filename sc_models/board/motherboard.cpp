// SPDX-License-Identifier: MIT
#include "sc_models/board/motherboard.hpp"

#include <fmt/core.h>

#include <utility>

#include "sc_models/board/hardware.hpp"
#include "sc_models/board/refresh.hpp"
#include "sc_models/board/settler.hpp"
#include "sc_models/board/signals.hpp"
#include "sc_models/board/stimulator.hpp"
#include "sc_models/cpu/coverage.hpp"

namespace seg286 {
namespace {

constexpr std::uint16_t kInterruptFlag = 0x0200;

}  // namespace

// What needs SystemC's headers, and the board's own ear on the processor.
class Motherboard::Parts : public Probe {
 public:
  explicit Parts(Motherboard& board) : board_(board), hardware_("board", board.settings_, board) {
    hardware_.on_wake([this] { board_.on_wake(); });
  }

  Hardware& hardware() { return hardware_; }
  Processor& processor() { return hardware_.processor(); }

  // After the machine's own devices, whose interrupts so come first.
  void start() {
    const BoardSettings& settings = board_.settings_.board;
    if (settings.refresh_period != 0)
      refresh_.emplace(hardware_, settings.refresh_period, settings.refresh_clocks);
    stimulator_.emplace(hardware_, board_.settings_.stimulus);
    poll_timer_ = &hardware_.timer(Timer::Effect::kNone, [this] {
      poll_timer_->set(hardware_.clock() + kPollClocks);
      board_.poll();
    });
    poll_timer_->set(kPollClocks);

    const Observer::Interest interest = board_.monitor_.start();
    if (board_.settings_.pins_only && (interest.events != 0 || saving_)) {
      throw RunError(
          exit_status::kFailure,
          "an outside core shows only its pins, so --core does not go with options that look inside, "
          "such as --check, --counters, --gdb, --save and most traces");
    }
    processor().observe(board_.monitor_, interest);
    interest_ = interest;
    if (!saving_) return processor().stop_at(board_.settings_.max_clocks);
    hardware_.timer(Timer::Effect::kNone, [this] { end(); }).set(board_.settings_.max_clocks);
  }

  void end() {
    if (!saving_ || !interest_) {
      // A device is called in the first Tc, and its cycle is allowed to finish.
      return processor().stop_at(hardware_.clock() + 1 + hardware_.io().present_wait_states());
    }
    ending_ = true;
    if (settler_ || flags_at_halt_) return;
    settler_.emplace(hardware_, board_.monitor_, *interest_, [this] { return board_.devices_at_rest(); });
  }

  void prepare_to_save() { saving_ = true; }

  [[nodiscard]] SavedCpu saved_cpu() const {
    if (!settler_) throw StateError("the run did not start");
    std::optional<SavedCpu> cpu = settler_->result();
    if (!cpu) throw StateError("the processor did not reach the end of an instruction");
    if (cpu->condition == SavedCpu::Condition::kHalted && shut_down_)
      cpu->condition = SavedCpu::Condition::kShutDown;
    return *cpu;
  }

  // A halted processor takes its HLT again, and gets its interrupt flag back after that.
  void resume(SavedCpu cpu) {
    if (cpu.condition == SavedCpu::Condition::kShutDown) throw StateError("its processor had shut down");
    CpuState& state = cpu.registers;
    constexpr std::uint8_t kHlt = 0xF4;
    const auto hlt_ip = static_cast<std::uint16_t>(state.ip - 1);
    if (cpu.condition == SavedCpu::Condition::kHalted &&
        (board_.read_word(state.segments[kCs].base + hlt_ip) & 0xFFU) == kHlt) {
      state.ip = hlt_ip;
      flags_at_halt_ = std::exchange(state.flags, state.flags & ~kInterruptFlag);
    }
    // Now for the probes, and again in clock 0, since RESET at the pins comes in between.
    processor().restart(state);
    hardware_.timer(Timer::Effect::kNone, [this, state] { processor().restart(state); }).set(0);
  }

  [[nodiscard]] Interest interest() const override {
    Interest interest;
    interest.clocks = coverage::requested();
    return interest;
  }
  void on_clock(Machine& machine) override { coverage::record(machine.core()); }
  void on_halt(Machine& machine, const BusCycle& cycle) override {
    if (flags_at_halt_) processor().set_flags(*std::exchange(flags_at_halt_, std::nullopt));
    if (ending_) end();
    shut_down_ = cycle.is_shutdown();
    if (shut_down_) return board_.on_shutdown();
    board_.halt_clock_ = machine.clock();
    board_.end_if_halted_for_good();
  }

 private:
  Motherboard& board_;
  SimulationScope scope_;
  Hardware hardware_;
  std::optional<Refresh> refresh_;
  std::optional<Stimulator> stimulator_;
  Timer* poll_timer_ = nullptr;
  std::optional<Observer::Interest> interest_;  // From the start of the run.
  std::optional<Settler> settler_;
  std::optional<std::uint16_t> flags_at_halt_;
  bool saving_ = false, ending_ = false, shut_down_ = false;
};

Motherboard::Motherboard(RunSettings settings)
    : settings_(std::move(settings)), parts_(std::make_unique<Parts>(*this)) {
  if (!settings_.pins_only) attach(fault_watch_);
  attach(*parts_);
}

Motherboard::~Motherboard() = default;

void Motherboard::attach(IoDevice& device) {
  const IoDevice::Ports ports = device.ports();
  const auto read = [&device](unsigned offset, unsigned size) {
    return device.read(static_cast<std::uint16_t>(offset), size);
  };
  const auto write = [&device](unsigned offset, unsigned size, std::uint16_t value) {
    device.write(static_cast<std::uint16_t>(offset), size, value);
  };
  parts_->hardware().io().map({ports.first, ports.count, read, write}, /*wide=*/false);
}

Wiring& Motherboard::wiring() { return parts_->hardware(); }

RunResult Motherboard::run() {
  parts_->start();
  if (!stopping()) sc_core::sc_start();
  if (!result_) {
    stop(exit_status::kClockLimit,
         fmt::format("stopped at the limit of {} clocks, {}", settings_.max_clocks, describe_position()));
  }
  RunResult result = result_.value_or(RunResult{});
  result.counters = core().counters();
  Monitor::settle(result, [&] { streams_.flush(); });
  monitor_.finish(result);
  return result;
}

void Motherboard::prepare_to_save() { parts_->prepare_to_save(); }

void Motherboard::save(const Archive& archive) {
  parts_->saved_cpu().state(archive.part("cpu"));
  std::vector<std::uint8_t> memory(settings_.board.memory_size);
  read_memory(0, memory.data(), memory.size());
  archive.field("memory", memory);
  device_state(archive);
}

void Motherboard::restore(const Archive& archive) {
  std::vector<std::uint8_t> memory;
  archive.field("memory", memory);
  archive.require(memory.size() == settings_.board.memory_size, "memory");
  write_memory(0, memory.data(), memory.size());
  device_state(archive);
  SavedCpu cpu;
  cpu.state(archive.part("cpu"));
  parts_->resume(cpu);
}

std::uint64_t Motherboard::clock() const { return parts_->processor().clock(); }
const Core& Motherboard::core() const { return parts_->processor().core(); }

void Motherboard::restart(const CpuState& state) {
  parts_->processor().restart(state);
  on_wake();
}

void Motherboard::read_memory(std::uint32_t address, void* bytes, std::size_t size) const {
  parts_->hardware().read_memory(address, bytes, size);
}

void Motherboard::write_memory(std::uint32_t address, const void* bytes, std::size_t size) {
  parts_->hardware().write_memory(address, bytes, size);
}

void Motherboard::stop(int status, const std::string& message) {
  // The guest's own exit does not hide a failure in the same bus cycle.
  if (!result_ || (result_->message.empty() && !message.empty())) result_ = RunResult{status, message, {}};
  parts_->end();
}

void Motherboard::say(const std::string& message) {
  guard(*this, [&] { streams_.flush(); });
  const std::string line = "seg286: " + message + "\n";
  write_stream(settings_.error_fd, line.data(), line.size());
}

bool Motherboard::write_stream(int fd, const void* bytes, std::size_t size) {
  return guard(*this, [&] { streams_.write(fd, {static_cast<const char*>(bytes), size}); });
}

std::ptrdiff_t Motherboard::read_stream(int fd, void* bytes, std::size_t size) {
  std::ptrdiff_t count = 0;
  guard(*this, [&] { count = streams_.read(fd, bytes, size); });
  return count;
}

void Motherboard::on_shutdown() {
  stop(exit_status::kFailure, fmt::format("CPU shutdown at clock {}{}", clock(),
                                          fault_watch_.has_fault() ? ", after " + describe_fault() : ""));
}

std::string Motherboard::place_of(std::uint16_t /*selector*/, std::uint16_t /*ip*/, unsigned /*cpl*/) const {
  return "";
}

void Motherboard::poll() {
  guard(*this, [&] {
    streams_.flush();
    throw_if_signalled();
  });
  monitor_.poll();
  end_if_halted_for_good();
}

bool Motherboard::may_wake() const {
  return parts_->hardware().may_wake(settings_.pins_only || (core().state().flags & kInterruptFlag) != 0);
}

bool Motherboard::asleep() const { return parts_->hardware().asleep(); }

bool Motherboard::halted_for_good() const {
  return settings_.max_clocks == Processor::kNever && core().activity() == Activity::kHalted && !may_wake();
}

void Motherboard::end_if_halted_for_good() {
  if (!settings_.end_at_halt || !halted_for_good() || stopping()) return;
  on_last_halt(
      fmt::format("the CPU halted at clock {}, {}", halt_clock_.value_or(clock()), describe_position()));
}

void Motherboard::on_last_halt(const std::string& where) {
  stop(exit_status::kFailure,
       where +
           ", and the board has no interrupt to wake it; a ROM ends its run by writing a status to port F4h");
}

std::string Motherboard::describe_fault() const {
  if (settings_.pins_only) return "stopped by a fault or a trap";
  return fault_watch_.describe(
      [this](std::uint16_t selector, std::uint16_t ip, unsigned cpl) { return place_of(selector, ip, cpl); });
}

std::string Motherboard::describe_position() const {
  if (settings_.pins_only) return fmt::format("with its last bus cycle at {:06x}", core().address());
  const CpuState state = core().state();
  const std::uint16_t cs = state.segments[kCs].selector;
  return fmt::format("with CS:IP at {:04x}:{:04x}{}", cs, state.ip, place_of(cs, state.ip, state.cpl));
}

}  // namespace seg286
