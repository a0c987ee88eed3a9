// SPDX-License-Identifier: MIT
// Formatted output. Plain text and a bare %d, which are most of what programs print, go straight into the
// stream's buffer; everything else takes the general way, a step at a time.
#include "firmware/libc/floats/hooks.hpp"
#include "firmware/libc/internal.hpp"
#include "firmware/libc/magnitude.hpp"
#include "firmware/libc/stdio/formats.hpp"

namespace {

using libc::Conversion;
using libc::Magnitude;

// These write the digits before `end`, none for 0, and give the first.
char* decimal_digits(Magnitude& number, char* end) {
  while (number.is_wide()) {
    uint16_t group = libc::divide_words(number.word, number.words, 10000);
    for (const char* const first = end - 4; end != first; group /= 10)
      *--end = static_cast<char>('0' + group % 10);
  }
  for (uint16_t rest = number.word[0]; rest != 0; rest /= 10) *--end = static_cast<char>('0' + rest % 10);
  return end;
}

char* binary_digits(Magnitude& number, char* end, uint16_t bits, char ten) {
  for (;;) {
    const bool wide = number.is_wide();
    // Twelve bits are whole digits in both bases.
    uint16_t group = wide ? libc::divide_words(number.word, number.words, 0x1000) | 0x1000 : number.word[0];
    for (const uint16_t marker = wide ? 1 : 0; group != marker; group >>= bits) {
      const uint16_t digit = group & ((1U << bits) - 1);
      *--end = static_cast<char>(digit < 10 ? '0' + digit : ten + digit - 10);
    }
    if (!wide) return end;
  }
}

void print_text(Conversion& conversion, const char* text, int length) {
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
  const char* digit = is_signed || letter == 'u'
                          ? decimal_digits(number, end)
                          : binary_digits(number, end, letter == 'o' ? 3 : 4, letter == 'X' ? 'A' : 'a');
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
  for (FILE& stream = conversion.stream; digit != end; ++digit) stream.put(*digit);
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

struct Progress {
  va_list arguments;
  int count;  // Up to the stream's `next`.
};

// Takes in what has been written up to `to`, and prints one letter or conversion. Gives the rest of the
// format.
[[gnu::noinline]] const char* print_step(FILE& stream, char* to, const char* format, Progress& progress) {
  progress.count += to - stream.next;
  stream.next = to;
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

// "00" to "99".
constexpr auto kPairs = [] {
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

}  // namespace

int vfprintf(FILE* stream, const char* format, va_list arguments) {
  Progress progress{arguments, 0};
  char* to = stream->next;
  const auto is_quick = [&] { return *format == '%' && format[1] == 'd' && to < stream->quick_end; };
  for (;;) {
    if (is_quick()) {
      to = write_int(to, va_arg(progress.arguments, unsigned));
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
