// SPDX-License-Identifier: MIT
// What the parts of the C library share and programs do not see. ISO C leaves names such as `read` to the
// program, so the library's own parts make their system calls through call() and not by those names.
#pragma once

#include <seg286/machine.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <sys/types.h>

#include "syscalls/table.hpp"

extern "C" {
extern const uint16_t __environment_flags;  // The x_renv of the program's header.
extern void (*__flush_at_exit)();           // Set once there is buffered output.
extern char** environ;
}

namespace libc {

using enum seg286::sys::CallNumber;
using Call = seg286::sys::CallNumber;

inline constexpr bool kFarPointers = sizeof(void*) == 4;
inline constexpr bool kHugeObjects = sizeof(size_t) == 4;

// How the kernel sees the program. With --model, small code may claim either.
inline bool large_data() { return kFarPointers || (__environment_flags & 0x20U) != 0; }
inline bool large_text() { return (__environment_flags & 0x40U) != 0; }

inline uint16_t offset_of(const void* pointer) { return reinterpret_cast<uintptr_t>(pointer); }
inline int second_word(long result) { return static_cast<int>(result >> 16); }

// In place of a pointer argument, an address that is far in every model.
enum class FarAddress : uint32_t {};

// An argument as syscall() takes it, from the letter that the table of calls has for it.
template <char kLetter, class T>
struct Argument {
  static constexpr char kShape = __is_same(T, FarAddress) ? 'P' : seg286::sys::passing_of(kLetter);

  static auto from(T value) {
    if constexpr (kShape == 'p' || kShape == 'f') {
      static_assert(__is_pointer(T));
      return value;
    } else if constexpr (kShape == 'w') {
      return static_cast<unsigned>(value);
    } else {
      return static_cast<uint32_t>(value);
    }
  }
};

template <char... kLetter>
inline constexpr char kShape[] = {kLetter..., '\0'};

template <Call kCall, class, unsigned... kIndex>
struct Caller {
  static constexpr const char* kLetters = seg286::sys::find_signature(kCall)->arguments;
  static_assert(__builtin_strlen(kLetters) == sizeof...(kIndex));

  template <class... T>
  [[gnu::always_inline]] static long call(T... values) {
    return syscall(static_cast<unsigned>(kCall), kShape<Argument<kLetters[kIndex], T>::kShape...>,
                   Argument<kLetters[kIndex], T>::from(values)...);
  }
};

template <Call kCall>
struct CallerOf {
  template <class T, T... kIndex>
  using Type = Caller<kCall, T, kIndex...>;
};

// Gives BX:AX, or -1 with errno set.
template <Call kCall, class... T>
[[gnu::always_inline]] inline long call_long(T... values) {
  return __make_integer_seq<CallerOf<kCall>::template Type, unsigned, sizeof...(T)>::call(values...);
}

// A call whose result is AX alone.
template <Call kCall, class... T>
[[gnu::always_inline]] inline int call(T... values) {
  return static_cast<int>(call_long<kCall>(values...));
}

// read or write. A huge object goes a segment at a time.
template <Call kCall>
ssize_t transfer(int descriptor, const void* buffer, size_t bytes) {
  if constexpr (!kHugeObjects) return call<kCall>(descriptor, buffer, bytes);
  ssize_t done = 0;
  do {
    const char* const at = static_cast<const char*>(buffer) + done;
    const size_t room = 0x8000U - (offset_of(at) & 0x7FFFU);
    const size_t piece = bytes - done < room ? bytes - done : room;
    const int count = call<kCall>(descriptor, at, piece);
    if (count == -1) return done == 0 ? -1 : done;
    done += static_cast<unsigned>(count);
    if (static_cast<unsigned>(count) != piece) break;
  } while (static_cast<size_t>(done) != bytes);
  return done;
}

inline bool is_terminal(int descriptor) {
  constexpr unsigned kGetModes = 0x5401;
  char modes[18];
  return call<kIoctl>(descriptor, kGetModes, modes) == 0;
}

pid_t fork_process();
int execute(const char* path, char* const* arguments, char* const* environment);
int duplicate_to(int descriptor, int copy);

}  // namespace libc
