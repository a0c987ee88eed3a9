/* SPDX-License-Identifier: MIT */
/* A program for the tests of source lines, which find a line by its comment. With an argument it crashes. */
#include <sys/brk.h>
#include <unistd.h>

/* clang-tidy is not our compiler, and has no such keyword. */
#ifndef __SEG286_FAR_KEYWORDS__
#define far
#endif

struct pair {
  int low;
  long high;
};

static long add_up(int far* cells, int count) {
  long sum = 70000; /* entered */
  int i;
  for (i = 0; i < count; ++i) {
    sum += cells[i]; /* load */
  }
  return sum; /* summed */
}

int main(int argc, char** argv) {
  struct pair pair = {3, 100000};
  struct pair* near_pair = &pair;
  int far* cells = (int far*)brkctl(BR_NEWSEG, 20L, (char far*)0); /* segment */
  cells[2] = 7;                                                    /* store */
  pair.high = add_up(cells, 10);                                   /* call */
  write(1, argv[0], 1);                                            /* write */
  if (argc > 1) add_up(cells, 11);                                 /* crash <b> */
  return near_pair->low + (int)(pair.high - 70000);                /* end */
}
