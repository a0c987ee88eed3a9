// SPDX-License-Identifier: MIT
// Tells apart all that enters the kernel but through the call gate, and turns a fault into a signal.
#include "firmware/kernel/console.hpp"
#include "firmware/kernel/coprocessor.hpp"
#include "firmware/kernel/host.hpp"
#include "firmware/kernel/scheduler.hpp"
#include "firmware/kernel/signals.hpp"
#include "firmware/kernel/tables.hpp"
#include "firmware/kernel/user.hpp"
#include "syscalls/table.hpp"
#include "syscalls/timer_ports.hpp"

extern "C" void serve_call();

namespace seg286::kernel {
namespace {

enum Vector : uint16_t {
  kDivideError = 0,
  kSingleStep = 1,
  kBreakpoint = 3,
  kInvalidOpcode = 6,
  kNoCoprocessor = 7,
  kCoprocessorOverrun = 9,
  kCoprocessorError = 16,
  kThroughReturnGate = 0x101,
};

constexpr uint8_t kPanicStatus = 125;

// Of the latest return to ring 3 from here.
uint16_t returned_ip;
uint16_t returned_ax;

bool is_at_bound(const Frame& frame) {
  constexpr uint8_t kBound = 0x62;
  for (Address at{frame.ip, frame.cs};; ++at.offset) {
    uint8_t byte = 0;
    if (failed(user::read(&byte, at, 1))) return false;
    const bool prefix = (byte & 0xE7U) == 0x26 || (byte & 0xFCU) == 0xF0;
    if (!prefix || at.offset == 0xFFFF) return byte == kBound;
  }
}

// BOUND shares vector 5, but leaves IP at the instruction and not after it. One that directly follows INT 5
// shows itself by coming straight back from that call.
bool is_call(const Frame& frame) {
  constexpr uint16_t kInt5 = 0x05CD;
  if (frame.vector != sys::kCallVector) return false;
  if (frame.ip < 2 || *far_ptr<const uint16_t>(frame.cs, frame.ip - 2) != kInt5) return false;
  return frame.ax != returned_ax || frame.ip != returned_ip || !is_at_bound(frame);
}

uint8_t signal_for(uint16_t vector) {
  if (vector == kDivideError || vector == kInvalidOpcode) return kSignalIllegal;
  return vector == kSingleStep || vector == kBreakpoint ? kSignalTrap : kSignalSegment;
}

// Exception 7, or INT F0h to FAh.
void serve_floating_point(uint16_t vector) {
  if (!coprocessor::present()) {
    if (!catches(*current, kSignalFloat)) {
      say("the program uses floating point, and there is no coprocessor or emulator");
    }
    note_fault(kSignalFloat);
  } else if (vector == kNoCoprocessor) {
    coprocessor::claim();
  } else if (!coprocessor::rewrite_instruction(vector)) {
    note_fault(kSignalSegment);
  }
}

void serve_vector(uint16_t vector) {
  if (vector == kCoprocessorOverrun) coprocessor::recover_from_overrun();
  if (coprocessor::owner == current) coprocessor::finish();

  if (vector == timer_ports::kVector || vector == host::kVector) {
    take_interrupts();
  } else if (vector == kThroughReturnGate) {
    return_from_handler();
  } else if (vector == kStatusWordVector) {
    user_frame.ax = current->x87_status;
  } else if (vector == kNoCoprocessor || vector >= kFirstFloatingPointVector) {
    serve_floating_point(vector);
  } else if (vector == kCoprocessorError) {
    coprocessor::note_error();
    if (!ignores(*current, kSignalFloat)) note_fault(kSignalFloat);
  } else {
    note_fault(signal_for(vector));
  }
  resume();
}

}  // namespace

// Serves an exception, an interrupt, INT 5 or the return gate. `frame` is user_frame unless the kernel
// faulted.
extern "C" void trap(const Frame& frame) {
  if ((frame.cs & 3U) == 0) {
    say("kernel failure: exception %u, error code %x, at offset %x of the ROM", frame.vector, frame.error,
        frame.ip);
    finish(kPanicStatus);
  }
  if (is_call(user_frame)) {
    serve_call();
  } else {
    serve_vector(user_frame.vector);
  }
  returned_ip = user_frame.ip;
  returned_ax = user_frame.ax;
}

// The frame's stack segment is gone, or its IP lies beyond the text. Leaves another process's frame there.
extern "C" void refuse_return() {
  const Frame& frame = user_frame;
  say("segmentation violation: cannot return to %x:%x with stack segment %x", frame.cs, frame.ip, frame.ss);
  end_current_process(kSignalSegment);
  resume();
}

}  // namespace seg286::kernel
