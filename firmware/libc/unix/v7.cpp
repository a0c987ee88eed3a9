// SPDX-License-Identifier: MIT
// Odds and ends that the programs of V7 use, mostly without a header.
#include <fcntl.h>
#include <sgtty.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "firmware/libc/internal.hpp"

using libc::call;

extern "C" {
// For setbuf.
char _sibuf[BUFSIZ];
char _sobuf[BUFSIZ];

void cfree(void* block) { free(block); }
}

int major(dev_t device) { return device >> 8U; }
int minor(dev_t device) { return device & 0xFFU; }
dev_t makedev(int high, int low) { return static_cast<unsigned>(high) << 8U | low; }

// Gives the first 8 letters of a line, which is not echoed. Without a terminal it comes from standard input.
char* getpass(const char* prompt) {
  static char word[9];
  const int terminal = call<libc::kOpen>("/dev/tty", O_RDONLY, 0);
  const int input = terminal < 0 ? STDIN_FILENO : terminal;
  sgttyb modes;
  const bool has_modes = call<libc::kGtty>(input, &modes) == 0;
  if (has_modes) {
    sgttyb silent = modes;
    silent.sg_flags &= ~ECHO;
    call<libc::kStty>(input, &silent);
  }
  fputs(prompt, stderr);
  size_t length = 0;
  for (char letter; call<libc::kRead>(input, &letter, 1) == 1 && letter != '\n';) {
    if (length < sizeof word - 1) word[length++] = letter;
  }
  word[length] = '\0';
  fputc('\n', stderr);
  if (has_modes) call<libc::kStty>(input, &modes);
  if (terminal >= 0) call<libc::kClose>(terminal);
  return word;
}
