// SPDX-License-Identifier: MIT
// The calls signal, with its System V.3 forms, kill and pause.
#include "firmware/kernel/calls.hpp"
#include "firmware/kernel/host.hpp"
#include "firmware/kernel/scheduler.hpp"
#include "firmware/kernel/signals.hpp"

namespace seg286::kernel::calls {
namespace {

// The high byte of signal's first argument.
enum SignalForm : uint8_t {
  kPlainSignal = 0,
  kSigset = 0x01,
  kSighold = 0x02,
  kSigrelse = 0x04,
  kSigignore = 0x08,
  kSigpause = 0x10,
};

// In place of a handler's offset, for sigset.
constexpr uint16_t kHold = 2;

// A child that has already ended is freed if its end is ignored, and reported if that is caught.
void review_zombies() {
  for (Process& child : ProcessTable{}) {
    if (child.state != State::kZombie || child.parent != current->id) continue;
    if (ignores(*current, kSignalChild)) child.state = State::kFree;
    send_signal(*current, kSignalChild);
  }
}

void set_disposition(uint8_t signal, Address handler) {
  current->signals.handlers[signal - 1] = handler;
  if (signal == kSignalChild) review_zombies();
  if (signal == kSignalInterrupt && (handler.offset != kDefaultAction || handler.selector != 0)) {
    host::run(host::Command::kWantInterruptKey);
  }
}

void release(uint32_t bit) {
  current->signals.held &= ~bit;
  needs_attention = true;
}

bool is_addressed(const Process& target, int16_t id) {
  if (id > 0) return target.id == static_cast<uint16_t>(id);
  return id == -1 || target.process_group == (id == 0 ? current->process_group : static_cast<uint16_t>(-id));
}

}  // namespace

Error signal(Call& call) {
  const auto number = static_cast<uint8_t>(call.argument[0].word);
  const uint16_t form = call.argument[0].word >> 8U;
  if (number == 0 || number > kSignals || number == kSignalKill) return Error::kInvalid;
  SignalState& signals = current->signals;
  const uint32_t bit = signal_bit(number);
  const Address wanted = call.argument[1].address();
  Address before{};
  switch (form) {
    case kPlainSignal:
    case kSigignore:
      if (form == kPlainSignal) before = signals.handlers[number - 1];
      signals.pending &= ~bit;
      signals.kept &= ~bit;
      set_disposition(number, form == kPlainSignal ? wanted : Address{kIgnore, 0});
      break;
    case kSigset:
      before = (signals.held & bit) != 0 ? Address{kHold, 0} : signals.handlers[number - 1];
      signals.held |= bit;
      if (wanted.offset == kHold && wanted.selector == 0) break;
      signals.kept |= bit;
      release(bit);
      set_disposition(number, wanted);
      break;
    case kSighold:
      signals.held |= bit;
      break;
    case kSigrelse:
      release(bit);
      break;
    case kSigpause:
      release(bit);
      return has_signal_to_take() ? Error::kInterrupted : pause(call);
    default:
      return Error::kInvalid;
  }
  call.reply.first = before.offset;
  if (current->large_text) call.reply.second = before.selector;
  return Error::kNone;
}

Error kill(Call& call) {
  const uint16_t number = call.argument[1].word;
  if (number > kSignals) return Error::kInvalid;
  Error error = Error::kNoProcess;
  for (Process& target : ProcessTable{}) {
    if (target.state == State::kFree || !is_addressed(target, call.argument[0].word)) continue;
    if (current->root() || current->user == target.user) {
      if (number != 0) send_signal(target, static_cast<uint8_t>(number));
      error = Error::kNone;
    } else if (failed(error)) {
      error = Error::kNotPermitted;
    }
  }
  return error;
}

Error pause(Call& /*call*/) { return wait_for(State::kSignal); }

}  // namespace seg286::kernel::calls
