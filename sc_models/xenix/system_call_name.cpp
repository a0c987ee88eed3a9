// SPDX-License-Identifier: MIT
// The names of the Xenix system calls.
#include <fmt/core.h>

#include <array>

#include "sc_models/probes/probe.hpp"

namespace seg286 {
namespace {

// clang-format off
constexpr std::array<const char*, 88> kCallNames{
    "", "exit", "fork", "read", "write", "open", "close", "wait", "creat", "link",
    "unlink", "exec", "chdir", "time", "mknod", "chmod", "chown", "brk", "stat", "lseek",
    "getpid", "mount", "umount", "setuid", "getuid", "stime", "ptrace", "alarm", "fstat", "pause",
    "utime", "stty", "gtty", "access", "nice", "statfs", "sync", "kill", "fstatfs", "setpgrp",
    "", "dup", "pipe", "times", "profil", "plock", "setgid", "getgid", "signal", "",
    "", "acct", "", "", "ioctl", "uadmin", "", "utssys", "", "execve",
    "umask", "chroot", "fcntl", "ulimit", "", "", "", "", "", "",
    "", "", "", "", "", "", "", "", "", "rmdir",
    "mkdir", "getdents", "", "", "", "getmsg", "putmsg", "poll"};

// By AH, for call 40.
constexpr std::array<const char*, 37> kCxenixNames{
    "shutdown", "locking", "creatsem", "opensem", "sigsem", "waitsem", "nbwaitsem", "rdchk", "stkgrow", "",
    "chsize", "ftime", "nap", "sdget", "sdfree", "sdenter", "sdleave", "sdgetv", "sdwaitv", "brkctl",
    "", "", "msgctl", "msgget", "msgsnd", "msgrcv", "semctl", "semget", "semop", "shmctl",
    "shmget", "shmat", "proctl", "execseg", "unexecseg", "", "select"};
// clang-format on

// Ours, for the utek and moss personalities.
constexpr unsigned kFirstOwnFunction = 0x40;
constexpr std::array<const char*, 5> kOwnNames{"getrlimit", "setrlimit", "getpagesize", "mmap", "munmap"};

}  // namespace

std::string system_call_name(std::uint16_t number) {
  if ((number & 0xFFU) == 40) {
    const unsigned function = number >> 8U;
    if (function < kCxenixNames.size() && *kCxenixNames[function] != '\0') return kCxenixNames[function];
    if (function - kFirstOwnFunction < kOwnNames.size()) return kOwnNames[function - kFirstOwnFunction];
    return fmt::format("cxenix {}", function);
  }
  if (number < kCallNames.size() && *kCallNames[number] != '\0') return kCallNames[number];
  return fmt::format("call {}", number);
}

}  // namespace seg286
