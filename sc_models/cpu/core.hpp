// SPDX-License-Identifier: MIT
// The Verilated 80286 with its counters, free of SystemC and of Verilator's headers. The outputs show the
// present clock; the inputs are sampled by tick(), which ends it. Separate cores may run on separate threads.
#pragma once

#include <cstdint>
#include <memory>

#include "sc_models/cpu/counters.hpp"
#include "sc_models/cpu/cpu_state.hpp"

namespace seg286 {

inline constexpr std::uint32_t kAddressSpace = 1U << 24U;

class Core {
 public:
  struct Inputs {
    std::uint16_t rdata;
    std::uint8_t reset, restart, ready, hold, intr, nmi, busy, error;
    std::uint8_t pereq = 0;
  };

  Core(const Core&) = delete;
  Core& operator=(const Core&) = delete;
  virtual ~Core() = default;

  // Ends the present processor clock.
  virtual void tick() = 0;
  [[nodiscard]] virtual CpuState state() const = 0;
  [[nodiscard]] virtual PostedWrite posted_write() const = 0;
  // Counts up to the end of the previous clock.
  [[nodiscard]] virtual Counters counters() const = 0;
  virtual void clear_counters() = 0;
  // Counts `clocks` in which a halted core with steady inputs does nothing, without running them. False if
  // this core must be given every clock.
  virtual bool skip_halted(std::uint64_t /*clocks*/) { return false; }

  // One clock of RESET, after which the counters are cleared too.
  void reset() {
    pulse(ports_.reset);
    clear_counters();
  }
  // Sets every register and spends one clock emptying the queues: the next bus cycle fetches at CS:IP.
  void restart(const CpuState& state) {
    write_registers(state);
    pulse(ports_.restart);
  }
  // The two halves of restart(), for a caller that must serve the bus in that clock.
  virtual void write_registers(const CpuState& state) = 0;
  void set_restart(bool level) { *ports_.restart = level ? 1 : 0; }

  void set_reset(bool level) { *ports_.reset = level ? 1 : 0; }
  void set_read_data(std::uint16_t lanes) { *ports_.rdata = lanes; }
  void set_ready(bool level) { *ports_.ready = level ? 1 : 0; }
  void set_hold(bool level) { *ports_.hold = level ? 1 : 0; }
  void set_intr(bool level) { *ports_.intr = level ? 1 : 0; }
  void set_nmi(bool level) { *ports_.nmi = level ? 1 : 0; }
  void set_busy(bool level) { *ports_.busy = level ? 1 : 0; }
  void set_error(bool level) { *ports_.error = level ? 1 : 0; }
  void set_pereq(bool level) { *ports_.pereq = level ? 1 : 0; }
  // All inputs at once.
  [[nodiscard]] Inputs inputs() const {
    return {*ports_.rdata, *ports_.reset, *ports_.restart, *ports_.ready, *ports_.hold,
            *ports_.intr,  *ports_.nmi,   *ports_.busy,    *ports_.error, *ports_.pereq};
  }
  void set_inputs(const Inputs& inputs) {
    *ports_.rdata = inputs.rdata;
    *ports_.reset = inputs.reset;
    *ports_.restart = inputs.restart;
    *ports_.ready = inputs.ready;
    *ports_.hold = inputs.hold;
    *ports_.intr = inputs.intr;
    *ports_.nmi = inputs.nmi;
    *ports_.busy = inputs.busy;
    *ports_.error = inputs.error;
    *ports_.pereq = inputs.pereq;
  }

  // The bus. All but tstate() and hlda() hold from Ts through the last Tc.
  [[nodiscard]] TState tstate() const { return static_cast<TState>(*ports_.tstate); }
  [[nodiscard]] BusStatus status() const { return static_cast<BusStatus>(*ports_.status); }
  [[nodiscard]] std::uint32_t address() const { return *ports_.addr; }
  [[nodiscard]] bool bhe() const { return *ports_.bhe_n == 0; }    // True when BHE# is low.
  [[nodiscard]] bool lock() const { return *ports_.lock_n == 0; }  // True when LOCK# is low.
  [[nodiscard]] std::uint16_t write_data() const { return *ports_.wdata; }
  [[nodiscard]] bool hlda() const { return *ports_.hlda != 0; }
  [[nodiscard]] bool peack() const { return *ports_.peack != 0; }
  // The cycle that begins with the next clock if the bus is free by then; all ones if there is none.
  [[nodiscard]] std::uint8_t next_status() const { return *ports_.next_status; }
  [[nodiscard]] std::uint32_t next_address() const { return *ports_.next_addr; }

  // The observation port.
  [[nodiscard]] std::uint16_t events() const { return *ports_.events; }
  [[nodiscard]] Activity activity() const { return static_cast<Activity>(*ports_.activity); }
  [[nodiscard]] std::uint16_t ip() const { return *ports_.ip; }
  [[nodiscard]] std::uint16_t offset() const { return *ports_.offset; }
  [[nodiscard]] std::uint16_t error_code() const { return *ports_.error_code; }
  [[nodiscard]] std::uint8_t length() const { return *ports_.length; }
  [[nodiscard]] Segment segment() const { return static_cast<Segment>(*ports_.segment); }
  [[nodiscard]] std::uint32_t descriptor() const { return *ports_.descriptor; }
  [[nodiscard]] std::uint8_t vector() const { return *ports_.vector; }
  [[nodiscard]] std::uint8_t cpl() const { return *ports_.cpl; }
  [[nodiscard]] std::uint8_t bus_cpl() const { return *ports_.bus_cpl; }
  [[nodiscard]] bool bus_system() const { return *ports_.bus_system != 0; }
  [[nodiscard]] std::uint16_t upc() const { return *ports_.upc; }

  // The counter that the guest last selected through the counters' I/O port.
  [[nodiscard]] std::uint64_t selected_counter() const { return *ports_.selected_counter; }

 protected:
  // Where the model keeps its ports.
  struct Ports {
    std::uint8_t *reset, *restart, *ready, *hold, *intr, *nmi, *busy, *error;
    std::uint16_t* rdata;
    const std::uint8_t *tstate, *status, *bhe_n, *lock_n, *hlda;
    const std::uint8_t *activity, *length, *segment, *vector, *cpl, *bus_cpl, *bus_system;
    const std::uint16_t *wdata, *events, *ip, *offset, *error_code, *upc;
    const std::uint32_t *addr, *descriptor;
    const std::uint64_t* selected_counter;
    std::uint8_t* pereq;
    const std::uint8_t* peack;
    const std::uint8_t* next_status;
    const std::uint32_t* next_addr;
  };

  // A core with no coprocessor pins, or no early address, may leave those ports as they are.
  Core() {
    ports_.pereq = &spare_pereq_;
    ports_.peack = &spare_peack_;
    ports_.next_status = &kNoStatus;
    ports_.next_addr = &kNoAddress;
  }
  Ports& ports() { return ports_; }
  void share_ports(const Core& other) { ports_ = other.ports_; }

 private:
  static constexpr std::uint8_t kNoStatus = 0xF;
  static constexpr std::uint32_t kNoAddress = kAddressSpace - 1;

  void pulse(std::uint8_t* input) {
    *input = 1;
    tick();
    *input = 0;
  }

  Ports ports_{};
  std::uint8_t spare_pereq_ = 0;
  std::uint8_t spare_peack_ = 0;
};

// The fast model, just out of reset.
std::unique_ptr<Core> make_core();

}  // namespace seg286
