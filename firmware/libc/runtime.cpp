// SPDX-License-Identifier: MIT
// What every program needs: the way into main and out again, and system calls in either convention.
#include <errno.h>
#include <seg286/machine.h>
#include <stdarg.h>
#include <stdlib.h>

#include "firmware/libc/internal.hpp"

extern "C" {

int errno;
char** environ;
void (*__flush_at_exit)();

void __seg286_init();
long __system_call(unsigned number, const uint16_t* words);
int __program_main(int argc, char** argv, char** envp) __asm__("main");
}

namespace {

constexpr uint16_t kExitFunctions = 32;
void (*exit_functions[kExitFunctions])();
uint16_t exit_function_count;

// Turns a null-ended list of far pointers into near ones, in place. Gives the word after the far list.
uint16_t* narrow_list(uint16_t* list) {
  uint16_t* from = list;
  do {
    *list = *from;
    from += 2;
  } while (*list++ != 0);
  return from;
}

// 0 to 2 stand for SIG_DFL, SIG_IGN and SIG_HOLD.
uint32_t code_address(void (*function)()) {
  const auto number = reinterpret_cast<uintptr_t>(function);
  return number <= 2 ? number : FAR_CODE_ADDRESS(function);
}

}  // namespace

extern "C" {

// `stack` is SP as exec left it.
[[noreturn]] void __start_program(uint16_t* stack) {
  const int argc = static_cast<int>(*stack);
  uint16_t* const arguments = stack + 1;
  uint16_t* environment = arguments + (argc + 1) * (sizeof(char*) / 2);
  if (!libc::kFarPointers && libc::large_data()) {
    environment = narrow_list(arguments);
    narrow_list(environment);
  }
  environ = reinterpret_cast<char**>(environment);
  __seg286_init();
  exit(__program_main(argc, reinterpret_cast<char**>(arguments), environ));
}

long syscall(unsigned number, const char* shape, ...) {
  constexpr uint16_t kMostWords = 8;
  uint16_t words[kMostWords] = {};
  uint16_t* next = words;
  va_list arguments;
  va_start(arguments, shape);
  for (; *shape != '\0' && next < words + kMostWords - 1; ++shape) {
    if (*shape == 'f') {
      const uint32_t address = code_address(va_arg(arguments, void (*)()));
      *next++ = FAR_OFFSET(address);
      if (libc::large_text()) *next++ = FAR_SELECTOR(address);
      continue;
    }
    // A long or a far pointer is passed as two words, the low one first.
    const uint16_t word = va_arg(arguments, unsigned);
    *next++ = word;
    if (*shape == 'p' && !libc::kFarPointers) {
      if (libc::large_data()) *next++ = word == 0 ? 0 : __seg286_data_selector();
    } else if (*shape != 'w') {
      const uint16_t high = va_arg(arguments, unsigned);
      if (*shape == 'l' || libc::large_data()) {
        *next++ = high;
      } else if (*shape == 's') {
        next[-1] = high;
      }
    }
  }
  va_end(arguments);
  return __system_call(number, words);
}

int atexit(void (*function)()) {
  if (exit_function_count == kExitFunctions) return -1;
  exit_functions[exit_function_count++] = function;
  return 0;
}

void exit(int status) {
  while (exit_function_count != 0) exit_functions[--exit_function_count]();
  if (__flush_at_exit != nullptr) __flush_at_exit();
  _Exit(status);
}

void _Exit(int status) {
  for (;;) libc::call<libc::kExit>(status);
}

void abort() {
  constexpr int kAbortSignal = 6;
  const int process = libc::call<libc::kGetpid>();
  // A handler may leave by longjmp. If it returns, or the signal is ignored, the second one kills.
  libc::call<libc::kKill>(process, kAbortSignal);
  libc::call<libc::kSignal>(kAbortSignal, static_cast<void (*)()>(nullptr));
  libc::call<libc::kKill>(process, kAbortSignal);
  _Exit(EXIT_FAILURE);
}
}
