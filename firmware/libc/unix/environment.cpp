// SPDX-License-Identifier: MIT
// The environment's variables.
#include <stdlib.h>
#include <string.h>

#include "firmware/libc/internal.hpp"

namespace {

// The variable's entry, or else the null one at the end.
char** find_variable(const char* name, size_t length) {
  char** entry = environ;
  while (*entry != nullptr && (strncmp(*entry, name, length) != 0 || (*entry)[length] != '=')) ++entry;
  return entry;
}

}  // namespace

char* getenv(const char* name) {
  const size_t length = strlen(name);
  char* const entry = *find_variable(name, length);
  return entry == nullptr ? nullptr : entry + length + 1;
}

int putenv(char* setting) {
  static char** own_list;
  char** const entry = find_variable(setting, strcspn(setting, "="));
  if (*entry != nullptr) {
    *entry = setting;
    return 0;
  }
  const size_t count = entry - environ;
  auto** const list = static_cast<char**>(malloc((count + 2) * sizeof setting));
  if (list == nullptr) return -1;
  for (size_t index = 0; index < count; ++index) list[index] = environ[index];
  list[count] = setting;
  list[count + 1] = nullptr;
  free(static_cast<void*>(own_list));
  environ = own_list = list;
  return 0;
}
