// SPDX-License-Identifier: MIT
// Reading folders, and finding the path of the current one.
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/dir.h>
#include <sys/stat.h>
#include <unistd.h>

#include "firmware/libc/internal.hpp"

using libc::call;

struct __folder {
  int descriptor;
  dirent entry;
};

namespace {

constexpr size_t kMostDepth = 80;

bool open_folder(DIR& folder, const char* path) {
  struct stat status;
  if (call<libc::kStat>(path, &status) != 0) return false;
  if (!S_ISDIR(status.st_mode)) {
    errno = ENOTDIR;
    return false;
  }
  folder.entry.d_name[DIRSIZ] = '\0';
  folder.descriptor = call<libc::kOpen>(path, O_RDONLY, 0);
  return folder.descriptor >= 0;
}

dirent* next_entry(DIR& folder) {
  while (call<libc::kRead>(folder.descriptor, &folder.entry, sizeof(direct)) == sizeof(direct)) {
    if (folder.entry.d_ino != 0) return &folder.entry;
  }
  return nullptr;
}

// Puts "/NAME" before `start`, for the entry of `parent` that has that number. Null if it cannot.
char* prepend_name(const char* parent, ino_t inode, const char* limit, char* start) {
  DIR folder;
  if (!open_folder(folder, parent)) return nullptr;
  const dirent* entry = next_entry(folder);
  while (entry != nullptr && entry->d_ino != inode) entry = next_entry(folder);
  call<libc::kClose>(folder.descriptor);
  const size_t length = entry == nullptr ? 0 : strlen(entry->d_name);
  if (entry == nullptr || length >= static_cast<size_t>(start - limit)) {
    errno = entry == nullptr ? ENOENT : ERANGE;
    return nullptr;
  }
  start -= length + 1;
  *start = '/';
  memcpy(start + 1, entry->d_name, length);
  return start;
}

char* find_current_folder(char* path, size_t size) {
  char up[3 * kMostDepth + 2] = ".";
  char* start = path + size - 1;
  *start = '\0';
  struct stat here;
  struct stat above;
  if (call<libc::kStat>(up, &here) != 0) return nullptr;
  for (size_t depth = 0; depth < kMostDepth; ++depth, here = above) {
    if (call<libc::kStat>(strcat(up, "/.."), &above) != 0) return nullptr;
    if (above.st_ino == here.st_ino && above.st_dev == here.st_dev) {
      if (depth == 0) *--start = '/';
      return static_cast<char*>(memmove(path, start, path + size - start));
    }
    start = prepend_name(up, here.st_ino, path, start);
    if (start == nullptr) return nullptr;
  }
  errno = ERANGE;
  return nullptr;
}

}  // namespace

DIR* opendir(const char* path) {
  auto* const folder = static_cast<DIR*>(malloc(sizeof(DIR)));
  if (folder == nullptr || open_folder(*folder, path)) return folder;
  free(folder);
  return nullptr;
}

dirent* readdir(DIR* folder) { return next_entry(*folder); }
void rewinddir(DIR* folder) { call<libc::kLseek>(folder->descriptor, 0, SEEK_SET); }

int closedir(DIR* folder) {
  const int result = call<libc::kClose>(folder->descriptor);
  free(folder);
  return result;
}

char* getcwd(char* path, size_t size) {
  if (size < 2) {
    errno = size == 0 ? EINVAL : ERANGE;
    return nullptr;
  }
  if (path != nullptr) return find_current_folder(path, size);
  path = static_cast<char*>(malloc(size));
  if (path == nullptr || find_current_folder(path, size) != nullptr) return path;
  free(path);
  return nullptr;
}
