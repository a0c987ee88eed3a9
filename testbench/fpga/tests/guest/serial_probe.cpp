// SPDX-License-Identifier: MIT
// Uses the serial line in the way that its first argument names.
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/brk.h>
#include <sys/times.h>
#include <unistd.h>

namespace {

void copy_input() {
  char block[300];
  for (ssize_t count = 0; (count = read(0, block, sizeof block)) > 0;) write(1, block, count);
}

unsigned free_kib() {
  unsigned kib = 0;
  while (brkctl(BR_NEWSEG, 32768, nullptr) != FAR_FAILURE) kib += 32;
  return kib;
}

// Only the timer's interrupt takes the processor from the child.
void nap_beside_a_loop() {
  const pid_t child = fork();
  for (volatile bool spins = child == 0; spins;) {
  }
  tms used{};
  const long start = times(&used);
  nap(40);
  printf("%ld", times(&used) - start);
  kill(child, SIGKILL);
}

}  // namespace

int main(int /*argc*/, char** argv, char** environment) {
  if (strcmp(argv[1], "copy") == 0) {
    copy_input();
  } else if (strcmp(argv[1], "memory") == 0) {
    printf("%u", free_kib());
  } else if (strcmp(argv[1], "break") == 0) {
    brk(sbrk(0) + 1);
    printf("%u", reinterpret_cast<unsigned>(sbrk(0)) % 1024);
  } else if (strcmp(argv[1], "nap") == 0) {
    nap_beside_a_loop();
  } else if (strcmp(argv[1], "babble") == 0) {
    for (;;) write(1, "babble\n", 7);
  } else {
    while (*++argv != nullptr) printf("[%s]", *argv);
    while (*environment != nullptr) fprintf(stderr, "[%s]", *environment++);
    return 255;
  }
  return 0;
}
