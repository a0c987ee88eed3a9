// SPDX-License-Identifier: MIT
#include "sc_models/devices/interval_timer.hpp"

#include <utility>

#include "sc_models/devices/bits.hpp"

namespace seg286 {

IntervalTimer::IntervalTimer(const Timebase& time, Line out0, std::function<void(unsigned)> on_write)
    : time_(time),
      out0_(std::move(out0)),
      on_write_(std::move(on_write)),
      out0_alarm_(time, Timer::Effect::kInterrupt, [this] { follow_out0(); }) {
  follow_out0();
}

TimerCounter& IntervalTimer::current(unsigned index) {
  const std::uint64_t pulses = time_.now() / kPulse;
  counters_[index].run(pulses - std::exchange(pulses_[index], pulses));
  return counters_[index];
}

void IntervalTimer::follow_out0() {
  const std::uint64_t rises = counters_[0].rises();
  TimerCounter future = current(0);
  // A slow processor's clock may be longer than the time for which OUT is low.
  if (future.rises() != rises) out0_(false);
  out0_(future.out());
  const std::uint64_t pulses = future.run_to_change();
  out0_alarm_.set(pulses == TimerCounter::kForever ? Timer::kNever : (pulses_[0] + pulses) * kPulse);
}

Picoseconds IntervalTimer::next_rise(unsigned index) {
  TimerCounter future = current(index);
  std::uint64_t pulses = pulses_[index];
  do {
    const std::uint64_t more = future.run_to_change();
    if (more == TimerCounter::kForever) return Timer::kNever;
    pulses += more;
  } while (!future.out());
  return pulses * kPulse;
}

std::uint8_t IntervalTimer::read(unsigned offset) { return offset == 3 ? 0xFF : current(offset).read(); }

void IntervalTimer::write(unsigned offset, std::uint8_t value) {
  const unsigned index = offset == 3 ? value >> 6U : offset;
  if (index == 3) return read_back(value);
  if (offset != 3) {
    current(index).write(value);
  } else if (any_of_bits(value, 0x30)) {
    current(index).write_control(value);
  } else {
    return current(index).latch_count();
  }
  if (index == 0) follow_out0();
  on_write_(index);
}

void IntervalTimer::read_back(std::uint8_t command) {
  for (unsigned index = 0; index < counters_.size(); ++index) {
    if (!bit_of(command, index + 1)) continue;
    if (!bit_of(command, 5)) current(index).latch_count();
    if (!bit_of(command, 4)) current(index).latch_status();
  }
}

void IntervalTimer::set_gate(unsigned index, bool high) {
  current(index).set_gate(high);
  if (index == 0) follow_out0();
}

void IntervalTimer::state(const Archive& archive) {
  for (unsigned index = 0; index < counters_.size(); ++index) {
    if (archive.is_restoring()) pulses_[index] = time_.now() / kPulse;
    current(index).state(archive.part("counter", index));
  }
  follow_out0();
}

}  // namespace seg286
