// SPDX-License-Identifier: MIT
// The forms of exec.
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "firmware/libc/internal.hpp"

namespace {

// With the null one.
size_t pointers_in(char* const* list) {
  size_t count = 0;
  while (list != nullptr && list[count] != nullptr) ++count;
  return count + 1;
}

uint32_t* widen_list(char* const* list, uint32_t* to) {
  for (; list != nullptr && *list != nullptr; ++list)
    *to++ = FAR_ADDRESS(__seg286_data_selector(), libc::offset_of(*list));
  *to++ = 0;
  return to;
}

// A file that is no x.out is taken for a script.
void execute_program_or_script(const char* path, char* const* arguments) {
  libc::execute(path, arguments, environ);
  if (errno != ENOEXEC) return;
  const size_t count = pointers_in(arguments);
  auto** const words = static_cast<char**>(calloc(count + 2, sizeof(char*)));
  if (words == nullptr) return;
  words[0] = const_cast<char*>("sh");
  words[1] = const_cast<char*>(path);
  for (size_t index = 1; index < count; ++index) words[index + 1] = arguments[index];
  libc::execute("/bin/sh", words, environ);
  free(static_cast<void*>(words));
}

int search_and_execute(const char* name, char* const* arguments) {
  const char* folder = getenv("PATH");
  if (folder == nullptr) folder = ":/bin:/usr/bin";
  if (strchr(name, '/') != nullptr) folder = "";
  auto* const path = static_cast<char*>(malloc(strlen(folder) + strlen(name) + 2));
  if (path == nullptr) return -1;
  int error = ENOENT;
  do {
    const size_t length = strcspn(folder, ":");
    memcpy(path, folder, length);
    path[length] = '/';
    strcpy(path + (length == 0 ? 0 : length + 1), name);
    execute_program_or_script(path, arguments);
    if (errno != ENOENT && errno != ENOTDIR) error = errno;
    folder += length;
  } while (*folder++ != '\0');
  free(path);
  errno = error;
  return -1;
}

// The caller has pushed the list whole, and `rest` points just after its first word.
char* const* list_before(va_list rest) { return reinterpret_cast<char* const*>(rest) - 1; }

}  // namespace

int libc::execute(const char* path, char* const* arguments, char* const* environment) {
  if (kFarPointers || !large_data()) return call<kExecve>(path, arguments, environment);
  auto* const lists =
      static_cast<uint32_t*>(calloc(pointers_in(arguments) + pointers_in(environment), sizeof(uint32_t)));
  if (lists == nullptr) return -1;
  uint32_t* const far_environment = widen_list(arguments, lists);
  widen_list(environment, far_environment);
  call<kExecve>(path, lists, far_environment);
  free(lists);
  return -1;
}

int execve(const char* path, char* const* arguments, char* const* environment) {
  return libc::execute(path, arguments, environment);
}

int execv(const char* path, char* const* arguments) { return libc::execute(path, arguments, environ); }
int execvp(const char* name, char* const* arguments) { return search_and_execute(name, arguments); }

int execl(const char* path, const char* first, ...) {
  va_list rest;
  va_start(rest, first);
  const int result = libc::execute(path, list_before(rest), environ);
  va_end(rest);
  return result;
}

int execle(const char* path, const char* first, ...) {
  va_list rest;
  va_start(rest, first);
  char* const* const list = list_before(rest);
  const int result = libc::execute(path, list, reinterpret_cast<char* const*>(list[pointers_in(list)]));
  va_end(rest);
  return result;
}

int execlp(const char* name, const char* first, ...) {
  va_list rest;
  va_start(rest, first);
  const int result = search_and_execute(name, list_before(rest));
  va_end(rest);
  return result;
}
