// SPDX-License-Identifier: MIT
// Dates as text.
#include "firmware/libc/time/days.hpp"

namespace {

constexpr const char* kWeekdays[] = {"Sunday",   "Monday", "Tuesday", "Wednesday",
                                     "Thursday", "Friday", "Saturday"};
constexpr const char* kMonths[] = {"January", "February", "March",     "April",   "May",      "June",
                                   "July",    "August",   "September", "October", "November", "December"};

// The conversions that stand for several others.
const char* expansion_of(char letter) {
  switch (letter) {
    case 'c':
      return "%a %b %e %H:%M:%S %Y";
    case 'D':
    case 'x':
      return "%m/%d/%y";
    case 'F':
      return "%Y-%m-%d";
    case 'R':
      return "%H:%M";
    case 'T':
    case 'X':
      return "%H:%M:%S";
    default:
      return nullptr;
  }
}

class DateWriter {
 public:
  DateWriter(char* text, size_t size, const tm& date) : text_(text), size_(size), date_(date) {}

  // Gives the length, or 0 if there is no room.
  size_t write(const char* format) {
    const char* suspended = "";
    for (;;) {
      if (*format == '\0') {
        format = suspended;
        suspended = "";
      }
      if (*format == '\0') break;
      if (*format != '%' || format[1] == '\0') {
        put(*format++);
      } else if (const char* const expansion = expansion_of(format[1])) {
        suspended = format + 2;
        format = expansion;
      } else {
        convert(format[1]);
        format += 2;
      }
    }
    put('\0');
    return length_ <= size_ ? length_ - 1 : 0;
  }

 private:
  void put(char letter) {
    if (length_ < size_) text_[length_] = letter;
    ++length_;
  }

  void put(const char* text, bool shortened = false) {
    for (int index = 0; text[index] != '\0' && !(shortened && index == 3); ++index) put(text[index]);
  }

  void put_number(int number, int width = 2, char filler = '0') {
    if (number < 0) put('-');
    char digits[5];
    int count = 0;
    for (unsigned rest = number < 0 ? 0U - number : number; rest != 0 || count == 0; rest /= 10)
      digits[count++] = static_cast<char>('0' + rest % 10);
    for (; width > count; --width) put(filler);
    while (count != 0) put(digits[--count]);
  }

  void convert(char letter) {
    switch (letter) {
      case 'a':
      case 'A':
        return put(kWeekdays[date_.tm_wday % 7U], letter == 'a');
      case 'b':
      case 'B':
      case 'h':
        return put(kMonths[date_.tm_mon % 12U], letter != 'B');
      case 'd':
        return put_number(date_.tm_mday);
      case 'e':
        return put_number(date_.tm_mday, 2, ' ');
      case 'H':
        return put_number(date_.tm_hour);
      case 'I':
        return put_number((date_.tm_hour + 11) % 12 + 1);
      case 'j':
        return put_number(date_.tm_yday + 1, 3);
      case 'm':
        return put_number(date_.tm_mon + 1);
      case 'M':
        return put_number(date_.tm_min);
      case 'n':
        return put('\n');
      case 'p':
        return put(date_.tm_hour < 12 ? "AM" : "PM");
      case 'S':
        return put_number(date_.tm_sec);
      case 't':
        return put('\t');
      case 'U':
        return put_number((date_.tm_yday + 7 - date_.tm_wday) / 7);
      case 'w':
        return put_number(date_.tm_wday, 1);
      case 'W':
        return put_number((date_.tm_yday + 7 - (date_.tm_wday + 6) % 7) / 7);
      case 'y':
        return put_number((date_.tm_year + 1900) % 100);
      case 'Y':
        return put_number(date_.tm_year + 1900, 1);
      case 'Z':
        return put(date_.tm_isdst < 0 ? "" : libc::Zone::current().names[date_.tm_isdst > 0 ? 1 : 0]);
      default:
        if (letter != '%') put('%');
        return put(letter);
    }
  }

  char* text_;
  size_t size_;
  const tm& date_;
  size_t length_ = 0;
};

char* line_for(const tm* date) {
  static char text[48];
  DateWriter(text, sizeof text, *date).write("%c\n");
  return text;
}

}  // namespace

size_t strftime(char* text, size_t size, const char* format, const tm* date) {
  return DateWriter(text, size, *date).write(format);
}

char* asctime(const tm* date) { return line_for(date); }

char* ctime(const time_t* when) { return line_for(localtime(when)); }
