// SPDX-License-Identifier: MIT
// %e, %f and %g, and the older ecvt, fcvt and gcvt. Every digit is exact.
#include <stdlib.h>

#include "firmware/libc/floats/conversions.hpp"

namespace libc {
namespace {

const char* name_of(Binary::Kind kind, bool capitals) {
  if (kind == Binary::Kind::kNan) return capitals ? "NAN" : "nan";
  return capitals ? "INF" : "inf";
}

void open_signed_field(Conversion& conversion, bool negative, int length) {
  const char sign = negative ? '-' : conversion.sign;
  conversion.open_field(&sign, sign == '\0' ? 0 : 1, length);
}

// Such as "e+05". Gives its start; it ends at `end`.
char* write_exponent(char* end, int exponent, char letter) {
  char* start = end;
  for (unsigned rest = abs(exponent); rest != 0 || end - start < 2; rest /= 10)
    *--start = static_cast<char>('0' + rest % 10);
  *--start = exponent < 0 ? '-' : '+';
  *--start = letter;
  return start;
}

// The digits stand for the powers of ten from `first` down.
void print_digits(Conversion& conversion, RoundedDigits& digits, int first, int decimals, bool point) {
  for (int place = first < 0 ? 0 : first; place >= -decimals; --place) {
    conversion.stream.put(place > first ? '0' : digits.next());
    if (place == 0 && point) conversion.stream.put('.');
  }
}

char* digits_of(double value, int count, bool after_point, int* point, int* negative) {
  static char text[80];
  constexpr int kMost = sizeof text - 1;
  const Binary number = Binary::of(value);
  *negative = number.negative ? 1 : 0;
  *point = 0;
  if (number.kind != Binary::Kind::kFinite) return const_cast<char*>(name_of(number.kind, false));
  if (count < 0) count = 0;
  if (count > kMost) count = kMost;
  RoundedDigits digits(number, count, after_point);
  *point = digits.exponent() + 1;
  if (after_point) count += *point;
  int length = 0;
  while (length < count && length < kMost) text[length++] = digits.next();
  text[length] = '\0';
  return text;
}

}  // namespace

void print_float(Conversion& conversion, const Binary& number) {
  const char style = conversion.letter | 0x20;
  const bool capitals = conversion.letter != style;
  if (number.kind != Binary::Kind::kFinite) {
    conversion.zeros = false;
    open_signed_field(conversion, number.negative, 3);
    conversion.stream.put(name_of(number.kind, capitals), 3);
    return conversion.close_field();
  }
  int decimals = conversion.precision < 0 ? 6 : conversion.precision;
  if (style == 'g' && decimals != 0) --decimals;
  RoundedDigits digits(number, style == 'f' ? decimals : decimals + 1, style == 'f');
  const int exponent = digits.exponent();
  const bool fixed = style == 'f' || (style == 'g' && exponent >= -4 && exponent <= decimals);
  const int first = fixed ? exponent : 0;
  if (style == 'g') decimals = (conversion.alternate ? decimals : digits.length() - 1) - first;
  if (decimals < 0) decimals = 0;

  char buffer[sizeof "e+4932"];
  char* const end = buffer + sizeof buffer;
  const char* const suffix = fixed ? end : write_exponent(end, exponent, capitals ? 'E' : 'e');
  const bool point = decimals != 0 || conversion.alternate;
  open_signed_field(conversion, number.negative,
                    (first < 0 ? 0 : first) + (point ? 2 : 1) + decimals + static_cast<int>(end - suffix));
  print_digits(conversion, digits, first, decimals, point);
  conversion.stream.put(suffix, end - suffix);
  conversion.close_field();
}

}  // namespace libc

char* ecvt(double value, int digits, int* point, int* negative) {
  return libc::digits_of(value, digits, false, point, negative);
}

char* fcvt(double value, int decimals, int* point, int* negative) {
  return libc::digits_of(value, decimals, true, point, negative);
}

char* gcvt(double value, int digits, char* text) {
  sprintf(text, "%.*g", digits, value);
  return text;
}
