// SPDX-License-Identifier: MIT
// The TLM-2.0 binding's loop. An ordinary clock costs a handful of comparisons beside the model itself.
#include "sc_models/cpu/cpu.hpp"

#include <algorithm>
#include <utility>

namespace seg286 {
namespace {

// sc_start(duration) is no event, so with nothing else pending this is how far the core may overrun it.
constexpr std::uint64_t kLongestLead = 10000;
// More than the core takes to wake up.
constexpr std::uint64_t kSettlingClocks = 8;

bool level_of(const Cpu::OptionalInput& input) { return input.size() != 0 && input->read(); }

}  // namespace

Cpu::Cpu(const sc_core::sc_module_name& name, const sc_core::sc_time& period, std::unique_ptr<Core> core)
    : Processor(name, std::move(core)), period_(period.value()) {
  if (period_ < 2) SC_REPORT_ERROR(this->name(), "the clock period is too short for the time resolution");
  memory.register_invalidate_direct_mem_ptr(this, &Cpu::invalidate_direct_access);
  SC_HAS_PROCESS(Cpu);
  SC_METHOD(note_inputs);
  sensitive << reset << intr << nmi << hold << busy << error << pereq;
  SC_THREAD(run);
  // Targets and observers run on this stack.
  set_stack_size(std::size_t{1} << 20U);
}

void Cpu::run() {
  Core& core = *core_;
  const std::uint16_t event_mask = interest_.events;
  while (clock_ < end_clock_) {
    if (core.tstate() == TState::kTc) serve_command();
    if ((core.events() & event_mask) != 0) observer_->on_events(core.events());
    if (clock_ >= attention_clock_) attend();
    core.tick();
    ++clock_;
  }
  advance_time(clock_ * period_);
  sc_core::sc_pause();
}

inline void Cpu::serve_command() {
  if (waits_left_ != 0) {
    --waits_left_;
  } else {
    const bool must_be_seen = !owns_bus_ && (core_->lock() || in_locked_group_);
    if (must_be_seen || !serve_directly()) serve_by_transport();
    waits_left_ = wait_states_;
    core_->set_read_data(read_data_);
  }
  core_->set_ready(waits_left_ == 0);
  if (waits_left_ == 0) report_cycle(wait_states_, read_data_);
}

inline bool Cpu::serve_directly() {
  const BusStatus status = core_->status();
  const std::uint32_t address = core_->address();
  const std::uint32_t even = address & (kPageSize - 2);
  if (status == BusStatus::kFetch || status == BusStatus::kMemoryRead) {
    const Page& page = readable_[address >> kPageBits];
    if (page.bytes == nullptr) return false;
    const std::uint8_t* word = page.bytes + even;
    read_data_ = static_cast<std::uint16_t>(word[0] | word[1] << 8U);
    wait_states_ = page.wait_states;
    return true;
  }
  const Page& page = writable_[address >> kPageBits];
  if (status != BusStatus::kMemoryWrite || page.bytes == nullptr) return false;
  const std::uint16_t data = core_->write_data();
  if ((address & 1U) == 0) page.bytes[even] = static_cast<std::uint8_t>(data);
  if (core_->bhe()) page.bytes[even + 1] = static_cast<std::uint8_t>(data >> 8U);
  wait_states_ = page.wait_states;
  return true;
}

void Cpu::serve_by_transport() {
  const BusCycle cycle = BusCycle::of(*core_, clock_ - 1);
  const bool acknowledge = cycle.status == BusStatus::kInterruptAck;
  tlm::tlm_fw_transport_if<>* target = memory.get_interface(0);
  if (cycle.is_io()) target = io.size() != 0 ? io.get_interface(0) : nullptr;
  if (acknowledge) target = interrupt_ack.size() != 0 ? interrupt_ack.get_interface(0) : nullptr;
  read_data_ = 0xFFFF;
  wait_states_ = 0;
  in_locked_group_ = cycle.lock;
  if (cycle.status == BusStatus::kHalt) {
    halted_ = true;
    settled_clock_ = clock_ + kSettlingClocks;
    attention_clock_ = 0;
  }
  if (target == nullptr || cycle.status == BusStatus::kHalt) return;

  const sc_core::sc_time start = sc_core::sc_time::from_value(clock_ * period_);
  advance_time(start.value());
  const Transfer transfer = initiator_.transport(*target, cycle);
  read_data_ = transfer.data;
  wait_states_ = clocks_in(sc_core::sc_time_stamp() + transfer.delay - start);
  const bool to_memory = !cycle.is_io() && !acknowledge;
  if (to_memory && initiator_.payload().is_dmi_allowed()) request_direct_access(cycle.address);
  // The target may have scheduled something.
  look_at_inputs();
}

void Cpu::request_direct_access(std::uint32_t address) {
  tlm::tlm_dmi grant;
  initiator_.payload().set_address(address);
  if (!memory->get_direct_mem_ptr(initiator_.payload(), grant)) return;
  const std::uint32_t first = address & ~(kPageSize - 1);
  if (grant.get_start_address() > first || grant.get_end_address() < first + kPageSize - 1) return;
  std::uint8_t* bytes = grant.get_dmi_ptr() + (first - grant.get_start_address());
  if (grant.is_read_allowed()) readable_[first >> kPageBits] = {bytes, clocks_in(grant.get_read_latency())};
  if (grant.is_write_allowed()) writable_[first >> kPageBits] = {bytes, clocks_in(grant.get_write_latency())};
}

void Cpu::invalidate_direct_access(sc_dt::uint64 first, sc_dt::uint64 last) {
  for (auto page = first >> kPageBits; page <= last >> kPageBits && page < readable_.size(); ++page) {
    readable_[page] = writable_[page] = {};
  }
}

// Everything that most clocks do without.
void Cpu::attend() {
  if (core_->hlda() != hlda_) {
    hlda_ = !hlda_;
    advance_time(clock_ * period_);
    if (hlda.size() != 0) hlda->write(hlda_);
    input_clock_ = 0;
  }
  if (initiator_.holds_lock() && !core_->lock() && core_->tstate() != TState::kTs) {
    advance_time(clock_ * period_);
    initiator_.release_lock();
    input_clock_ = 0;
  }
  if (halted_) skip_halted_clocks();
  if (clock_ >= input_clock_) sample_inputs();
  if (interest_.clocks) observer_->on_clock();
  const bool restarting = restart_clock_ == clock_;
  const bool resetting = take_reset(waits_left_ == 0);
  core_->set_restart(restarting);
  core_->set_reset(resetting || levels_.reset);
  const bool eventful = restarting || resetting || reset_wanted_ || halted_ || levels_.hold || hlda_;
  attention_clock_ = eventful || interest_.clocks || initiator_.holds_lock() ? 0 : input_clock_;
}

void Cpu::note_inputs() {
  changes_.push_back({sc_core::sc_time_stamp().value(), level_of(reset), level_of(intr), level_of(nmi),
                      level_of(hold), level_of(busy), level_of(error), level_of(pereq)});
}

void Cpu::sample_inputs() {
  const std::uint64_t moment = (clock_ + 1) * period_ - 1;
  advance_time(moment);
  for (; !changes_.empty() && changes_.front().time <= moment; changes_.pop_front()) {
    const Levels& next = changes_.front();
    if (next.intr != levels_.intr || next.nmi != levels_.nmi) settled_clock_ = clock_ + kSettlingClocks;
    levels_ = next;
  }
  if (levels_.reset) waits_left_ = 0;
  core_->set_hold(levels_.hold);
  core_->set_intr(levels_.intr);
  core_->set_nmi(levels_.nmi);
  core_->set_busy(levels_.busy);
  core_->set_error(levels_.error);
  core_->set_pereq(levels_.pereq);
  const std::uint64_t now = sc_core::sc_time_stamp().value();
  const std::uint64_t lead =
      std::min<std::uint64_t>(sc_core::sc_time_to_pending_activity().value(), kLongestLead * period_);
  input_clock_ = (changes_.empty() ? now + lead : changes_.front().time) / period_;
}

// Goes on to the clock in which an input may change, or to the last of the run.
void Cpu::skip_halted_clocks() {
  if (clock_ < settled_clock_) return;
  halted_ = core_->activity() == Activity::kHalted;
  const bool at_rest = halted_ && core_->tstate() == TState::kTi && !levels_.hold && !levels_.pereq &&
                       !reset_wanted_ && restart_clock_ != clock_;
  const std::uint64_t next = std::min(input_clock_, end_clock_ - 1);
  if (at_rest && !interest_.clocks && next > clock_ && core_->skip_halted(next - clock_)) clock_ = next;
}

// A target that waits in b_transport can leave SystemC's time ahead of the core's.
void Cpu::advance_time(std::uint64_t time) {
  const std::uint64_t now = sc_core::sc_time_stamp().value();
  if (time > now) wait(sc_core::sc_time::from_value(time - now));
}

std::uint32_t Cpu::clocks_in(const sc_core::sc_time& latency) const {
  return static_cast<std::uint32_t>((latency.value() + period_ - 1) / period_);
}

}  // namespace seg286
