// SPDX-License-Identifier: MIT
// Removing and renaming files, and names for temporary ones.
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "firmware/libc/internal.hpp"

using libc::call;

namespace {

bool exists(const char* path, struct stat& status) {
  const int kept = errno;
  const bool found = call<libc::kStat>(path, &status) == 0;
  errno = kept;
  return found;
}

int remove_found(const char* path, const struct stat& status) {
  return S_ISDIR(status.st_mode) ? call<libc::kRmdir>(path) : call<libc::kUnlink>(path);
}

// The Xs at the end become digits of the process's id and of a count, so that names differ even before
// their files exist. If none is free, the name becomes empty.
char* fill_pattern(char* pattern) {
  static unsigned count;
  char* const end = pattern + strlen(pattern);
  char* first = end;
  while (first != pattern && first[-1] == 'X') --first;
  const unsigned long process = call<libc::kGetpid>();
  struct stat status;
  for (unsigned tries = 0; tries < 1000; ++tries) {
    unsigned long number = process << 15U | (count++ & TMP_MAX);
    for (char* digit = end; digit != first; number >>= 5U)
      *--digit = "0123456789abcdefghijklmnopqrstuv"[number & 31U];
    if (!exists(pattern, status)) return pattern;
  }
  *pattern = '\0';
  return pattern;
}

}  // namespace

int remove(const char* path) {
  struct stat status;
  return exists(path, status) ? remove_found(path, status) : call<libc::kUnlink>(path);
}

// Xenix has no call for this, so it is not one step.
int rename(const char* from, const char* to) {
  struct stat source;
  struct stat target;
  if (call<libc::kStat>(from, &source) != 0) return -1;
  if (exists(to, target)) {
    if (source.st_ino == target.st_ino && source.st_dev == target.st_dev) return 0;
    if (S_ISDIR(source.st_mode) != S_ISDIR(target.st_mode)) {
      errno = S_ISDIR(target.st_mode) ? EISDIR : ENOTDIR;
      return -1;
    }
    if (remove_found(to, target) != 0) return -1;
  }
  if (call<libc::kLink>(from, to) != 0) return -1;
  if (call<libc::kUnlink>(from) == 0) return 0;
  call<libc::kUnlink>(to);
  return -1;
}

char* mktemp(char* pattern) { return fill_pattern(pattern); }

char* tmpnam(char* name) {
  static char own_name[L_tmpnam];
  name = fill_pattern(strcpy(name == nullptr ? own_name : name, "/tmp/tXXXXXX"));
  return *name == '\0' ? nullptr : name;
}

FILE* tmpfile() {
  char name[L_tmpnam];
  FILE* const stream = tmpnam(name) == nullptr ? nullptr : fopen(name, "w+x");
  if (stream != nullptr) call<libc::kUnlink>(name);
  return stream;
}
