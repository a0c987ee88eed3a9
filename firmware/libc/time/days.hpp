// SPDX-License-Identifier: MIT
// The Gregorian calendar, in days from 1 January 1970. Years count from 1900 and months from 0, as in struct
// tm.
#pragma once

#include <time.h>

namespace libc {

inline constexpr long kDaySeconds = 86400;

// The quotient, rounded down. `value` keeps the remainder.
inline long split_off(long& value, long unit) {
  const long quotient = value / unit - (value % unit < 0 ? 1 : 0);
  value -= quotient * unit;
  return quotient;
}

// The month may be out of range. A year that begins in March has its leap day last.
inline long first_day_of(long year, long month) {
  month -= 2;
  year += 1900 + split_off(month, 12);
  return year * 365 + year / 4 - year / 100 + year / 400 + (static_cast<int>(month) * 153 + 2) / 5 - 719468;
}

inline int weekday_of(long day) {
  day += 4;
  split_off(day, 7);
  return static_cast<int>(day);
}

// The time zone that TZ names. Seconds count east of Greenwich.
struct Zone {
  // The `week`th such weekday of a month, 5 being the last, at a local time.
  struct Change {
    int month;
    int week;
    int weekday;
    long second;
  };

  static const Zone& current();
  // For a day and second in the zone's standard time.
  [[nodiscard]] bool is_summer(long day, long second) const;

  char names[2][8];
  long offsets[2];
  bool has_summer;
  Change changes[2];
};

// Fills in the fields of the day.
void set_date(tm& date, long day);

}  // namespace libc
