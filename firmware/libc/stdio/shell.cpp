// SPDX-License-Identifier: MIT
// Commands for the root's /bin/sh: system, popen and pclose.
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>

#include "firmware/libc/internal.hpp"
#include "firmware/libc/stdio/open.hpp"
#include "firmware/libc/stdio/stream.hpp"

using libc::call;

namespace {

constexpr char kShell[] = "/bin/sh";

// Of each stream from popen, by descriptor. Xenix cannot wait for one child alone, so a status may come
// early.
struct Child {
  pid_t process;
  int status;
  bool ended;
};
Child piped_children[FOPEN_MAX];

[[noreturn]] void become_shell(const char* command) {
  const char* const words[] = {"sh", "-c", command, nullptr};
  libc::execute(kShell, const_cast<char* const*>(words), environ);
  _Exit(127);
}

int await(Child& child) {
  const sighandler_t on_interrupt = signal(SIGINT, SIG_IGN);
  const sighandler_t on_quit = signal(SIGQUIT, SIG_IGN);
  while (!child.ended) {
    const long result = libc::call_long<libc::kWait>();
    if (result == -1 && errno == EINTR) continue;
    const Child ended{static_cast<pid_t>(result), libc::second_word(result), true};
    if (result == -1 || ended.process == child.process) child = ended;
    for (Child& other : piped_children) {
      if (other.process == ended.process) other = ended;
    }
  }
  signal(SIGINT, on_interrupt);
  signal(SIGQUIT, on_quit);
  return child.status;
}

}  // namespace

int system(const char* command) {
  if (command == nullptr) return call<libc::kAccess>(kShell, 1) == 0 ? 1 : 0;
  Child child{libc::fork_process(), 0, false};
  if (child.process == 0) become_shell(command);
  return child.process == -1 ? -1 : await(child);
}

FILE* popen(const char* command, const char* mode) {
  const long ends = libc::call_long<libc::kPipe>();
  if (ends == -1) return nullptr;
  const bool reads = *mode == 'r';
  const int ours = reads ? static_cast<int>(ends) : libc::second_word(ends);
  const int theirs = reads ? libc::second_word(ends) : static_cast<int>(ends);
  call<libc::kFcntl>(ours, F_SETFD, FD_CLOEXEC);
  FILE* const stream = libc::stream_on(ours, mode);
  const pid_t process = stream == nullptr ? -1 : libc::fork_process();
  if (process == 0) {
    const int standard = reads ? 1 : 0;
    if (libc::duplicate_to(theirs, standard) != theirs) call<libc::kClose>(theirs);
    become_shell(command);
  }
  call<libc::kClose>(theirs);
  if (process == -1) {
    stream == nullptr ? call<libc::kClose>(ours) : fclose(stream);
    return nullptr;
  }
  piped_children[ours] = {process, 0, false};
  return stream;
}

int pclose(FILE* stream) {
  if (stream->descriptor < 0 || piped_children[stream->descriptor].process == 0) return -1;
  Child& child = piped_children[stream->descriptor];
  fclose(stream);
  const int status = await(child);
  child = {};
  return status;
}
