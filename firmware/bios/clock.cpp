// SPDX-License-Identifier: MIT
// INT 08h, INT 1Ah and INT 70h.
#include "firmware/bios/clock.hpp"

#include "firmware/bios/cmos.hpp"
#include "firmware/bios/floppy_controller.hpp"
#include "firmware/bios/interrupt_controllers.hpp"
#include "firmware/bios/wait.hpp"

namespace seg286::bios::clock {
namespace {

constexpr uint32_t kTicksPerDay = 0x1800B0;
constexpr uint16_t kPeriodMicroseconds = 976;
constexpr uint8_t kUsualRate = 0x26;  // A 32,768 Hz crystal, and 1,024 periods a second.
constexpr uint8_t kUpdating = 0x80;
// Of the control register, and for the two interrupts also of the causes.
constexpr uint8_t kStopped = 0x80, kPeriodic = 0x40, kAlarm = 0x20, k24Hours = 0x02, kSummerTime = 0x01;
constexpr uint8_t kEventPending = 0x01, kEventPosted = 0x80;

void change_control(uint8_t keep, uint8_t set) {
  const InterruptsOff guard;
  cmos::write(cmos::kControl, (cmos::read(cmos::kControl) & keep) | set);
}

// Afterwards the time stands still for 244 microseconds. An update takes 2 ms at most.
bool await_steady_time() {
  for (uint8_t tries = 0; tries < 255; ++tries) {
    if (!has(cmos::read(cmos::kRate), kUpdating)) return true;
    await_refresh();
  }
  return false;
}

uint8_t read_decimal(cmos::Index index) {
  const uint8_t digits = cmos::read(index);
  return digits - 6 * (digits >> 4U);
}

bool read_time(Registers& registers) {
  if (!await_steady_time()) return false;
  registers.dx.h = cmos::read(cmos::kSeconds);
  registers.cx.l = cmos::read(cmos::kMinutes);
  registers.cx.h = cmos::read(cmos::kHours);
  registers.dx.l = cmos::read(cmos::kControl) & kSummerTime;
  return true;
}

bool read_date(Registers& registers) {
  if (!await_steady_time()) return false;
  registers.dx.l = cmos::read(cmos::kDay);
  registers.dx.h = cmos::read(cmos::kMonth);
  registers.cx.l = cmos::read(cmos::kYear);
  registers.cx.h = cmos::read(cmos::kCentury);
  return true;
}

void stop_for_setting() {
  cmos::write(cmos::kRate, kUsualRate);
  change_control(0xFF, kStopped);
}

void set_time(const Registers& registers) {
  stop_for_setting();
  cmos::write(cmos::kSeconds, registers.dx.h);
  cmos::write(cmos::kMinutes, registers.cx.l);
  cmos::write(cmos::kHours, registers.cx.h);
  change_control(kPeriodic | kAlarm, k24Hours | (registers.dx.l & kSummerTime));
}

void set_date(const Registers& registers) {
  stop_for_setting();
  cmos::write(cmos::kDay, registers.dx.l);
  cmos::write(cmos::kMonth, registers.dx.h);
  cmos::write(cmos::kYear, registers.cx.l);
  cmos::write(cmos::kCentury, registers.cx.h);
  change_control(0xFF & ~kStopped, 0);
}

// A cause is flagged whether or not it is enabled, so one from long ago has to be forgotten first.
void enable_interrupt(uint8_t cause) {
  if (!has(cmos::read(cmos::kControl), kPeriodic | kAlarm)) cmos::read(cmos::kCauses);
  change_control(0xFF, cause);
  pic::unmask(pic::kClock);
}

bool set_alarm(const Registers& registers) {
  if (has(cmos::read(cmos::kControl), kAlarm)) return false;
  cmos::write(cmos::kAlarmSeconds, registers.dx.h);
  cmos::write(cmos::kAlarmMinutes, registers.cx.l);
  cmos::write(cmos::kAlarmHours, registers.cx.h);
  enable_interrupt(kAlarm);
  return true;
}

void count_period() {
  const bool due = data().event_microseconds < kPeriodMicroseconds;
  data().event_microseconds -= kPeriodMicroseconds;
  if (!due) return;
  cancel_event();
  *far_ptr<uint8_t>(data().event_segment, data().event_offset) |= kEventPosted;
}

}  // namespace

void start_timers() {
  out8(0x43, 0x54);  // Counter 1, low byte, rate generator: a refresh every 15 microseconds.
  out8(0x41, 18);
  out8(0x43, 0x36);  // Counter 0, both bytes, square wave: 18.2 ticks a second.
  out8(0x40, 0);
  out8(0x40, 0);
}

void initialize() {
  cmos::write(cmos::kRate, kUsualRate);
  change_control(kSummerTime, k24Hours);
  cmos::read(cmos::kCauses);
  if (!await_steady_time()) return;
  const uint8_t second = read_decimal(cmos::kSeconds);
  const uint32_t seconds =
      uint32_t{read_decimal(cmos::kHours) * 60U + read_decimal(cmos::kMinutes)} * 60 + second;
  const uint32_t ticks = seconds * 18 + seconds * (kTicksPerDay - 18 * 86400L) / 86400;
  data().ticks = ticks < kTicksPerDay ? ticks : 0;
}

bool start_event(uint16_t segment, uint16_t offset, uint32_t microseconds) {
  const InterruptsOff guard;
  if (has(data().event_state, kEventPending)) return false;
  data().event_state = kEventPending;
  data().event_segment = segment;
  data().event_offset = offset;
  data().event_microseconds = microseconds;
  enable_interrupt(kPeriodic);
  return true;
}

void cancel_event() {
  change_control(0xFF & ~kPeriodic, 0);
  data().event_state = 0;
}

bool wait(uint32_t microseconds) {
  if (microseconds == 0) return true;
  const InterruptsOff guard;
  if (!start_event(kDataSegment, offsetof(DataArea, event_state), microseconds)) return false;
  while (has(data().event_state, kEventPending)) sleep_until_interrupt();
  data().event_state = 0;
  return true;
}

extern "C" void timer_interrupt() {
  if (++data().ticks >= kTicksPerDay) {
    data().ticks = 0;
    data().new_day = 1;
  }
  if (data().motor_ticks == 1) fdc::stop_motors();
  if (data().motor_ticks != 0) --data().motor_ticks;
  notify<0x1C>();
  disable_interrupts();
  pic::end_master_interrupt();
}

extern "C" void clock_interrupt() {
  const uint8_t causes = cmos::read(cmos::kCauses) & cmos::read(cmos::kControl);
  if (has(causes, kPeriodic) && has(data().event_state, kEventPending)) count_period();
  if (has(causes, kAlarm)) notify<0x4A>();
  disable_interrupts();
  pic::end_slave_interrupt();
}

extern "C" void clock_service(Registers& registers) {
  bool done = true;
  switch (registers.ax.h) {
    case 0x00:
      registers.set_cx_dx(data().ticks);
      registers.ax.l = data().new_day;
      data().new_day = 0;
      break;
    case 0x01:
      data().ticks = registers.cx_dx();
      data().new_day = 0;
      break;
    case 0x02:
      done = read_time(registers);
      break;
    case 0x03:
      set_time(registers);
      break;
    case 0x04:
      done = read_date(registers);
      break;
    case 0x05:
      set_date(registers);
      break;
    case 0x06:
      done = set_alarm(registers);
      break;
    case 0x07:
      change_control(0xFF & ~kAlarm, 0);
      break;
    default:
      done = false;
  }
  if (done) registers.ax.h = 0;
  registers.set_flag(kCarryFlag, !done);
}

}  // namespace seg286::bios::clock
