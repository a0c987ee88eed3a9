// SPDX-License-Identifier: MIT
// TZ, as in EST5EDT or CET-1CEST,M3.5.0,M10.5.0/3.
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/libc/time/days.hpp"

// A program of ISO C may have `timezone` and `daylight` for its own use, so those are only other names.
static long seconds_west __asm__("__seconds_west");
static int has_daylight __asm__("__has_daylight");
[[gnu::alias("__seconds_west")]] extern long timezone;
[[gnu::alias("__has_daylight")]] extern int daylight;

namespace libc {
namespace {

constexpr long kHour = 3600;
// Summer time in the United States from 1987, unless TZ has a rule of its own.
constexpr Zone kUniversal{{"GMT", "GMT"}, {0, 0}, false, {{4, 1, 0, 2 * kHour}, {10, 5, 0, 2 * kHour}}};

Zone zone = kUniversal;

class ZoneText {
 public:
  explicit ZoneText(const char* text) : text_(text) {}

  void read(Zone& result) {
    if (!read_name(result.names[0])) return;
    strcpy(result.names[1], result.names[0]);
    result.offsets[0] = result.offsets[1] = -read_time();
    result.has_summer = read_name(result.names[1]);
    if (!result.has_summer) return;
    result.offsets[1] = *text_ == ',' || *text_ == '\0' ? result.offsets[0] + kHour : -read_time();
    for (Zone::Change& change : result.changes) {
      if (!take(',') || !take('M')) return;
      change.month = read_number();
      change.week = take('.') ? read_number() : 1;
      change.weekday = take('.') ? read_number() : 0;
      if (take('/')) change.second = read_time();
    }
  }

 private:
  bool take(char letter) {
    if (*text_ != letter) return false;
    ++text_;
    return true;
  }

  bool read_name(char (&name)[8]) {
    size_t length = 0;
    while (isalpha(text_[length]) != 0) ++length;
    if (length < 3) return false;
    *name = '\0';
    strncat(name, text_, length < sizeof name ? length : sizeof name - 1);
    text_ += length;
    return true;
  }

  int read_number() {
    int number = 0;
    while (isdigit(*text_) != 0) number = number % 100 * 10 + (*text_++ - '0');
    return number;
  }

  long read_time() {
    const bool negative = !take('+') && take('-');
    long seconds = read_number() * kHour;
    for (long unit = 60; unit != 0 && take(':'); unit /= 60) seconds += read_number() * unit;
    return negative ? -seconds : seconds;
  }

  const char* text_;
};

long day_of(const Zone::Change& change, int year) {
  const long first = first_day_of(year, change.month - 1);
  const long day = first + (change.weekday - weekday_of(first) + 7) % 7 + 7 * (change.week - 1);
  return day < first_day_of(year, change.month) ? day : day - 7;
}

}  // namespace

const Zone& Zone::current() {
  zone = kUniversal;
  if (const char* const text = getenv("TZ")) ZoneText(text).read(zone);
  seconds_west = -zone.offsets[0];
  has_daylight = zone.has_summer ? 1 : 0;
  return zone;
}

bool Zone::is_summer(long day, long second) const {
  if (!has_summer) return false;
  tm date;
  set_date(date, day);
  const auto has_come = [&](int index) {
    const long shift = index == 0 ? 0 : offsets[1] - offsets[0];
    return (day - day_of(changes[index], date.tm_year)) * kDaySeconds + second + shift >=
           changes[index].second;
  };
  // South of the equator, summer spans the new year.
  return changes[0].month <= changes[1].month ? has_come(0) && !has_come(1) : has_come(0) || !has_come(1);
}

}  // namespace libc

char* tzname[2] = {libc::zone.names[0], libc::zone.names[1]};

void tzset() { libc::Zone::current(); }
