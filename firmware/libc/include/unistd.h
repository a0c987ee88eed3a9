/* SPDX-License-Identifier: MIT
 * System calls on files and processes, and the break. */
#ifndef SEG286_UNISTD_H
#define SEG286_UNISTD_H

#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2

#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4

__BEGIN_DECLS

extern char** environ;

/* sbrk gives the start of the new bytes; for an increment of 0 or less, the break as it was. */
char* sbrk(int increment);
int brk(const void* address);
/* Under utek, moss and moss-dpmi. */
int getpagesize(void);

ssize_t read(int descriptor, void* buffer, size_t bytes);
ssize_t write(int descriptor, const void* buffer, size_t bytes);
int close(int descriptor);
off_t lseek(int descriptor, off_t offset, int whence);
int dup(int descriptor);
int dup2(int descriptor, int copy);
int pipe(int descriptors[2]);
int isatty(int descriptor);
int ioctl(int descriptor, int request, ...);
char* ttyname(int descriptor);
off_t tell(int descriptor);
int rdchk(int descriptor);
int chsize(int descriptor, long size);
void sync(void);

int link(const char* from, const char* to);
int unlink(const char* path);
int access(const char* path, int mode);
int chdir(const char* path);
int rmdir(const char* path);
int chroot(const char* path);
int chown(const char* path, uid_t user, gid_t group);
char* getcwd(char* path, size_t size);

pid_t fork(void);
int execve(const char* path, char* const* arguments, char* const* environment);
int execv(const char* path, char* const* arguments);
int execvp(const char* name, char* const* arguments);
int execl(const char* path, const char* first, ...);
int execle(const char* path, const char* first, ...);
int execlp(const char* name, const char* first, ...);
__NORETURN void _exit(int status);
int pause(void);
unsigned alarm(unsigned seconds);
unsigned sleep(unsigned seconds);
long nap(long milliseconds);
int nice(int increment);
pid_t getpgrp(void);
pid_t setpgrp(void);
pid_t getpid(void);
pid_t getppid(void);
uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);
int setuid(uid_t user);
int setgid(gid_t group);
char* getlogin(void);
char* getpass(const char* prompt);

/* Xenix's semaphores, which have names in the file system. */
int creatsem(const char* path, int mode);
int opensem(const char* path);
int sigsem(int semaphore);
int waitsem(int semaphore);
int nbwaitsem(int semaphore);

void swab(const void* from, void* to, ssize_t bytes);
int getopt(int count, char* const* words, const char* letters);
extern char* optarg;
extern int optind, opterr, optopt;

__END_DECLS

#endif
