// SPDX-License-Identifier: MIT
#include "firmware/libc/floats/hooks.hpp"

#include "firmware/libc/floats/conversions.hpp"

// The name by which the linker finds this file.
extern "C" const char __seg286_floats = 1;

void __print_float(libc::Conversion& conversion, va_list& arguments) {
  const bool is_long = conversion.bytes == 8;
  libc::print_float(conversion, is_long ? libc::Binary::of(va_arg(arguments, long double))
                                        : libc::Binary::of(va_arg(arguments, double)));
}

bool __scan_float(libc::Source& source, void* place, uint8_t size) {
  const uint8_t bytes = size == 8 ? sizeof(long double) : (size == 4 ? sizeof(double) : sizeof(float));
  const size_t end = libc::scan_float(source, place, bytes);
  return end != 0 && end == source.taken;
}

// A signal may come in the middle of an expression, whose values are on the 80287's stack.
void __call_keeping_floats(void (*handler)(int), int number) {
  uint16_t state[47];
  asm volatile("fsave %0\n fldcw %0" : "=m"(state) : : "memory");
  handler(number);
  asm volatile("frstor %0\n fwait" : : "m"(state) : "memory");
}
