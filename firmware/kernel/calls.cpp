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

// How each argument is passed, a byte each from the lowest.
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
[[gnu::always_inline]] inline bool decode() {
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

// The personality needs one of these to have the call; 0 if every one has it.
consteval uint16_t traits_needed(CallNumber number) {
  constexpr uint16_t kUtek = sys::traits(sys::Trait::kHasResourceLimits);
  constexpr uint16_t kMoss = sys::traits(sys::Trait::kMapsPhysical);
  if (number == CallNumber::kGetrlimit || number == CallNumber::kSetrlimit) return kUtek;
  if (number == CallNumber::kMmap || number == CallNumber::kMunmap) return kMoss;
  return number == CallNumber::kGetpagesize ? kUtek | kMoss : 0;
}

template <CallNumber kNumber, calls::Handler* kHandler>
[[gnu::always_inline]] inline Error decode_and_handle() {
  if constexpr (kHandler == calls::kNotServed) {
    return unknown_call();
  } else {
    constexpr uint16_t kTraits = traits_needed(kNumber);
    if (kTraits != 0 && !sys::has(static_cast<sys::Trait>(kTraits))) return unknown_call();
    if constexpr (constexpr Shape kShape = shape_of(kNumber); kShape != 0) {
      if (!decode<kShape>()) return Error::kFault;
    }
    return kHandler(present_call);
  }
}

// A function for each call, so that traces and profiles show its name.
namespace serve {
#define SEG286_SERVER(enumerator, name, number, arguments, result) \
  Error name() { return decode_and_handle<CallNumber::enumerator, calls::name>(); }
SEG286_SYSTEM_CALLS(SEG286_SERVER)
#undef SEG286_SERVER
}  // namespace serve

using Server = Error();

struct Entry {
  CallNumber number;
  Server* server;
};

constexpr Entry kEntries[] = {
#define SEG286_ENTRY(enumerator, name, number, arguments, result) {CallNumber::enumerator, serve::name},
    SEG286_SYSTEM_CALLS(SEG286_ENTRY)
#undef SEG286_ENTRY
};

template <uint16_t kCount>
struct Servers {
  Server* of[kCount];
};

// Those of the calls with this AL, by AH.
template <uint16_t kLow, CallNumber kLast>
[[gnu::always_inline]] inline Error serve_family() {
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

Error serve_cxenix() { return serve_family<sys::kCxenix, CallNumber::kGetcounter>(); }
Error serve_utssys() { return serve_family<sys::kUtssys, CallNumber::kUstat>(); }

constexpr auto kByNumber = [] {
  Servers<sys::kListForm> servers{};
  for (Server*& server : servers.of) server = unknown_call;
  for (const auto& [number, server] : kEntries) servers.of[static_cast<uint8_t>(number)] = server;
  servers.of[sys::kCxenix] = serve_cxenix;
  servers.of[sys::kUtssys] = serve_utssys;
  return servers;
}();

// Says whether it must wait.
[[gnu::always_inline]] inline bool make_call() {
  const Frame& frame = user_frame;
  present_call.far_pointers = current->image->large_data || (frame.ax & sys::kListForm) != 0;
  present_call.reply = {0, frame.dx};
  const Error error = kByNumber.of[frame.ax & (sys::kListForm - 1U)]();
  if (error < Error::kNoAnswer) answer(user_frame, error, present_call.reply);
  return error == Error::kMustWait;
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

void make_call_again() { current->in_call = make_call(); }

void interrupt_call() {
  if (current->opening != 0) close_descriptor(current->opening - 1);
  current->opening = 0;
  current->in_call = false;
  answer(user_frame, Error::kInterrupted, {});
}

// Serves the call that has just entered the kernel. Afterwards user_frame is ready for ring 3.
extern "C" void serve_call() {
  if (coprocessor::owner == current) [[unlikely]] {
    coprocessor::finish();
  }
  if (make_call()) current->in_call = true;
  if (needs_attention) resume();
}

}  // namespace seg286::kernel
