// SPDX-License-Identifier: MIT
// The Xenix 286 call convention. The code that gathers a call's arguments is generated from
// syscalls/table.hpp.
#include "firmware/kernel/calls.hpp"

#include "firmware/kernel/console.hpp"
#include "firmware/kernel/coprocessor.hpp"
#include "firmware/kernel/files.hpp"
#include "firmware/kernel/scheduler.hpp"
#include "syscalls/policy.hpp"
#include "syscalls/table.hpp"

namespace seg286::kernel {
namespace {

using sys::CallNumber;

Call present_call;

// Names each unknown call the first time that it is made.
[[gnu::noinline]] Error unknown_call() {
  static uint8_t named[3][32];
  const uint16_t low = user_frame.ax & (sys::kListForm - 1U);
  const uint16_t family = low == sys::kCxenix ? 1 : low == sys::kUtssys ? 2 : 0;
  const uint16_t member = family == 0 ? low : user_frame.ax >> 8U;
  static constexpr const char* kMessages[] = {"unknown system call %u",
                                              "unknown system call 40 (cxenix), function %u",
                                              "unknown system call 57 (utssys), function %u"};
  const uint8_t bit = 1U << member % 8;
  if ((named[family][member / 8] & bit) == 0) say(kMessages[family], member);
  named[family][member / 8] |= bit;
  return Error::kInvalid;
}

// How each argument is passed, a byte each from the lowest. Calls that agree in this share their decoder.
using Shape = uint32_t;

consteval Shape shape_of(CallNumber number) {
  Shape shape = 0;
  const char* const letters = sys::find_signature(number)->arguments;
  for (int index = 0; letters[index] != '\0'; ++index) {
    shape |= Shape{static_cast<uint8_t>(sys::passing_of(letters[index]))} << (8 * index);
  }
  return shape;
}

// Of the argument that comes first in `shape`.
[[gnu::always_inline]] inline bool has_two_words(Shape shape, bool list) {
  const auto passing = static_cast<char>(shape);
  return passing == 'l' || (passing == 'f' ? current->large_text : list && passing != 'w');
}

template <Shape kShape>
[[gnu::always_inline]] inline uint16_t listed_bytes() {
  if constexpr (kShape == 0) {
    return 0;
  } else {
    return (has_two_words(kShape, true) ? 4 : 2) + listed_bytes<(kShape >> 8U)>();
  }
}

// Both conventions give the words in the same order. They differ in how many a pointer has.
template <Shape kShape, bool kList, class Words>
[[gnu::always_inline]] inline void take_arguments(Argument* argument, Words words) {
  if constexpr (kShape != 0) {
    constexpr auto kPassing = static_cast<char>(kShape);
    const bool wide = has_two_words(kShape, kList);
    argument->word = words[0];
    if (wide) {
      argument->high = words[1];
    } else if (kPassing == 'p') {
      argument->high = sys::selector_of(current->image->near);
    } else if (kPassing != 'w') {
      argument->high = kPassing == 's' ? argument->word : 0;
    }
    take_arguments<(kShape >> 8U), kList>(argument + 1, words + (wide ? 2 : 1));
  }
}

// False if the list does not lie in the stack segment.
template <Shape kShape>
[[gnu::noinline]] bool decode() {
  const Frame& frame = user_frame;
  if (!present_call.far_pointers) {
    const uint16_t words[] = {frame.bx, frame.cx, frame.si, frame.di};
    take_arguments<kShape, false>(present_call.argument, &words[0]);
    return true;
  }
  uint16_t limit = 0;
  asm volatile("lsl %0, %1" : "=r"(limit) : "r"(frame.ss));
  if (frame.bx > limit || static_cast<uint16_t>(limit - frame.bx) < listed_bytes<kShape>() - 1) return false;
  take_arguments<kShape, true>(present_call.argument, far_ptr<const uint16_t>(frame.ss, frame.bx));
  return true;
}

// With `kTraits`, the personality needs one of them to have the call.
template <CallNumber kNumber, calls::Handler* kHandler, uint16_t kTraits>
Error serve() {
  if (kTraits != 0 && !sys::has(static_cast<sys::Trait>(kTraits))) return unknown_call();
  if constexpr (constexpr Shape kShape = shape_of(kNumber); kShape != 0) {
    if (!decode<kShape>()) return Error::kFault;
  }
  return kHandler(present_call);
}

using Server = Error();

struct Entry {
  CallNumber number;
  Server* server;
};

template <CallNumber kNumber, calls::Handler* kHandler, uint16_t kTraits = 0>
constexpr Entry kServe{kNumber, serve<kNumber, kHandler, kTraits>};

constexpr uint16_t kUtek = sys::traits(sys::Trait::kHasResourceLimits);
constexpr uint16_t kMoss = sys::traits(sys::Trait::kMapsPhysical);

using enum CallNumber;

constexpr Entry kEntries[] = {
    kServe<kExit, calls::exit>,
    kServe<kFork, calls::fork>,
    kServe<kRead, calls::read>,
    kServe<kWrite, calls::write>,
    kServe<kOpen, calls::open>,
    kServe<kClose, calls::close>,
    kServe<kWait, calls::wait>,
    kServe<kCreat, calls::creat>,
    kServe<kLink, calls::link>,
    kServe<kUnlink, calls::unlink>,
    kServe<kExec, calls::exec>,
    kServe<kChdir, calls::chdir>,
    kServe<kTime, calls::time>,
    kServe<kMknod, calls::mknod>,
    kServe<kChmod, calls::chmod>,
    kServe<kChown, calls::chown>,
    kServe<kBrk, calls::brk>,
    kServe<kStat, calls::stat>,
    kServe<kLseek, calls::lseek>,
    kServe<kGetpid, calls::getpid>,
    kServe<kMount, calls::forbid>,
    kServe<kUmount, calls::forbid>,
    kServe<kSetuid, calls::setuid>,
    kServe<kGetuid, calls::getuid>,
    kServe<kStime, calls::stime>,
    kServe<kAlarm, calls::alarm>,
    kServe<kFstat, calls::fstat>,
    kServe<kPause, calls::pause>,
    kServe<kUtime, calls::utime>,
    kServe<kStty, calls::stty>,
    kServe<kGtty, calls::gtty>,
    kServe<kAccess, calls::access>,
    kServe<kNice, calls::nice>,
    kServe<kStatfs, calls::statfs>,
    kServe<kSync, calls::succeed>,
    kServe<kKill, calls::kill>,
    kServe<kFstatfs, calls::fstatfs>,
    kServe<kSetpgrp, calls::setpgrp>,
    kServe<kDup, calls::dup>,
    kServe<kPipe, calls::pipe>,
    kServe<kTimes, calls::times>,
    kServe<kPlock, calls::plock>,
    kServe<kSetgid, calls::setgid>,
    kServe<kGetgid, calls::getgid>,
    kServe<kSignal, calls::signal>,
    kServe<kAcct, calls::forbid>,
    kServe<kIoctl, calls::ioctl>,
    kServe<kUadmin, calls::forbid>,
    kServe<kExecve, calls::execve>,
    kServe<kUmask, calls::umask>,
    kServe<kChroot, calls::chroot>,
    kServe<kFcntl, calls::fcntl>,
    kServe<kUlimit, calls::ulimit>,
    kServe<kRmdir, calls::rmdir>,
    kServe<kMkdir, calls::mkdir>,
    kServe<kGetdents, calls::getdents>,
    kServe<kUname, calls::uname>,
    kServe<kUstat, calls::ustat>,
    kServe<kShutdown, calls::forbid>,
    kServe<kLocking, calls::locking>,
    kServe<kCreatsem, calls::creatsem>,
    kServe<kOpensem, calls::opensem>,
    kServe<kSigsem, calls::sigsem>,
    kServe<kWaitsem, calls::waitsem>,
    kServe<kNbwaitsem, calls::nbwaitsem>,
    kServe<kRdchk, calls::rdchk>,
    kServe<kStkgrow, calls::stkgrow>,
    kServe<kChsize, calls::chsize>,
    kServe<kFtime, calls::ftime>,
    kServe<kNap, calls::nap>,
    kServe<kSdget, calls::sdget>,
    kServe<kSdfree, calls::sdfree>,
    kServe<kSdenter, calls::sdenter>,
    kServe<kSdleave, calls::sdleave>,
    kServe<kSdgetv, calls::sdgetv>,
    kServe<kSdwaitv, calls::sdwaitv>,
    kServe<kBrkctl, calls::brkctl>,
    kServe<kNetwork, calls::succeed>,
    kServe<kGetrlimit, calls::getrlimit, kUtek>,
    kServe<kSetrlimit, calls::setrlimit, kUtek>,
    kServe<kGetpagesize, calls::getpagesize, kUtek | kMoss>,
    kServe<kMmap, calls::mmap, kMoss>,
    kServe<kMunmap, calls::munmap, kMoss>,
};

template <uint16_t kCount>
struct Servers {
  Server* of[kCount];
};

// Those of the calls with this AL, by AH.
template <uint16_t kLow, CallNumber kLast>
Error serve_family() {
  constexpr uint16_t kCount = (static_cast<uint16_t>(kLast) >> 8U) + 1;
  static constexpr auto kFamily = [] {
    Servers<kCount> servers{};
    for (Server*& server : servers.of) server = unknown_call;
    for (const auto& [number, server] : kEntries) {
      if (static_cast<uint8_t>(number) == kLow) servers.of[static_cast<uint16_t>(number) >> 8U] = server;
    }
    return servers;
  }();
  const uint16_t function = user_frame.ax >> 8U;
  return function < kCount ? kFamily.of[function]() : unknown_call();
}

constexpr auto kByNumber = [] {
  Servers<sys::kListForm> servers{};
  for (Server*& server : servers.of) server = unknown_call;
  for (const auto& [number, server] : kEntries) servers.of[static_cast<uint8_t>(number)] = server;
  servers.of[sys::kCxenix] = serve_family<sys::kCxenix, kMunmap>;
  servers.of[sys::kUtssys] = serve_family<sys::kUtssys, kUstat>;
  return servers;
}();

[[gnu::always_inline]] inline void make_call() {
  const Frame& frame = user_frame;
  present_call.far_pointers = current->image->large_data || (frame.ax & sys::kListForm) != 0;
  present_call.reply = {0, frame.dx};
  const Error error = kByNumber.of[frame.ax & (sys::kListForm - 1U)]();
  current->in_call = false;
  if (error < Error::kNoAnswer) return answer(user_frame, error, present_call.reply);
  current->in_call = error == Error::kMustWait;
}

}  // namespace

[[gnu::always_inline]] void answer(Frame& frame, Error error, const sys::Reply& reply) {
  frame.flags = (frame.flags & kProgramFlags & ~kCarryFlag) | kFixedFlags | kZeroFlag;
  if (failed(error)) {
    frame.flags |= kCarryFlag;
    frame.ax = static_cast<uint16_t>(error);
  } else {
    frame.ax = reply.first;
    frame.bx = frame.dx = reply.second;
  }
}

void make_call_again() { make_call(); }

void interrupt_call() {
  if (current->opening != 0) close_descriptor(current->opening - 1);
  current->opening = 0;
  current->in_call = false;
  answer(user_frame, Error::kInterrupted, {});
}

// Serves the call that has just entered the kernel. Afterwards user_frame is ready for ring 3.
extern "C" void serve_call() {
  if (coprocessor::owner == current) coprocessor::finish();
  make_call();
  if (needs_attention) resume();
}

}  // namespace seg286::kernel
