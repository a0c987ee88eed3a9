// SPDX-License-Identifier: MIT
// Between seconds and dates.
#include "firmware/libc/time/days.hpp"

using libc::first_day_of;
using libc::kDaySeconds;
using libc::split_off;

namespace {

tm latest_date;

void set_date_and_time(tm& date, long day, long second, bool summer) {
  libc::set_date(date, day + split_off(second, kDaySeconds));
  date.tm_hour = static_cast<int>(split_off(second, 3600));
  date.tm_min = static_cast<int>(second) / 60;
  date.tm_sec = static_cast<int>(second) % 60;
  date.tm_isdst = summer ? 1 : 0;
}

void set_local(tm& date, const libc::Zone& zone, time_t second) {
  const long day = split_off(second, kDaySeconds);
  const bool summer = zone.is_summer(day, second + zone.offsets[0]);
  set_date_and_time(date, day, second + zone.offsets[summer ? 1 : 0], summer);
}

}  // namespace

void libc::set_date(tm& date, long day) {
  int year = 71 + static_cast<int>(day / 365);
  while (first_day_of(year, 0) > day) --year;
  date.tm_year = year;
  date.tm_yday = static_cast<int>(day - first_day_of(year, 0));
  date.tm_mon = date.tm_yday / 31;
  if (first_day_of(year, date.tm_mon + 1) <= day) ++date.tm_mon;
  date.tm_mday = static_cast<int>(day - first_day_of(year, date.tm_mon)) + 1;
  date.tm_wday = weekday_of(day);
}

tm* gmtime(const time_t* when) {
  time_t second = *when;
  const long day = split_off(second, kDaySeconds);
  set_date_and_time(latest_date, day, second, false);
  return &latest_date;
}

tm* localtime(const time_t* when) {
  set_local(latest_date, libc::Zone::current(), *when);
  return &latest_date;
}

time_t mktime(tm* date) {
  constexpr long kBeyondAnyDay = 25000;
  const libc::Zone& zone = libc::Zone::current();
  long second = date->tm_hour * 3600L + date->tm_min * 60L + date->tm_sec;
  const long day =
      first_day_of(date->tm_year, date->tm_mon) + date->tm_mday - 1 + split_off(second, kDaySeconds);
  if (day < -kBeyondAnyDay || day > kBeyondAnyDay) return -1;
  const bool summer = date->tm_isdst < 0 ? zone.is_summer(day, second - zone.offsets[1] + zone.offsets[0])
                                         : date->tm_isdst > 0;
  const long long when = static_cast<long long>(day) * kDaySeconds + second - zone.offsets[summer ? 1 : 0];
  if (when != static_cast<time_t>(when)) return -1;
  set_local(*date, zone, static_cast<time_t>(when));
  return static_cast<time_t>(when);
}
