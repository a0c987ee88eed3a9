// SPDX-License-Identifier: MIT
// The wiring of rtl/pins/seg286_chip.sv, between two Verilated models.
#include "sc_models/pins/chip.hpp"

#include <utility>

namespace seg286 {

Chip::Chip(const sc_core::sc_module_name& name, std::unique_ptr<Core> core)
    : Processor(name, std::move(core)) {
  SC_HAS_PROCESS(Chip);
  SC_METHOD(on_falling_clk);
  sensitive << clk.neg();
  dont_initialize();
}

void Chip::start_of_simulation() { drive_pins(); }

void Chip::on_falling_clk() {
  if (clock_ < end_clock_) {
    logic_.reset_i = static_cast<PinLogic::Bit>(reset.read());
    logic_.ready_n_i = static_cast<PinLogic::Bit>(ready_n.read());
    logic_.busy_n_i = static_cast<PinLogic::Bit>(busy_n.read());
    logic_.error_n_i = static_cast<PinLogic::Bit>(error_n.read());
    logic_.hold_i = static_cast<PinLogic::Bit>(hold.read());
    logic_.clk_i = 1;
    logic_.eval();
    if (logic_.core_ce_o != 0) end_processor_clock();
    // The edge is evaluated with the core's new outputs. The logic samples them only in the middle of a
    // clock.
    logic_.clk_i = 0;
  }
  if (clock_ < end_clock_) {
    drive_pins();
  } else {
    sc_core::sc_pause();
  }
}

void Chip::end_processor_clock() {
  Core& core = *core_;
  core.set_reset(reset.read());
  core.set_read_data(data_in.read());
  core.set_ready(logic_.core_ready_o != 0);
  core.set_hold(logic_.core_hold_o != 0);
  core.set_intr(intr.read());
  core.set_nmi(nmi.read());
  core.set_busy(logic_.core_busy_o != 0);
  core.set_error(logic_.core_error_o != 0);
  core.set_pereq(pereq.read());
  if (reset.read()) {
    core.tick();
    return;
  }
  if (core.tstate() == TState::kTs) cycle_start_ = clock_;
  if (core.tstate() == TState::kTc && logic_.core_ready_o != 0) {
    report_cycle(static_cast<std::uint32_t>(clock_ - cycle_start_ - 1), data_in.read());
  }
  if ((core.events() & interest_.events) != 0) observer_->on_events(core.events());
  if (interest_.clocks) observer_->on_clock();
  core.set_restart(restart_clock_ == clock_);
  core.set_reset(take_reset(logic_.core_ready_o != 0));
  core.tick();
  ++clock_;
}

void Chip::drive_pins() {
  logic_.core_tstate_i = static_cast<PinLogic::Bit>(core_->tstate());
  logic_.core_status_i = static_cast<PinLogic::Bit>(core_->status());
  logic_.core_wdata_i = core_->write_data();
  logic_.core_addr_i = core_->address();
  logic_.core_bhe_n_i = static_cast<PinLogic::Bit>(!core_->bhe());
  logic_.core_next_status_i = core_->next_status();
  logic_.core_next_addr_i = core_->next_address();
  logic_.eval();
  s1_n.write(logic_.s1_n_o != 0);
  s0_n.write(logic_.s0_n_o != 0);
  m_io.write(logic_.m_io_o != 0);
  cod_inta.write(logic_.cod_inta_o != 0);
  bhe_n.write(logic_.bhe_n_o != 0);
  lock_n.write(!core_->lock());
  peack_n.write(!core_->peack());
  hlda.write(logic_.hlda_o != 0);
  address.write(logic_.address_o);
  address_enable.write(logic_.address_enable_o != 0);
  data_out.write(logic_.data_o);
  data_enable.write(logic_.data_enable_o != 0);
}

}  // namespace seg286
