// SPDX-License-Identifier: MIT
// Signal handlers. The kernel knows only __signal_entry; the program's functions are kept here.
#include <errno.h>
#include <signal.h>

#include "firmware/libc/floats/hooks.hpp"
#include "firmware/libc/internal.hpp"

extern "C" void __signal_entry(int);

namespace {

// The high byte of the signal's number.
enum Form : unsigned {
  kOnce = 0,
  kLasting = 0x100,
  kHold = 0x200,
  kRelease = 0x400,
  kIgnore = 0x800,
  kAwait = 0x1000
};

sighandler_t handlers[NSIG];

bool is_signal(int number) {
  if (number > 0 && number < NSIG) return true;
  errno = EINVAL;
  return false;
}

sighandler_t set_disposition(Form form, int number, sighandler_t handler) {
  if (!is_signal(number)) return SIG_ERR;
  const sighandler_t old_handler = handlers[number];
  const bool catches = handler != SIG_DFL && handler != SIG_IGN && handler != SIG_HOLD;
  if (catches) handlers[number] = handler;
  const long old = libc::call_long<libc::kSignal>(form | number, catches ? __signal_entry : handler);
  if (old == -1) return SIG_ERR;
  const uintptr_t offset = FAR_OFFSET(old);
  return offset <= 2 ? reinterpret_cast<sighandler_t>(offset) : old_handler;
}

int request(Form form, int number) {
  return is_signal(number) && libc::call_long<libc::kSignal>(form | number, SIG_DFL) != -1 ? 0 : -1;
}

}  // namespace

extern "C" void __deliver_signal(int number) {
  if (__call_keeping_floats != nullptr) return __call_keeping_floats(handlers[number], number);
  handlers[number](number);
}

sighandler_t signal(int number, sighandler_t handler) { return set_disposition(kOnce, number, handler); }
sighandler_t sigset(int number, sighandler_t handler) { return set_disposition(kLasting, number, handler); }
int sighold(int number) { return request(kHold, number); }
int sigrelse(int number) { return request(kRelease, number); }
int sigignore(int number) { return request(kIgnore, number); }
int sigpause(int number) { return request(kAwait, number); }
