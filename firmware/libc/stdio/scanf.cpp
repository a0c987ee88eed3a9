// SPDX-License-Identifier: MIT
// Formatted input.
#include <ctype.h>
#include <string.h>

#include "firmware/libc/floats/hooks.hpp"
#include "firmware/libc/magnitude.hpp"
#include "firmware/libc/stdio/formats.hpp"

namespace {

using libc::Source;

void skip_spaces(Source& source) {
  while (isspace(source.peek()) != 0) source.advance();
}

// Each of these takes one field into `place`, if there is one, and tells whether it matched.
bool scan_integer(Source& source, int base, void* place, uint8_t bytes) {
  const bool negative = source.take_sign();
  bool matched = source.take('0');
  if (matched && (base == 0 || base == 16) && source.take('x')) {
    base = 16;
    matched = false;
  }
  if (base == 0) base = matched ? 8 : 10;
  libc::Magnitude number{{}, static_cast<uint16_t>((bytes + 1) / 2)};
  for (int digit; (digit = libc::digit_value(source.peek())) < base; source.advance()) {
    number.append(base, digit);
    matched = true;
  }
  if (negative) number.negate();
  if (matched && place != nullptr) memcpy(place, number.word, bytes);
  return matched;
}

// `set` runs from after the opening bracket to `end`.
bool is_in_set(const char* set, const char* end, unsigned char letter) {
  const bool inverted = *set == '^';
  for (set += inverted ? 1 : 0; set != end; ++set) {
    const unsigned char first = *set;
    if (set[1] == '-' && set + 2 < end) set += 2;
    if (letter == first || (letter > first && letter <= static_cast<unsigned char>(*set))) return !inverted;
  }
  return inverted;
}

// %c, %s and %[, whose set is passed over.
bool scan_letters(Source& source, char conversion, const char*& format, char* place) {
  const char* const set = format;
  if (conversion == '[') {
    if (*format == '^') ++format;
    const char* const bracket = *format == '\0' ? nullptr : strchr(format + 1, ']');
    if (bracket == nullptr) return false;
    format = bracket + 1;
  }
  const size_t start = source.taken;
  for (int letter; (letter = source.peek()) != EOF; source.advance()) {
    if (conversion == '[' ? !is_in_set(set, format - 1, letter) : conversion == 's' && isspace(letter) != 0)
      break;
    if (place != nullptr) *place++ = static_cast<char>(letter);
  }
  if (conversion == 'c') return source.width == 0;
  if (source.taken == start) return false;
  if (place != nullptr) *place = '\0';
  return true;
}

bool scan_field(Source& source, char letter, const char*& format, void* place, uint8_t bytes) {
  if (letter == 'c' || letter == 's' || letter == '[')
    return scan_letters(source, letter, format, static_cast<char*>(place));
  if (letter == 'p') return scan_integer(source, 16, place, sizeof(void*));
  if (letter == 'D' || letter == 'O') bytes = sizeof(long);  // V7's spelling of ld and lo.
  switch (tolower(letter)) {
    case 'd':
    case 'u':
      return scan_integer(source, 10, place, bytes);
    case 'i':
      return scan_integer(source, 0, place, bytes);
    case 'o':
      return scan_integer(source, 8, place, bytes);
    case 'x':
      return scan_integer(source, 16, place, bytes);
    case 'e':
    case 'f':
    case 'g':
      return __scan_float != nullptr && __scan_float(source, place, bytes);
    default:
      return false;
  }
}

enum class Outcome : uint8_t { kMatched, kAssigned, kUnmatched, kEnded };

Outcome match_letter(Source& source, char letter) {
  if (source.peek() != static_cast<unsigned char>(letter))
    return source.peek() == EOF ? Outcome::kEnded : Outcome::kUnmatched;
  source.advance();
  return Outcome::kMatched;
}

// `format` points just after the percent sign.
Outcome scan_conversion(Source& source, const char*& format, va_list& arguments) {
  const bool assigns = *format != '*';
  if (!assigns) ++format;
  const size_t width = libc::read_digits(format);
  const uint8_t bytes = libc::read_size(format);
  const char letter = *format++;
  if (letter == '\0') return Outcome::kUnmatched;
  if (letter != 'c' && letter != '[' && letter != 'n') skip_spaces(source);
  if (letter == '%') return match_letter(source, letter);
  void* const place = assigns ? va_arg(arguments, void*) : nullptr;
  if (letter == 'n') {
    const uint64_t taken = source.taken;
    if (assigns) memcpy(place, &taken, bytes);
    return Outcome::kMatched;
  }
  if (source.peek() == EOF) return Outcome::kEnded;
  if (width != 0 || letter == 'c') source.width = width != 0 ? width : 1;
  if (!scan_field(source, letter, format, place, bytes)) return Outcome::kUnmatched;
  return assigns ? Outcome::kAssigned : Outcome::kMatched;
}

int scan(Source source, const char* format, va_list arguments) {
  int assigned = 0;
  while (*format != '\0') {
    const char letter = *format++;
    source.width = Source::kUnlimited;
    if (isspace(letter) != 0) {
      skip_spaces(source);
      continue;
    }
    const Outcome outcome =
        letter == '%' ? scan_conversion(source, format, arguments) : match_letter(source, letter);
    if (outcome == Outcome::kAssigned) ++assigned;
    if (outcome == Outcome::kEnded && assigned == 0) return EOF;
    if (outcome >= Outcome::kUnmatched) break;
  }
  return assigned;
}

}  // namespace

int vfscanf(FILE* stream, const char* format, va_list arguments) {
  return scan({stream, nullptr}, format, arguments);
}
int vsscanf(const char* text, const char* format, va_list arguments) {
  return scan({nullptr, text}, format, arguments);
}
int vscanf(const char* format, va_list arguments) { return vfscanf(stdin, format, arguments); }

int scanf(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int count = vfscanf(stdin, format, arguments);
  va_end(arguments);
  return count;
}

int fscanf(FILE* stream, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int count = vfscanf(stream, format, arguments);
  va_end(arguments);
  return count;
}

int sscanf(const char* text, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int count = vsscanf(text, format, arguments);
  va_end(arguments);
  return count;
}
