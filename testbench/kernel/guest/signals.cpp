// SPDX-License-Identifier: MIT
// Handlers, interrupted calls, alarms and preemption.
#include <signal.h>
#include <sys/brk.h>
#include <sys/sd.h>
#include <sys/syscall.h>
#include <sys/times.h>
#include <time.h>

#include "testbench/kernel/guest/cases.hpp"

namespace {

volatile int times_caught;
volatile int last_caught;

void note(int number) {
  times_caught = times_caught + 1;
  last_caught = number;
}

void grow_heap(int number) {
  note(number);
  sbrk(1);
}

// Sends its own signal again while that is held.
void repeat_once(int number) {
  note(number);
  if (times_caught == 1) CHECK(raise(number) == 0 && times_caught == 1);
}

template <class Call>
void expect_interrupted(Call call) {
  times_caught = 0;
  signal(SIGALRM, note);
  alarm(1);
  CHECK_FAILS(call(), EINTR);
  CHECK(times_caught == 1 && last_caught == SIGALRM);
}

}  // namespace

CASE(handlers) {
  CHECK(signal(SIGUSR1, note) == SIG_DFL && raise(SIGUSR1) == 0 && times_caught == 1 &&
        last_caught == SIGUSR1);
  CHECK(signal(SIGUSR1, SIG_DFL) == SIG_DFL);
  CHECK(signal(SIGPWR, note) == SIG_DFL && raise(SIGPWR) == 0 && raise(SIGPWR) == 0 && times_caught == 3);

  // Two come at once to a process that makes no call.
  signal(SIGUSR1, note);
  signal(SIGUSR2, note);
  const pid_t child = spawn([] {
    while (times_caught != 5) {
    }
  });
  CHECK(kill(child, SIGUSR2) == 0 && kill(child, SIGUSR1) == 0 && status_of(child) == 0);
}

CASE(held_signals) {
  CHECK(sigset(SIGUSR1, repeat_once) == SIG_DFL && raise(SIGUSR1) == 0 && times_caught == 2);
  CHECK(sighold(SIGUSR1) == 0 && raise(SIGUSR1) == 0 && times_caught == 2);
  CHECK(sigrelse(SIGUSR1) == 0 && times_caught == 3);
  CHECK(sigset(SIGUSR1, SIG_HOLD) == repeat_once && raise(SIGUSR1) == 0);
  CHECK_FAILS(sigpause(SIGUSR1), EINTR);
  CHECK(times_caught == 4);
  // Setting a disposition discards what is pending.
  CHECK(sighold(SIGUSR1) == 0 && raise(SIGUSR1) == 0 && signal(SIGUSR1, note) != SIG_ERR);
  CHECK(sigrelse(SIGUSR1) == 0 && times_caught == 4);
  CHECK(sigignore(SIGUSR1) == 0 && raise(SIGUSR1) == 0 && times_caught == 4);
}

CASE(interrupted_calls) {
  static int ends[2];
  CHECK(pipe(ends) == 0);
  const pid_t child = spawn([] { pause(); });
  const far_ptr<char> area(sdget("/area", SD_CREAT | SD_WRITE, 10, 0600));
  expect_interrupted([] { return pause(); });
  expect_interrupted([] { return read(ends[0], ends, 1); });
  expect_interrupted([] { return wait(nullptr); });
  expect_interrupted([] { return nap(5000); });
  expect_interrupted([&] { return sdwaitv(area, 0); });
  CHECK(kill(child, SIGKILL) == 0 && status_of(child) == SIGKILL);
}

CASE(silent_input_is_interrupted) {
  expect_interrupted([] { return read(0, &errno, 1); });
}

CASE(death_of_a_child) {
  signal(SIGCLD, note);
  pid_t child = spawn([] {});
  CHECK_FAILS(pause(), EINTR);
  CHECK(last_caught == SIGCLD && times_caught == 1);
  // A zombie is reported to each new handler, and freed by ignoring it.
  CHECK(signal(SIGCLD, note) == SIG_DFL && times_caught == 2 && status_of(child) == 0);
  child = spawn([] {});
  CHECK(nap(100) >= 100 && kill(child, 0) == 0 && signal(SIGCLD, SIG_IGN) == SIG_DFL);
  CHECK_FAILS(kill(child, 0), ESRCH);
}

CASE(faults_restart) {
  volatile char* const end = sbrk(0);
  signal(SIGSEGV, grow_heap);
  *end = 42;
  CHECK(times_caught == 1 && last_caught == SIGSEGV && *end == 42);
  CHECK(status_of(spawn([&] { end[1] = 0; })) == SIGSEGV);
  signal(SIGSEGV, SIG_IGN);
  CHECK(status_of(spawn([&] { end[1] = 0; })) == SIGSEGV);
}

CASE(alarms_and_naps) {
  CHECK(alarm(100) == 0 && nap(2500) == 2500 && alarm(7) == 98);
  CHECK(status_of(spawn([] { CHECK(alarm(0) == 0); })) == 0);
  CHECK(alarm(0) == 7 && nap(19) == 0);
  CHECK_FAILS(nap(-20), EINVAL);
  // Further off than the timer can be set.
  CHECK(syscall(25, "l", 1000L) == 0 && time(nullptr) == 1000);
  CHECK(status_of(spawn([] {
          alarm(1000);
          pause();
        })) == SIGALRM);
  CHECK(time(nullptr) == 2000);
}

CASE(user_and_system_time) {
  tms before{};
  tms after{};
  times(&before);
  for (int round = 0; round < 20; ++round) brkctl(BR_FREESEG, 60000, brkctl(BR_NEWSEG, 60000));
  times(&after);
  CHECK(after.tms_stime - before.tms_stime >= 10 && after.tms_utime - before.tms_utime <= 2);
  CHECK(nap(1000) == 1000 && times(&before) != -1);
  CHECK(before.tms_stime + before.tms_utime - after.tms_stime - after.tms_utime <= 1);
}

CASE(process_groups) {
  CHECK(getpgrp() == getpid() && nice(5) == 5 && nice(100) == 19 && nice(-100) == -20);
  const pid_t leader = spawn([] {
    CHECK(setpgrp() == getpid());
    pause();
  });
  signal(SIGTERM, note);
  CHECK(nap(40) > 0 && kill(0, SIGTERM) == 0 && times_caught == 1);
  CHECK(kill(-leader, SIGHUP) == 0 && status_of(leader) == SIGHUP);
  CHECK_FAILS(kill(-leader, 0), ESRCH);
}

CASE(busy_while_reading) {
  const pid_t spinner = spawn([] {
    for (;;) times_caught = 0;
  });
  char byte = 0;
  CHECK(read(0, &byte, 1) == 1 && kill(spinner, SIGKILL) == 0);
}
