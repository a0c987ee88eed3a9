// SPDX-License-Identifier: MIT
// The system calls on processes and time.
#include <signal.h>
#include <stdlib.h>
#include <sys/timeb.h>
#include <sys/times.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "firmware/libc/internal.hpp"

using libc::call;
using libc::call_long;

pid_t libc::fork_process() {
  const long result = call_long<kFork>();
  return second_word(result) == 0 ? 0 : static_cast<pid_t>(result);
}

pid_t fork() { return libc::fork_process(); }
void _exit(int status) { _Exit(status); }

pid_t wait(int* status) {
  const long result = call_long<libc::kWait>();
  if (result != -1 && status != nullptr) *status = libc::second_word(result);
  return static_cast<pid_t>(result);
}

pid_t getpid() { return call<libc::kGetpid>(); }
pid_t getppid() { return libc::second_word(call_long<libc::kGetpid>()); }
pid_t getpgrp() { return call<libc::kSetpgrp>(0); }
pid_t setpgrp() { return call<libc::kSetpgrp>(1); }
uid_t getuid() { return call<libc::kGetuid>(); }
uid_t geteuid() { return libc::second_word(call_long<libc::kGetuid>()); }
gid_t getgid() { return call<libc::kGetgid>(); }
gid_t getegid() { return libc::second_word(call_long<libc::kGetgid>()); }
int setuid(uid_t user) { return call<libc::kSetuid>(user); }
int setgid(gid_t group) { return call<libc::kSetgid>(group); }
int nice(int increment) { return call<libc::kNice>(increment); }
int uname(utsname* names) { return call<libc::kUname>(names); }

int kill(pid_t process, int number) { return call<libc::kKill>(process, number); }
int raise(int number) { return call<libc::kKill>(call<libc::kGetpid>(), number); }
int pause() { return call<libc::kPause>(); }
unsigned alarm(unsigned seconds) { return call<libc::kAlarm>(seconds); }
long nap(long milliseconds) { return call_long<libc::kNap>(milliseconds); }

// By nap, which leaves the program's alarm and its handler alone, but takes only short times.
unsigned sleep(unsigned seconds) {
  constexpr unsigned kLongestNap = 30;
  while (seconds != 0) {
    const unsigned part = seconds < kLongestNap ? seconds : kLongestNap;
    const time_t start = call_long<libc::kTime>();
    if (call_long<libc::kNap>(part * 1000L) == -1) {
      const time_t slept = call_long<libc::kTime>() - start;
      return slept < seconds ? seconds - slept : 0;
    }
    seconds -= part;
  }
  return 0;
}

time_t time(time_t* copy) {
  const time_t now = call_long<libc::kTime>();
  if (copy != nullptr) *copy = now;
  return now;
}

int stime(const time_t* now) { return call<libc::kStime>(*now); }
int ftime(timeb* now) { return call<libc::kFtime>(now); }
clock_t times(tms* used) { return call_long<libc::kTimes>(used); }

clock_t clock() {
  tms used;
  call<libc::kTimes>(&used);
  return static_cast<clock_t>(static_cast<unsigned long>(used.tms_utime + used.tms_stime) *
                              (CLOCKS_PER_SEC / HZ));
}
