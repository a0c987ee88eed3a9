// SPDX-License-Identifier: MIT
// Fills memory that it does not have yet. Each write past the break faults, the handler moves the break with
// brk, and the processor tries the same instruction again.
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

constexpr unsigned kStep = 1024;
constexpr unsigned kNumbers = 5000;

static volatile int faults;

static void grow(int /*signal*/) {
  // If there is no more memory, the next fault finds no handler and ends the program.
  if (brk(sbrk(0) + kStep) == 0) signal(SIGSEGV, grow);
  faults = faults + 1;
}

int main() {
  signal(SIGSEGV, grow);
  auto* const numbers = reinterpret_cast<volatile unsigned*>(sbrk(0));
  for (unsigned index = 0; index < kNumbers; ++index) numbers[index] = index + 1;

  unsigned long sum = 0;
  for (unsigned index = 0; index < kNumbers; ++index) sum += numbers[index];
  printf("The numbers from 1 to %u add up to %lu. Their segment grew in %d faults.\n", kNumbers, sum, faults);
  return 0;
}
