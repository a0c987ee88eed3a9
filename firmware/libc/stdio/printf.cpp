// SPDX-License-Identifier: MIT
// Formatted output. What quick_print.hpp cannot do takes the general way, a step at a time.
#include "firmware/libc/floats/hooks.hpp"
#include "firmware/libc/internal.hpp"
#include "firmware/libc/magnitude.hpp"
#include "firmware/libc/stdio/formats.hpp"
#include "firmware/libc/stdio/quick_print.hpp"

namespace {

using libc::Conversion;
using libc::Magnitude;
using libc::Progress;

[[clang::minsize]] void print_text(Conversion& conversion, const char* text, int length) {
  conversion.zeros = false;
  conversion.open_field(nullptr, 0, length);
  conversion.stream.put(text, length);
  conversion.close_field();
}

void print_string(Conversion& conversion, const char* text) {
  if (text == nullptr) text = "(null)";
  int length = 0;
  while (length != conversion.precision && text[length] != '\0') ++length;
  print_text(conversion, text, length);
}

void print_integer(Conversion& conversion, va_list& arguments) {
  const char letter = conversion.letter;
  const bool is_signed = letter == 'd' || letter == 'i';
  Magnitude number;
  number.word[0] = va_arg(arguments, unsigned);
  if (conversion.bytes == 1)
    number.word[0] = is_signed ? static_cast<int8_t>(number.word[0]) : number.word[0] & 0xFFU;
  for (number.words = 1; 2 * number.words < conversion.bytes; ++number.words)
    number.word[number.words] = va_arg(arguments, unsigned);
  char prefix[2] = {conversion.sign, letter};
  if (is_signed && static_cast<int16_t>(number.word[number.words - 1]) < 0) {
    number.negate();
    prefix[0] = '-';
  }
  int prefix_length = is_signed && prefix[0] != '\0' ? 1 : 0;

  char buffer[22];
  char* const end = buffer + sizeof buffer;
  char* digit = end;
  const uint16_t base = letter == 'o' ? 8 : ((letter | 0x20) == 'x' ? 16 : 10);
  while (number.is_wide() || number.word[0] != 0) {
    const uint16_t value = libc::divide_words(number.word, number.words, base);
    *--digit = static_cast<char>(value < 10 ? '0' + value : letter - ('x' - 'a') + value - 10);
  }
  const int length = end - digit;
  int zeros = (conversion.precision < 0 ? 1 : conversion.precision) - length;
  if (zeros < 1) zeros = conversion.alternate && letter == 'o' ? 1 : 0;
  if (conversion.alternate && (letter | 0x20) == 'x' && length != 0) {
    prefix[0] = '0';
    prefix_length = 2;
  }
  if (conversion.precision >= 0) conversion.zeros = false;
  conversion.open_field(prefix, prefix_length, zeros + length);
  if (zeros != 0) conversion.repeat('0', zeros);
  conversion.stream.put(digit, length);
  conversion.close_field();
}

int read_count(const char*& format, va_list& arguments) {
  if (*format != '*') return libc::read_digits(format);
  ++format;
  return va_arg(arguments, int);
}

void read_flags_and_widths(Conversion& conversion, const char*& format, va_list& arguments) {
  for (; *format <= '0'; ++format) {
    if (*format == '-') {
      conversion.left = true;
    } else if (*format == '0') {
      conversion.zeros = true;
    } else if (*format == '#') {
      conversion.alternate = true;
    } else if (*format == '+' || *format == ' ') {
      if (conversion.sign != '+') conversion.sign = *format;
    } else {
      break;
    }
  }
  conversion.width = read_count(format, arguments);
  if (conversion.width < 0) {
    conversion.left = true;
    conversion.width = -conversion.width;
  }
  if (*format == '.') conversion.precision = read_count(++format, arguments);
}

void store_count(void* place, uint8_t bytes, unsigned count) {
  for (auto* byte = static_cast<char*>(place); bytes != 0; --bytes, count >>= 8U)
    *byte++ = static_cast<char>(count);
}

void convert(Conversion& conversion, va_list& arguments, int count) {
  char& letter = conversion.letter;
  const char lower = letter | 0x20;
  if (letter == 'p') {
    conversion.alternate = true;
    conversion.bytes = sizeof(void*);
    letter = 'x';
  } else if (letter == 'D' || letter == 'O' || letter == 'U') {  // V7's spelling of ld, lo and lu.
    conversion.bytes = sizeof(long);
    letter = lower;
  }
  if (letter == 'd' || letter == 'u' || letter == 'x' || letter == 'X' || letter == 'o' || letter == 'i')
    return print_integer(conversion, arguments);
  if (letter == 's') return print_string(conversion, va_arg(arguments, const char*));
  if (letter == 'n') return store_count(va_arg(arguments, void*), conversion.bytes, count);
  if (lower >= 'e' && lower <= 'g' && __print_float != nullptr) return __print_float(conversion, arguments);
  const char text = letter == 'c' ? static_cast<char>(va_arg(arguments, int)) : letter;
  print_text(conversion, &text, 1);
}

// Prints one letter or conversion. Gives the rest of the format.
[[gnu::noinline, clang::minsize]] const char* print_any(FILE& stream, const char* format,
                                                        Progress& progress) {
  if (*format++ != '%') {
    stream.put(format[-1]);
    ++progress.count;
    return format;
  }
  Conversion conversion{stream};
  if (*format <= '9') read_flags_and_widths(conversion, format, progress.arguments);
  conversion.bytes = libc::read_size(format);
  conversion.letter = *format;
  if (*format == '\0') return format;
  convert(conversion, progress.arguments, progress.count);
  progress.count += conversion.printed;
  return format + 1;
}

// The same, after taking in what has been written up to `to`.
[[gnu::noinline]] const char* print_step(FILE& stream, char* to, const char* format, Progress& progress) {
  progress.count += to - stream.next;
  stream.next = to;
  const char* const rest = *format == '%' ? libc::print_common(stream, format + 1, progress) : nullptr;
  return rest != nullptr ? rest : print_any(stream, format, progress);
}

}  // namespace

