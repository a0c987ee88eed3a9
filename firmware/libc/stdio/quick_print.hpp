// SPDX-License-Identifier: MIT
// The conversions that are most of what programs print, written straight into the stream's buffer.
#pragma once

#include "firmware/libc/stdio/formats.hpp"

namespace libc {

struct Progress {
  va_list arguments;
  int count;  // Up to the stream's `next`.
};

// "00" to "99".
inline constexpr auto kPairs = [] {
  struct {
    uint16_t letters[100];
  } pairs{};
  for (unsigned pair = 0; pair < 100; ++pair)
    pairs.letters[pair] = ('0' + pair % 10) << 8U | ('0' + pair / 10);
  return pairs;
}();

[[gnu::always_inline]] inline char* write_pair(char* to, unsigned pair) {
  __builtin_memcpy(to, &kPairs.letters[pair], 2);
  return to + 2;
}

[[gnu::always_inline]] inline char* write_up_to_two(char* to, unsigned number) {
  if (number >= 10) return write_pair(to, number);
  *to = static_cast<char>('0' + number);
  return to + 1;
}

// With one division. Gives the end of what it wrote.
[[gnu::always_inline]] inline char* write_int(char* to, unsigned number) {
  if (static_cast<int>(number) < 100) {
    if (static_cast<int>(number) < 0) {
      *to++ = '-';
      number = -number;
    }
    if (number < 100) return write_up_to_two(to, number);
  }
  unsigned high = number / 100;
  const unsigned low = number % 100;
  if (high < 100) return write_pair(write_up_to_two(to, high), low);
  // The first digit is at most 3. Volatile keeps the optimiser from making a division of this loop.
  *to = '1';
  for (high -= 100; __builtin_expect(high >= 100, 0); high -= 100) *static_cast<volatile char*>(to) += 1;
  return write_pair(write_pair(to + 1, high), low);
}

// These two write the digits before `end`, and give the first.
[[gnu::always_inline]] inline char* write_decimal_before(char* end, uint16_t high, uint16_t low) {
  while (high != 0) {
    const uint32_t rest = (uint32_t{high} << 16U | low) / 10000;
    const uint16_t group = low - static_cast<uint16_t>(rest) * 10000U;
    write_pair(write_pair(end -= 4, group / 100), group % 100);
    high = static_cast<uint16_t>(rest >> 16U);
    low = static_cast<uint16_t>(rest);
  }
  for (; low >= 100; low /= 100) write_pair(end -= 2, low % 100);
  write_pair(end - 2, low);
  return end - (low < 10 ? 1 : 2);
}

[[gnu::always_inline]] inline char* write_hexadecimal_before(char* end, uint16_t high, uint16_t low) {
  do {
    *--end = "0123456789abcdef"[low & 15U];
    low = low >> 4U | high << 12U;
    high >>= 4U;
  } while ((low | high) != 0);
  return end;
}

// Null unless the conversion is d, u or x, with or without l. Leaves `format` at its last letter.
[[gnu::always_inline]] inline char* write_number_before(char* end, const char*& format, va_list& arguments) {
  const bool is_long = *format == 'l';
  const char letter = is_long ? *++format : *format;
  if (letter != 'd' && letter != 'u' && letter != 'x') return nullptr;
  const uint16_t low = va_arg(arguments, unsigned);
  uint16_t high = letter == 'd' ? static_cast<int16_t>(low) >> 15 : 0;
  if (is_long) high = va_arg(arguments, unsigned);
  if (letter == 'x') return write_hexadecimal_before(end, high, low);
  const bool negative = letter == 'd' && high >= 0x8000;
  uint32_t magnitude = uint32_t{high} << 16U | low;
  if (negative) magnitude = -magnitude;
  char* first = write_decimal_before(end, magnitude >> 16U, static_cast<uint16_t>(magnitude));
  if (negative) *--first = '-';
  return first;
}

// %d, %u and %x, also with l, and %s and %c; each may have a width, and - or 0 before that. `format` points
// just after the percent sign. Gives the rest of it, or null for any other conversion or if padding would not
// fit.
[[gnu::always_inline]] inline const char* print_common(FILE& stream, const char* format, Progress& progress) {
  const char flag = *format;
  if (flag == '-') ++format;
  const int width = read_digits(format);
  va_list arguments = progress.arguments;
  char digits[sizeof "-2147483648"];
  const char* end = digits + sizeof digits;
  const char* text = end - 1;
  if (*format == 's' && flag != '0') {
    text = va_arg(arguments, const char*);
    if (text == nullptr) return nullptr;
    for (end = text; *end != '\0';) ++end;
  } else if (*format == 'c' && flag != '0') {
    digits[sizeof digits - 1] = static_cast<char>(va_arg(arguments, int));
  } else {
    text = write_number_before(digits + sizeof digits, format, arguments);
    if (text == nullptr || (flag == '0' && *text == '-')) return nullptr;
  }
  const size_t length = end - text;
  const size_t field = length < static_cast<size_t>(width) ? width : length;
  char* const to = stream.next;
  const bool fits = to < stream.write_end && field <= static_cast<size_t>(stream.write_end - to);
  if (!fits && field != length) return nullptr;
  progress.count += static_cast<int>(field);
  progress.arguments = arguments;
  if (!fits) {
    stream.put(text, length);
    return format + 1;
  }
  stream.next = to + field;
  if (field != length)
    __builtin_memset(flag == '-' ? to + length : to, flag == '0' ? '0' : ' ', field - length);
  __builtin_memcpy(flag == '-' ? to : to + field - length, text, length);
  return format + 1;
}

}  // namespace libc
