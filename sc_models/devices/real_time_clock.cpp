// SPDX-License-Identifier: MIT
#include "sc_models/devices/real_time_clock.hpp"

#include <algorithm>
#include <utility>

#include "sc_models/devices/bits.hpp"

namespace seg286 {
namespace {

namespace rtc {
// Each of the first three is followed by its alarm.
enum Address : std::uint8_t {
  kSeconds = 0,
  kMinutes = 2,
  kHours = 4,
  kWeekday = 6,
  kDay,
  kMonth,
  kYear,
  kA,
  kB,
  kC,
  kD
};
constexpr unsigned kUpdating = 0x80;                                                  // Of A.
constexpr unsigned kSet = 0x80, kBinary = 0x04, k24Hours = 0x02, kSummerTime = 0x01;  // Of B.
constexpr unsigned kPeriodic = 0x40, kAlarm = 0x20, kUpdateEnded = 0x10;  // Enables in B, flags in C.
constexpr unsigned kAfternoon = 0x80;
// UIP rises 244 us before an update, which takes 1,984 us.
constexpr unsigned kUpdatingTicks = 8 + 65;
}  // namespace rtc

}  // namespace

RealTimeClock::RealTimeClock(const Timebase& time, Line interrupt, const Registers& registers)
    : time_(time),
      interrupt_(std::move(interrupt)),
      alarm_(time, Timer::Effect::kInterrupt,
             [this] {
               catch_up();
               drive_interrupt();
             }),
      registers_(registers) {}

// The other time bases need another crystal.
bool RealTimeClock::divider_runs() const { return (registers_[rtc::kA] & 0x70U) == 0x20; }

// In ticks, or 0 for none.
unsigned RealTimeClock::period() const {
  const unsigned rate = registers_[rtc::kA] & 0x0FU;
  return rate == 0 ? 0 : 1U << (rate <= 2 ? rate + 6 : rate - 1);
}

unsigned RealTimeClock::number(unsigned address) const {
  const unsigned value = registers_[address] & (address == rtc::kHours ? ~rtc::kAfternoon : ~0U);
  return any_of_bits(registers_[rtc::kB], rtc::kBinary) ? value : from_bcd(value);
}

void RealTimeClock::set_number(unsigned address, unsigned value) {
  registers_[address] = any_of_bits(registers_[rtc::kB], rtc::kBinary) ? value : to_bcd(value);
}

unsigned RealTimeClock::hour() const {
  if (any_of_bits(registers_[rtc::kB], rtc::k24Hours)) return number(rtc::kHours);
  return number(rtc::kHours) % 12 + (any_of_bits(registers_[rtc::kHours], rtc::kAfternoon) ? 12 : 0);
}

void RealTimeClock::set_hour(unsigned hour) {
  if (any_of_bits(registers_[rtc::kB], rtc::k24Hours)) return set_number(rtc::kHours, hour);
  set_number(rtc::kHours, (hour + 11) % 12 + 1);
  set_bits(registers_[rtc::kHours], rtc::kAfternoon, hour >= 12);
}

bool RealTimeClock::carries(unsigned address, unsigned first, unsigned last) {
  const bool carry = number(address) >= last;
  set_number(address, carry ? first : number(address) + 1);
  return carry;
}

void RealTimeClock::update() {
  if (carries(rtc::kSeconds, 0, 59) && carries(rtc::kMinutes, 0, 59)) count_hour();
  const auto matches = [this](unsigned address) {
    return registers_[address + 1] >= 0xC0 || registers_[address + 1] == registers_[address];
  };
  const bool alarm = matches(rtc::kSeconds) && matches(rtc::kMinutes) && matches(rtc::kHours);
  registers_[rtc::kC] |= rtc::kUpdateEnded | bits_if(alarm, rtc::kAlarm);
}

// Summer time lasts from the last Sunday in April to the last in October.
void RealTimeClock::count_hour() {
  const bool may_change =
      any_of_bits(registers_[rtc::kB], rtc::kSummerTime) && hour() == 1 && number(rtc::kWeekday) == 1;
  if (may_change && number(rtc::kMonth) == 4 && number(rtc::kDay) >= 24) return set_hour(3);
  const bool falls_back = may_change && number(rtc::kMonth) == 10 && number(rtc::kDay) >= 25;
  hour_repeated_ = falls_back && !hour_repeated_;
  if (hour_repeated_) return;
  const bool midnight = hour() >= 23;
  set_hour(midnight ? 0 : hour() + 1);
  if (midnight) count_day();
}

void RealTimeClock::count_day() {
  const unsigned month = number(rtc::kMonth);
  const unsigned february = number(rtc::kYear) % 4 == 0 ? 29 : 28;
  const unsigned days = month == 2 ? february : 30 + (month + month / 8) % 2;
  carries(rtc::kWeekday, 1, 7);
  if (carries(rtc::kDay, 1, days) && carries(rtc::kMonth, 1, 12)) carries(rtc::kYear, 0, 99);
}

void RealTimeClock::catch_up() {
  const std::uint64_t now = time_.now() / kTick;
  const std::uint64_t reached = divider_ + now - std::exchange(ticks_, now);
  if (!divider_runs()) return;
  if (period() != 0 && reached / period() != divider_ / period()) registers_[rtc::kC] |= rtc::kPeriodic;
  divider_ = reached % kTicksPerSecond;
  if (any_of_bits(registers_[rtc::kB], rtc::kSet)) return;
  for (std::uint64_t seconds = reached / kTicksPerSecond; seconds != 0; --seconds) update();
}

void RealTimeClock::drive_interrupt() {
  const unsigned enabled = registers_[rtc::kB] & (rtc::kPeriodic | rtc::kAlarm | rtc::kUpdateEnded);
  const bool active = any_of_bits(registers_[rtc::kC], enabled);
  set_bits(registers_[rtc::kC], 0x80, active);
  interrupt_(active);
  if (active || enabled == 0 || !divider_runs()) return alarm_.cancel();
  const unsigned step = any_of_bits(enabled, rtc::kPeriodic) && period() != 0 ? period() : kTicksPerSecond;
  alarm_.set((ticks_ + step - divider_ % step) * kTick);
}

std::uint8_t RealTimeClock::read() {
  catch_up();
  drive_interrupt();
  const std::uint8_t value = registers_[address_];
  if (address_ == rtc::kC) {
    registers_[rtc::kC] = 0;
    drive_interrupt();
  }
  if (address_ != rtc::kA) return value;
  const bool updates = divider_runs() && !any_of_bits(registers_[rtc::kB], rtc::kSet);
  return value | bits_if(updates && divider_ >= kTicksPerSecond - rtc::kUpdatingTicks, rtc::kUpdating);
}

void RealTimeClock::write(std::uint8_t value) {
  catch_up();
  if (address_ == rtc::kC || address_ == rtc::kD) return;
  if (address_ == rtc::kA || address_ == rtc::kSeconds) value &= 0x7FU;
  // The first update comes half a second after the divider's reset.
  if (address_ == rtc::kA && (value & 0x60U) == 0x60) divider_ = kTicksPerSecond / 2;
  if (address_ == rtc::kB && any_of_bits(value & ~registers_[rtc::kB], rtc::kSet))
    value &= ~rtc::kUpdateEnded;
  registers_[address_] = value;
  drive_interrupt();
}

void RealTimeClock::state(const Archive& archive) {
  if (archive.is_restoring()) ticks_ = time_.now() / kTick;
  catch_up();
  archive.field("registers", registers_);
  archive.field("address", address_, registers_.size() - 1);
  archive.field("divider", divider_, kTicksPerSecond - 1);
  archive.field("hour_repeated", hour_repeated_);
  drive_interrupt();
}

}  // namespace seg286
