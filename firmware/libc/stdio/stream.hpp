// SPDX-License-Identifier: MIT
// A buffer in front of a descriptor, or a string that is being printed into. At any time the buffer holds
// input, or output, or nothing: the end that is not in use equals `begin`, so one comparison guards each way.
#pragma once

#include <stdint.h>
#include <stdio.h>

struct __stream {
  enum class Flush : uint8_t { kWhenFull = 0, kUndecided, kAfterLine, kAfterCall, kNever };
  enum Flag : uint8_t {
    kReadable = 1,
    kWritable = 2,
    kAppends = 4,
    kEnded = 8,
    kFailed = 16,
    kListed = 32,     // Among those that exit flushes.
    kAllocated = 64,  // By malloc, with its first buffer.
  };
  static constexpr unsigned kQuickBytes = sizeof "-32768" - 1;

  constexpr __stream(char* buffer, size_t bytes, int file, Flush when, uint8_t abilities)
      : next(buffer),
        write_end(buffer),
        quick_end(buffer),
        read_end(buffer),
        begin(buffer),
        size(bytes),
        descriptor(file),
        flush(when),
        flags(abilities) {}

  [[nodiscard]] bool has(Flag flag) const { return (flags & flag) != 0; }
  [[nodiscard]] bool is_writing() const { return write_end != begin; }
  void empty() { next = write_end = quick_end = read_end = begin; }
  void open_for_output() {
    empty();
    write_end = begin + size;
    if (size >= kQuickBytes) quick_end = write_end - (kQuickBytes - 1);
  }

  void put(char letter) {
    if (next < write_end || make_room()) *next++ = letter;
  }
  // Gives the count that was not lost.
  size_t put(const char* text, size_t count);
  // Ends a call of the library. False if it has lost any output.
  [[gnu::always_inline]] bool finish() {
    uint16_t flush_and_lost;
    __builtin_memcpy(&flush_and_lost, &flush, sizeof flush_and_lost);
    return flush_and_lost == 0 || finish_slowly();
  }
  // Writes what is waiting, or gives back what was read ahead, and leaves the buffer empty.
  [[clang::minsize]] bool settle();
  void unlist();

  int peek() { return next < read_end || refill() ? static_cast<unsigned char>(*next) : EOF; }
  int get() { return next < read_end || refill() ? static_cast<unsigned char>(*next++) : EOF; }
  // Past the buffer, which must be empty. Gives 0 at the end or after an error.
  size_t read_directly(char* to, size_t count);

  char* next;
  char* write_end;
  char* quick_end;  // Below it there is room for any int.
  char* read_end;
  char* begin;
  size_t size;
  int descriptor;
  Flush flush;  // finish() reads it and the next as one word.
  bool lost = false;
  uint8_t flags;
  __stream* next_listed = nullptr;

 private:
  [[gnu::noinline, clang::minsize]] bool make_room();
  [[gnu::noinline, clang::minsize]] bool finish_slowly();
  [[clang::minsize]] size_t write_directly(const char* from, size_t count);
  bool refill();
};
