// SPDX-License-Identifier: MIT
// A short run through the kernel: a memory call, a store in the new memory, and output from there.
#include <string.h>
#include <unistd.h>

int main(void) {
  char* more = sbrk(512);
  memcpy(more, "grown\n", 6);
  return write(1, more, 6) == 6 ? 7 : 1;
}
