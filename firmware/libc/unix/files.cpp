// SPDX-License-Identifier: MIT
// The system calls on files.
#include <errno.h>
#include <fcntl.h>
#include <sgtty.h>
#include <stdarg.h>
#include <sys/locking.h>
#include <sys/stat.h>
#include <unistd.h>
#include <ustat.h>
#include <utime.h>

#include "firmware/libc/internal.hpp"

using libc::call;

namespace {

// This bit of dup's first argument makes it dup2.
constexpr unsigned kSecondNamed = 0x40;

int duplicate(int descriptor, unsigned form, int copy) {
  if (static_cast<unsigned>(descriptor) < kSecondNamed) return call<libc::kDup>(descriptor | form, copy);
  errno = EBADF;
  return -1;
}

}  // namespace

int libc::duplicate_to(int descriptor, int copy) { return duplicate(descriptor, kSecondNamed, copy); }

ssize_t read(int descriptor, void* buffer, size_t bytes) {
  return libc::transfer<libc::kRead>(descriptor, buffer, bytes);
}

ssize_t write(int descriptor, const void* buffer, size_t bytes) {
  return libc::transfer<libc::kWrite>(descriptor, buffer, bytes);
}

int open(const char* path, int flags, ...) {
  va_list arguments;
  va_start(arguments, flags);
  const int mode = (flags & O_CREAT) != 0 ? va_arg(arguments, int) : 0;
  va_end(arguments);
  return call<libc::kOpen>(path, flags, mode);
}

int fcntl(int descriptor, int command, ...) {
  va_list arguments;
  va_start(arguments, command);
  const int value = command == F_GETFD || command == F_GETFL ? 0 : va_arg(arguments, int);
  va_end(arguments);
  return call<libc::kFcntl>(descriptor, command, value);
}

// A request that takes a number finds it in the pointer's offset.
int ioctl(int descriptor, int request, ...) {
  va_list arguments;
  va_start(arguments, request);
  void* const argument = va_arg(arguments, void*);
  va_end(arguments);
  return call<libc::kIoctl>(descriptor, request, argument);
}

int pipe(int descriptors[2]) {
  const long ends = libc::call_long<libc::kPipe>();
  if (ends == -1) return -1;
  descriptors[0] = static_cast<int>(ends);
  descriptors[1] = libc::second_word(ends);
  return 0;
}

int creat(const char* path, mode_t mode) { return call<libc::kCreat>(path, mode); }
int close(int descriptor) { return call<libc::kClose>(descriptor); }
off_t lseek(int descriptor, off_t offset, int whence) {
  return libc::call_long<libc::kLseek>(descriptor, offset, whence);
}
off_t tell(int descriptor) { return libc::call_long<libc::kLseek>(descriptor, 0, SEEK_CUR); }
int dup(int descriptor) { return duplicate(descriptor, 0, 0); }
int dup2(int descriptor, int copy) { return libc::duplicate_to(descriptor, copy); }
int rdchk(int descriptor) { return call<libc::kRdchk>(descriptor); }
int chsize(int descriptor, long size) { return call<libc::kChsize>(descriptor, size); }
int locking(int descriptor, int mode, long bytes) { return call<libc::kLocking>(descriptor, mode, bytes); }
int isatty(int descriptor) { return libc::is_terminal(descriptor) ? 1 : 0; }
char* ttyname(int descriptor) {
  return libc::is_terminal(descriptor) ? const_cast<char*>("/dev/tty") : nullptr;
}
int gtty(int descriptor, sgttyb* modes) { return call<libc::kGtty>(descriptor, modes); }
int stty(int descriptor, const sgttyb* modes) { return call<libc::kStty>(descriptor, modes); }

void sync() { call<libc::kSync>(); }
int link(const char* from, const char* to) { return call<libc::kLink>(from, to); }
int unlink(const char* path) { return call<libc::kUnlink>(path); }
int access(const char* path, int mode) { return call<libc::kAccess>(path, mode); }
int chdir(const char* path) { return call<libc::kChdir>(path); }
int chroot(const char* path) { return call<libc::kChroot>(path); }
int mkdir(const char* path, mode_t mode) { return call<libc::kMkdir>(path, mode); }
int mknod(const char* path, mode_t mode, dev_t device) { return call<libc::kMknod>(path, mode, device); }
int rmdir(const char* path) { return call<libc::kRmdir>(path); }
int chmod(const char* path, mode_t mode) { return call<libc::kChmod>(path, mode); }
int chown(const char* path, uid_t user, gid_t group) { return call<libc::kChown>(path, user, group); }
int utime(const char* path, const utimbuf* times) { return call<libc::kUtime>(path, times); }
int stat(const char* path, struct stat* status) { return call<libc::kStat>(path, status); }
int fstat(int descriptor, struct stat* status) { return call<libc::kFstat>(descriptor, status); }
int ustat(dev_t device, struct ustat* space) { return call<libc::kUstat>(device, space); }
mode_t umask(mode_t mask) { return call<libc::kUmask>(mask); }

int creatsem(const char* path, int mode) { return call<libc::kCreatsem>(path, mode); }
int opensem(const char* path) { return call<libc::kOpensem>(path); }
int sigsem(int semaphore) { return call<libc::kSigsem>(semaphore); }
int waitsem(int semaphore) { return call<libc::kWaitsem>(semaphore); }
int nbwaitsem(int semaphore) { return call<libc::kNbwaitsem>(semaphore); }
