// SPDX-License-Identifier: MIT
// A short run through the kernel: a memory call, a store in the new memory, and output from there.
#include <string.h>
#include <unistd.h>

int main() {
  char* more = static_cast<char*>(sbrk(512));
  strcpy(more, "grown\n");
  return write(1, more, 6) == 6 ? 7 : 1;
}
