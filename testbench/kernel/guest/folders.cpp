// SPDX-License-Identifier: MIT
// Folders, devices, FIFOs, locks and what else a file may be told.
#include <fcntl.h>
#include <signal.h>
#include <sys/dir.h>
#include <sys/locking.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <ustat.h>
#include <utime.h>

#include "testbench/kernel/guest/cases.hpp"

namespace {

struct stat status_at(const char* path) {
  struct stat status{};
  CHECK(stat(path, &status) == 0);
  return status;
}

bool is_next(int folder, const char* name, const char* path) {
  direct entry{};
  return read(folder, &entry, sizeof entry) == sizeof entry && strncmp(entry.d_name, name, DIRSIZ) == 0 &&
         entry.d_ino == status_at(path).st_ino;
}

void touch(const char* path) { CHECK(close(creat(path, 0666)) == 0); }

}  // namespace

CASE(reading_folders) {
  CHECK(mkdir("d", 0777) == 0 && chdir("d") == 0);
  touch("fourteen_bytes");
  touch("b");
  CHECK(status_at(".").st_size == 4 * 16 && open(".", O_RDONLY) == 3);
  CHECK(is_next(3, ".", "/d") && is_next(3, "..", "/") && is_next(3, "b", "b"));
  // Entries keep their places while files go.
  CHECK(unlink("b") == 0 && is_next(3, "fourteen_bytes", "fourteen_bytes") && read(3, &errno, 2) == 0);

  struct [[gnu::packed]] {
    long inode, offset;
    int length;
    char name[16];
  } record{};
  CHECK(lseek(3, 0, SEEK_SET) == 0 && syscall(81, "wpw", 3, &record, 12) == 12 &&
        strcmp(record.name, ".") == 0);
  CHECK_FAILS(syscall(81, "wpw", 3, &record, 12), EINVAL);
  CHECK(lseek(3, 32, SEEK_SET) == 32 && syscall(81, "wpw", 3, &record, 26) == 26 && record.offset == 32);
  CHECK(record.inode == status_at(record.name).st_ino && syscall(81, "wpw", 3, &record, 26) == 0);
  CHECK_FAILS(syscall(81, "wpw", open("fourteen_bytes", O_RDONLY), &record, 26), ENOTDIR);
}

// The steps of Xenix's mkdir, mv and rmdir.
CASE(linking_folders) {
  CHECK(mknod("a", S_IFDIR | 0777, 0) == 0 && link("a", "a/.") == 0 && link(".", "a/..") == 0);
  CHECK_FAILS(link("a", "a/."), EEXIST);
  CHECK_FAILS(unlink("a"), EISDIR);
  CHECK(mkdir("b", 0777) == 0 && chdir("a") == 0);
  touch("file");
  const ino_t number = status_at(".").st_ino;
  CHECK(link("/a", "/b/c") == 0 && status_at("/b/c").st_ino == number && unlink("/a") == 0);
  CHECK(unlink("/b/c/..") == 0 && link("/b", "/b/c/..") == 0 && access("/a", F_OK) == -1);
  CHECK(status_at("../c").st_ino == number && access("file", F_OK) == 0);
  CHECK_FAILS(link("/b", "/b/c/inside"), EPERM);
  CHECK_FAILS(unlink("/b/c/."), EISDIR);
  CHECK(unlink("file") == 0 && unlink("/b/c/..") == 0 && unlink("/b/c/.") == 0 && unlink("/b/c") == 0);
  CHECK(chdir("..") == 0 && rmdir("/b") == 0);
}

CASE(devices_and_owners) {
  char byte = 0;
  CHECK(creat("/dev/null", 0666) == 3 && write(3, "abc", 3) == 3 &&
        read(open("/dev/null", O_RDONLY), &byte, 1) == 0);
  CHECK(S_ISCHR(status_at("/dev/null").st_mode) && !isatty(3));
  CHECK_FAILS(open("/dev/tty", O_RDWR), ENXIO);
  CHECK_FAILS(unlink("/dev/null"), EPERM);
  CHECK_FAILS(mknod("disk", S_IFBLK | 0666, 0x0800), EPERM);
  CHECK_FAILS(mknod("memory", S_IFCHR | 0666, 0x0101), EPERM);
  touch("given");
  const utimbuf times{500000000, 600000000};
  CHECK(chown("given", 7, 8) == 0 && chmod("given", 06755) == 0 && utime("given", &times) == 0);
  const struct stat given = status_at("given");
  CHECK(given.st_uid == 7 && given.st_gid == 8 && given.st_mode == (S_IFREG | 06755));
  CHECK(given.st_atime == times.actime && given.st_mtime == times.modtime);
  CHECK(utime("given", nullptr) == 0);
  const time_t first = status_at("given").st_mtime;
  CHECK(first > times.modtime && nap(150000) > 0 && close(creat("given", 0)) == 0);
  CHECK(status_at("given").st_mtime > first + 100);
}

