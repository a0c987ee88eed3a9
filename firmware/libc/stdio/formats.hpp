// SPDX-License-Identifier: MIT
// What printf and scanf share with each other and with their floating conversions.
#pragma once

#include <stdint.h>

#include "firmware/libc/stdio/stream.hpp"

namespace libc {

// The size letters of a conversion, which are passed over. Gives the bytes of an integer; L and ll are alike.
inline uint8_t read_size(const char*& format) {
  const char letter = *format++;
  if (letter == 'z' || letter == 't') return sizeof(size_t);
  if (letter == 'j' || letter == 'L') return 8;
  if (letter != 'l' && letter != 'h') {
    --format;
    return 2;
  }
  if (*format != letter) return letter == 'l' ? 4 : 2;
  ++format;
  return letter == 'l' ? 8 : 1;
}

inline int read_digits(const char*& format) {
  int count = 0;
  while (*format >= '0' && *format <= '9') count = count * 10 + (*format++ - '0');
  return count;
}

// One conversion of printf.
struct Conversion {
  // Prints what precedes the `length` bytes of a value: padding, then a sign or other prefix, then zeros.
  [[clang::minsize]] void open_field(const char* prefix, int prefix_length, int length) {
    const int used = prefix_length + length;
    printed = width > used ? width : used;
    padding = printed - used;
    if (padding != 0 && !left && !zeros) repeat(' ', padding);
    for (; prefix_length != 0; --prefix_length) stream.put(*prefix++);
    if (padding != 0 && !left && zeros) repeat('0', padding);
  }
  void close_field() {
    if (left) repeat(' ', padding);
  }
  [[gnu::noinline]] void repeat(char filler, int count) {
    for (; count > 0; --count) stream.put(filler);
  }

  FILE& stream;
  bool left = false;
  bool zeros = false;
  bool alternate = false;
  char sign = '\0';  // What stands before a number that is not negative, if anything.
  char letter = '\0';
  uint8_t bytes = 2;
  int width = 0;
  int precision = -1;  // Negative if there is none.
  int padding = 0;
  int printed = 0;
};

// What scanf and strtod read: a stream or else a string, of which a field may have only so many letters.
struct Source {
  static constexpr size_t kUnlimited = SIZE_MAX;

  [[gnu::noinline]] int peek() const {
    if (width == 0) return EOF;
    if (stream != nullptr) return stream->peek();
    return text[taken] == '\0' ? EOF : static_cast<unsigned char>(text[taken]);
  }
  // Takes the letter that peek() gave.
  void advance() {
    if (stream != nullptr) ++stream->next;
    ++taken;
    --width;
  }
  // A letter of the alphabet is given in lower case, and taken in either.
  [[gnu::noinline]] bool take(char wanted) {
    if ((wanted >= 'a' ? peek() | 0x20 : peek()) != wanted) return false;
    advance();
    return true;
  }
  // True for a minus.
  bool take_sign() { return !take('+') && take('-'); }

  FILE* stream;
  const char* text;
  size_t taken = 0;
  size_t width = kUnlimited;
};

}  // namespace libc
