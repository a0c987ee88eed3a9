// SPDX-License-Identifier: MIT
// The program that a release built. It prints "WORD 25000 1" and "1234", given "word".
#include <stdio.h>
#include <sys/brk.h>

#include <seg286/far_ptr.hpp>

extern "C" void stored_report(const char* word);

int main(int /*argc*/, char** argv) {
  stored_report(argv[1]);
  const auto numbers = static_cast<seg286::far_ptr<int>>(brkctl(BR_NEWSEG, 40000L, nullptr));
  numbers[19999] = 1234;
  printf("%d\n", static_cast<int>(numbers[19999]));
  return 0;
}