int vfprintf(FILE* stream, const char* format, va_list arguments) {
  Progress progress{arguments, 0};
  char* to = stream->next;
  const auto is_quick = [&] { return *format == '%' && format[1] == 'd' && to < stream->quick_end; };
  for (;;) {
    if (is_quick()) {
      to = libc::write_int(to, va_arg(progress.arguments, unsigned));
      format += 2;
    }
    char letter = *format;
    for (; letter != '%' && letter != '\0' && to < stream->write_end; letter = *++format) *to++ = letter;
    if (letter == '\0') break;
    if (is_quick()) continue;
    format = print_step(*stream, to, format, progress);
    to = stream->next;
  }
  const int count = progress.count + (to - stream->next);
  stream->next = to;
  return stream->finish() ? count : EOF;
}

int vprintf(const char* format, va_list arguments) { return vfprintf(stdout, format, arguments); }

int vsnprintf(char* text, size_t size, const char* format, va_list arguments) {
  // The end of the room must not wrap round.
  const size_t most = libc::kHugeObjects ? __INT_MAX__ : static_cast<uint16_t>(~libc::offset_of(text));
  const size_t room = size == 0 ? 0 : size - 1;
  FILE stream{text, room < most ? room : most, -1, FILE::Flush::kNever, FILE::kWritable};
  stream.open_for_output();
  const int count = vfprintf(&stream, format, arguments);
  if (size != 0) *stream.next = '\0';
  return count;
}

int vsprintf(char* text, const char* format, va_list arguments) {
  return vsnprintf(text, SIZE_MAX, format, arguments);
}

int printf(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int count = vfprintf(stdout, format, arguments);
  va_end(arguments);
  return count;
}

int fprintf(FILE* stream, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int count = vfprintf(stream, format, arguments);
  va_end(arguments);
  return count;
}

int sprintf(char* text, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int count = vsnprintf(text, SIZE_MAX, format, arguments);
  va_end(arguments);
  return count;
}

int snprintf(char* text, size_t size, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const int count = vsnprintf(text, size, format, arguments);
  va_end(arguments);
  return count;
}
