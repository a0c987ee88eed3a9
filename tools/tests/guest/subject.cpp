// SPDX-License-Identifier: MIT
// A program worth looking into: its segments appear, move and go, and it forks. With the argument "fault" it
// ends by writing past a segment, with "kill" by a signal, with "139" by that status, and with "spin" never.
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/brk.h>
#include <sys/wait.h>
#include <unistd.h>

volatile int tally = 40;

[[gnu::noinline]] void add_to_tally(int amount) { tally = tally + amount; }

int main(int argc, char** argv) {
  const char* const wish = argc > 1 ? argv[1] : "";
  const far_ptr<volatile int> first(brkctl(BR_NEWSEG, 600));
  first[3] = 7;
  const faraddr_t second = brkctl(BR_NEWSEG, 1200);
  brkctl(BR_ARGSEG, 3000, first);
  brkctl(BR_FREESEG, 1200, second);
  brkctl(BR_NEWSEG, 100000);
  add_to_tally(getpid());

  char input[8];
  read(0, input, sizeof input);
  open("no \"such\"\nfile", O_RDONLY);
  write(1, "<hello>\n", 8);
  if (fork() == 0) _exit(3);
  wait(nullptr);

  if (strcmp(wish, "fault") == 0) first[1800] = 1;
  if (strcmp(wish, "kill") == 0) kill(getpid(), SIGTERM);
  if (strcmp(wish, "139") == 0) return 139;
  while (strcmp(wish, "spin") == 0) add_to_tally(argc);
  return tally;
}