CASE(changing_root) {
  CHECK(mkdir("jail", 0777) == 0);
  touch("jail/inside");
  CHECK(status_of(spawn([] {
          CHECK(chroot("jail") == 0 && chdir("/..") == 0 && access("../inside", F_OK) == 0);
          CHECK(open("/", O_RDONLY) == 3 && is_next(3, ".", "/") && is_next(3, "..", "/"));
        })) == 0);
  CHECK_FAILS(access("/inside", F_OK), ENOENT);
}

CASE(fifos) {
  char text[4] = {};
  CHECK(mknod("fifo", S_IFIFO | 0666, 0) == 0 && S_ISFIFO(status_at("fifo").st_mode));
  CHECK_FAILS(open("fifo", O_WRONLY | O_NDELAY), ENXIO);
  signal(SIGALRM, [](int /*number*/) {});
  alarm(1);
  CHECK_FAILS(open("fifo", O_RDONLY), EINTR);
  const pid_t writer = spawn([] { CHECK(write(open("fifo", O_WRONLY), "abc", 3) == 3); });
  CHECK(open("fifo", O_RDONLY) == 3 && read(3, text, 4) == 3 && read(3, text, 4) == 0 &&
        strcmp(text, "abc") == 0);
  CHECK(status_of(writer) == 0);
}

CASE(more_on_descriptors) {
  int ends[2];
  CHECK(pipe(ends) == 0 && rdchk(3) == 0 && write(4, "x", 1) == 1 && rdchk(3) == 1);
  CHECK_FAILS(rdchk(4), EBADF);
  CHECK(open("a", O_RDWR | O_CREAT, 0666) == 5 && dup2(5, 4) == 4 && dup2(4, 4) == 4 && dup2(5, 59) == 59);
  CHECK(read(3, ends, 2) == 1 && rdchk(3) == 1 && read(3, ends, 2) == 0);
  CHECK_FAILS(syscall(41, "ww", 0x45, 60), EBADF);
  CHECK(chsize(4, 70000) == 0 && lseek(59, 0, SEEK_END) == 70000 && chsize(5, 3) == 0 &&
        status_at("a").st_size == 3);
  CHECK_FAILS(chsize(4, -1), EINVAL);
  CHECK_FAILS(chsize(4, 0x7FFFFFFF), EFBIG);
  CHECK(ioctl(3, 0x6601, nullptr) == 0 && fcntl(3, F_GETFD) == 1 && ioctl(3, 0x6602, nullptr) == 0 &&
        fcntl(3, F_GETFD) == 0);

  utsname names{};
  struct ustat room{};
  CHECK(uname(&names) == 0 && strcmp(names.sysname, "XENIX") == 0 && strcmp(names.machine, "i80286") == 0);
  CHECK(names.sysoem == 3000 && ustat(status_at("a").st_dev, &room) == 0 && room.f_tfree > 0);
  CHECK_FAILS(ustat(77, &room), EINVAL);
}

CASE(locks) {
  CHECK(open("a", O_RDWR | O_CREAT, 0666) == 3 && write(3, "0123456789", 10) == 10);
  CHECK(lseek(3, 2, SEEK_SET) == 2 && locking(3, LK_LOCK, 6) == 0 && locking(3, LK_UNLCK, 2) == 0);
  const pid_t child = spawn([] {
    char byte = 0;
    const int own = open("a", O_RDWR);
    CHECK(locking(own, LK_NBLCK, 4) == 0);
    CHECK_FAILS(locking(own, LK_NBRLCK, 5), EACCES);
    struct {
      int type, whence;
      long start, length;
      int process, system;
    } record{LK_LOCK, SEEK_SET, 0, 0, 0, 0};
    CHECK(syscall(62, "wwp", own, 5, &record) == 0);
    CHECK(record.start == 4 && record.length == 4 && record.process == getppid());
    CHECK(lseek(own, 4, SEEK_SET) == 4 && read(own, &byte, 1) == 1 && byte == 'x');
  });
  CHECK(nap(200) > 0 && lseek(3, 4, SEEK_SET) == 4 && write(3, "x", 1) == 1 && close(3) == 0 &&
        status_of(child) == 0);
}

CASE(semaphores) {
  CHECK_FAILS(opensem("s"), ENOENT);
  CHECK(creatsem("s", 0666) == 3 && waitsem(3) == 0);
  CHECK_FAILS(creatsem("./s", 0666), EEXIST);
  CHECK_FAILS(waitsem(1), ENOTNAM);
  const pid_t child = spawn([] {
    CHECK(opensem("/s") == 4);
    CHECK_FAILS(nbwaitsem(4), ENAVAIL);
    CHECK_FAILS(sigsem(4), ENAVAIL);
    CHECK(waitsem(4) == 0 && access("turn", F_OK) == 0);
  });
  CHECK(nap(200) > 0);
  touch("turn");
  // The child ends while it holds the semaphore.
  CHECK(sigsem(3) == 0 && status_of(child) == 0 && nbwaitsem(3) == 0 && close(3) == 0);
  CHECK_FAILS(opensem("s"), ENOENT);
}
