// SPDX-License-Identifier: MIT
// The cases that also run with no host. By themselves they make a program that is quick to upload.
#include <signal.h>
#include <sys/brk.h>
#include <sys/times.h>

#include "testbench/kernel/guest/cases.hpp"

static volatile bool woken;

CASE(copy_input) {
  char line[8];
  while (fgets(line, sizeof line, stdin) != nullptr) fputs(line, stdout);
}

CASE(preemption) {
  const pid_t spinner = spawn([] {
    for (;;) woken = false;
  });
  tms used{};
  const long start = times(&used);
  CHECK(nap(200) >= 200 && kill(spinner, SIGTERM) == 0 && status_of(spinner) == SIGTERM);
  CHECK(times(&used) - start <= 14 && used.tms_cutime >= 8 && used.tms_cstime <= 2);
  signal(SIGALRM, [](int /*number*/) { woken = true; });
  alarm(1);
  while (!woken) {
  }
}

// For a board of 128 KiB.
CASE(all_memory_works) {
  int segments = 0;
  for (faraddr_t segment; (segment = brkctl(BR_NEWSEG, 4096)) != FAR_FAILURE; ++segments) {
    CHECK(segment[0] == 0 && segment[4095] == 0);
  }
  CHECK(errno == ENOMEM && segments >= 14 && segments < 28);
}
