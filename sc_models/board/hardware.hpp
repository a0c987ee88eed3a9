// SPDX-License-Identifier: MIT
// The SystemC side of the board: a simulation kernel of its own, and in it the processor in one of its two
// bindings, the memory, the I/O space, the timers and the wires to the processor's inputs.
#pragma once

#include <tlm_utils/simple_target_socket.h>

#include <array>
#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <systemc>

#include "sc_models/board/arbiter.hpp"
#include "sc_models/board/io_ports.hpp"
#include "sc_models/board/memory.hpp"
#include "sc_models/board/random_waits.hpp"
#include "sc_models/board/scheduler.hpp"
#include "sc_models/cpu/cpu.hpp"
#include "sc_models/devices/wiring.hpp"
#include "sc_models/pins/pin_system.hpp"

namespace seg286 {

// SystemC elaborates once for each simulation context. This makes a new one current for as long as it lives.
class SimulationScope {
 public:
  SimulationScope();
  SimulationScope(const SimulationScope&) = delete;
  SimulationScope& operator=(const SimulationScope&) = delete;
  ~SimulationScope();

 private:
  sc_core::sc_simcontext* outer_;
  std::unique_ptr<sc_core::sc_simcontext> context_;
};

// One input of the processor, which is active while any of its drivers is.
class WiredOr {
 public:
  WiredOr(const char* name, bool active_level) : signal_(name, !active_level), active_level_(active_level) {}

  Line add_driver(Processor& processor);
  [[nodiscard]] bool active() const { return active_drivers_ != 0; }
  sc_core::sc_signal_inout_if<bool>& signal() { return signal_; }

 private:
  sc_core::sc_signal<bool, sc_core::SC_UNCHECKED_WRITERS> signal_;
  bool active_level_;
  unsigned active_drivers_ = 0;
};

class Hardware : public sc_core::sc_module, public Wiring {
 public:
  // `machine` is told when a device fails. Both must outlive this.
  Hardware(const sc_core::sc_module_name& name, const RunSettings& settings, Machine& machine);

  Processor& processor() { return processor_; }
  IoPorts& io() { return io_; }
  // Whether anything that has happened or is planned could end a halt.
  [[nodiscard]] bool may_wake(bool interrupts_enabled) const;
  // Whether an NMI or a reset may still be on its way through the processor.
  [[nodiscard]] bool just_woken() const;
  // Whether the processor is halted, and stays so until the next call of `on_wake`.
  [[nodiscard]] bool asleep() const;
  // `action` is called when INTR or NMI is raised, and at a reset.
  void on_wake(std::function<void()> action) { on_wake_ = std::move(action); }

  [[nodiscard]] std::uint64_t clock() const final { return processor_.clock(); }
  [[nodiscard]] double clock_mhz() const override { return settings_.board.clock_mhz; }
  void map_byte_ports(BytePorts ports) override;
  void map_word_ports(WordPorts ports) override { io_.map(std::move(ports), /*wide=*/true); }
  void map_memory(const MemoryWindow& window) override { memory_.map(window); }
  Line line(Input input) override;
  Line interrupt_line(std::function<std::uint8_t()> acknowledge) override;
  Timer& timer(Timer::Effect effect, std::function<void()> action) final;
  void request_bus(unsigned clocks, std::function<void()> granted) override;
  void read_memory(std::uint32_t address, void* bytes, std::size_t size) const override;
  void write_memory(std::uint32_t address, const void* bytes, std::size_t size) override;
  void set_a20_gate(bool open) override { memory_.set_a20_gate(open); }
  void reset_processor() override;

 private:
  struct InterruptSource {
    std::function<std::uint8_t()> acknowledge;
    bool active;
  };

  Processor& make_processor();
  template <class Binding>
  void connect_sockets(Binding& binding);
  void acknowledge_interrupt(tlm::tlm_generic_payload& payload, sc_core::sc_time& delay);
  void follow_hlda() { arbiter_.set_hlda(hlda_.read()); }
  void note_wake_up();

  const RunSettings& settings_;
  Machine& machine_;
  sc_core::sc_time period_;
  Memory memory_;
  IoPorts io_;
  tlm_utils::simple_target_socket<Hardware> acknowledge_{"acknowledge"};
  std::deque<RandomWaits> random_waits_;
  WiredOr hold_{"hold", true}, intr_{"intr", true}, nmi_{"nmi", true}, pereq_{"pereq", true};
  WiredOr busy_{"busy", !settings_.board.pin_level}, error_{"error", !settings_.board.pin_level};
  sc_core::sc_signal<bool> hlda_{"hlda"};
  std::unique_ptr<Cpu> cpu_;
  std::unique_ptr<PinSystem> pins_;
  Processor& processor_;
  Scheduler scheduler_;
  Arbiter arbiter_;
  std::deque<InterruptSource> interrupt_sources_;
  bool second_acknowledge_ = false;
  std::optional<std::uint64_t> woken_at_;
  std::function<void()> on_wake_ = [] {};
};

}  // namespace seg286
