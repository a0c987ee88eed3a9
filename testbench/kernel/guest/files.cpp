// SPDX-License-Identifier: MIT
// The calls on files and descriptors.
#include <fcntl.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <ulimit.h>

#include "testbench/kernel/guest/cases.hpp"

namespace {

bool reads(int descriptor, const char* expected) {
  char text[32] = {};
  return read(descriptor, text, sizeof text - 1) >= 0 && strcmp(text, expected) == 0;
}

bool holds(const char* path, const char* expected) {
  const int descriptor = open(path, O_RDONLY);
  return reads(descriptor, expected) && close(descriptor) == 0;
}

}  // namespace

CASE(open_read_write_seek) {
  CHECK_FAILS(open("a", O_RDONLY), ENOENT);
  CHECK(creat("a", 0666) == 3);
  CHECK(write(3, "hello", 5) == 5);
  CHECK_FAILS(read(3, &errno, 1), EBADF);
  CHECK(lseek(3, 70000, SEEK_SET) == 70000 && lseek(3, -2, SEEK_END) == 3 && lseek(3, 1, SEEK_CUR) == 4);
  CHECK_FAILS(lseek(3, -5, SEEK_CUR), EINVAL);
  CHECK_FAILS(lseek(3, 0, 3), EINVAL);
  CHECK(write(3, "!?", 2) == 2 && close(3) == 0 && holds("/a", "hell!?"));
  CHECK_FAILS(close(3), EBADF);
  CHECK_FAILS(open("a", O_WRONLY | O_CREAT | O_EXCL, 0666), EEXIST);
  CHECK(open("a", O_RDWR | O_APPEND) == 3 && write(3, "x", 1) == 1 && holds("a", "hell!?x"));
  CHECK(open("a", O_WRONLY | O_TRUNC) == 4 && holds("a", ""));
  CHECK_FAILS(open("a/b", O_RDONLY), ENOTDIR);
  CHECK_FAILS(open("/", O_WRONLY), EISDIR);
  CHECK(ulimit(UL_SETFSIZE, 1L) == 1 && lseek(4, 510, SEEK_SET) == 510 && write(4, "abc", 3) == 2);
  CHECK_FAILS(write(4, "c", 1), EFBIG);
}

CASE(names_and_status) {
  struct stat first{};
  struct stat second{};
  CHECK(umask(027) == 022 && mkdir("d", 0777) == 0 && chdir("d") == 0);
  CHECK(creat("a", 0666) == 3 && write(3, "abc", 3) == 3 && link("a", "../b") == 0);
  CHECK(fstat(3, &first) == 0 && stat("/b", &second) == 0);
  CHECK(first.st_mode == (S_IFREG | 0640) && first.st_size == 3 && first.st_nlink == 2);
  CHECK(first.st_ino == second.st_ino && first.st_dev == second.st_dev);
  CHECK(stat(".", &second) == 0 && second.st_mode == (S_IFDIR | 0750) && second.st_ino != first.st_ino);
  CHECK(access("/d/a", R_OK | W_OK) == 0);
  CHECK_FAILS(access("a", X_OK), EACCES);
  CHECK(chmod("a", 0700) == 0 && access("a", X_OK) == 0);
  CHECK_FAILS(link("a", "/b"), EEXIST);
  CHECK_FAILS(chdir("a"), ENOTDIR);
  CHECK_FAILS(rmdir("/d"), EEXIST);
  CHECK(unlink("a") == 0 && holds("../b", "abc") && rmdir("/d") == 0);
  CHECK_FAILS(unlink("a"), ENOENT);
  CHECK_FAILS(ioctl(3, 0x5401, &first), ENOTTY);
}

CASE(descriptors) {
  CHECK(open("a", O_RDWR | O_CREAT, 0666) == 3 && dup(3) == 4 && fcntl(3, F_DUPFD, 10) == 10);
  CHECK(write(4, "ab", 2) == 2 && lseek(10, 0, SEEK_CUR) == 2);
  CHECK(fcntl(4, F_SETFD, 1) == 0 && fcntl(4, F_GETFD) == 1 && fcntl(3, F_GETFD) == 0);
  CHECK(fcntl(3, F_SETFL, O_APPEND) == 0 && fcntl(4, F_GETFL) == (O_RDWR | O_APPEND));
  CHECK_FAILS(fcntl(3, F_DUPFD, 60), EINVAL);
  CHECK_FAILS(dup(-1), EBADF);
  int last = 0;
  for (int copy = 0; copy != -1; copy = dup(3)) last = copy;
  CHECK(last == 59 && errno == EMFILE);
  CHECK_FAILS(creat("a", 0666), EMFILE);
  CHECK(close(0) == 0 && open("a", O_RDONLY) == 0 && reads(0, "ab"));
}

CASE(bad_pointers) {
  char* const end = sbrk(0);
  char byte = 0;
  struct stat status{};
  CHECK(open("a", O_RDWR | O_CREAT, 0666) == 3 && write(3, end - 1, 1) == 1);
  CHECK_FAILS(write(3, end - 1, 2), EFAULT);
  CHECK_FAILS(write(3, &byte, 0xFFFF), EFAULT);
  CHECK_FAILS(read(3, end, 1), EFAULT);
  CHECK_FAILS(fstat(3, reinterpret_cast<struct stat*>(end - 29)), EFAULT);
  CHECK_FAILS(stat("a", reinterpret_cast<struct stat*>(end - 29)), EFAULT);
  end[-1] = 'a';
  CHECK_FAILS(stat(end - 1, &status), EFAULT);
  CHECK_FAILS(link("a", end), EFAULT);
  CHECK(holds("a", ""));
}

// The root holds inside/file, and links that would lead out of it on the host.
CASE(confinement) {
  CHECK(holds("../../inside/file", "in") && holds("/absolute/file", "in") && holds("up/inside/file", "in"));
  const char* const outside[] = {"../secret", "/inside/../../secret", "up/secret",
                                 "leak",      "relative_leak",        "loop"};
  for (const char* path : outside) {
    CHECK_FAILS(open(path, O_RDONLY), ENOENT);
    // A symbolic link itself may get a second name, which leads no further than the first.
    link(path, "stolen");
    CHECK_FAILS(open("stolen", O_RDONLY), ENOENT);
    unlink("stolen");
  }
  CHECK_FAILS(open("fifo", O_RDONLY), ENXIO);
  CHECK(chdir("up/..") == 0 && creat("../made", 0666) == 3 && creat("dangling", 0666) == 4);
  CHECK(unlink("leak") == 0);
  CHECK_FAILS(rmdir("/"), EBUSY);
  CHECK(creat("/tmp/a", 0666) == 5 && creat("/usr/tmp/b", 0666) == 6 &&
        holds("/tmp/../usr/tmp/../../tmp/a", ""));
}

CASE(unknown_calls) {
  const unsigned numbers[] = {99, 99, 0x2528, 0x4028};
  for (const unsigned number : numbers) CHECK_FAILS(syscall(number, ""), EINVAL);
}
