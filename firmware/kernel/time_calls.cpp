// SPDX-License-Identifier: MIT
// The calls that tell the time, set it or wait for it.
#include "firmware/kernel/calls.hpp"
#include "firmware/kernel/clock.hpp"
#include "firmware/kernel/scheduler.hpp"
#include "firmware/kernel/user.hpp"

namespace seg286::kernel::calls {
namespace {

using clock::kTicksPerSecond;

constexpr uint16_t kMillisecondsInTick = 1000 / kTicksPerSecond;

}  // namespace

Error time(Call& call) {
  call.reply.set_long(clock::epoch + clock::now() / kTicksPerSecond);
  return Error::kNone;
}

// Only the kernel's clock changes, never the host's.
Error stime(Call& call) {
  if (!current->root()) return Error::kNotPermitted;
  clock::epoch = call.argument[0].as_long() - clock::now() / kTicksPerSecond;
  return Error::kNone;
}

// The C library of Xenix asks this for the time zone. Ours is UTC.
Error ftime(Call& call) {
  const uint32_t now = clock::now();
  const uint32_t seconds = clock::epoch + now / kTicksPerSecond;
  const uint16_t milliseconds = low_word(now % kTicksPerSecond) * kMillisecondsInTick;
  const uint16_t record[] = {low_word(seconds), high_word(seconds), milliseconds, 0, 0};
  return user::write(call.argument[0].address(), record, sizeof record);
}

Error times(Call& call) {
  call.reply.set_long(clock::charge_current());
  return user::write(call.argument[0].address(), &current->times, sizeof(Times));
}

Error alarm(Call& call) {
  const uint32_t now = clock::now();
  const uint16_t seconds = call.argument[0].word;
  uint32_t& due = current->alarm_tick;
  if (due != clock::kNever)
    call.reply.first = due > now ? low_word((due - now - 1) / kTicksPerSecond) + 1 : 1;
  due = seconds == 0 ? clock::kNever : now + uint32_t{seconds} * kTicksPerSecond;
  needs_attention = true;
  return Error::kNone;
}

Error nap(Call& call) {
  constexpr uint32_t kLongestNap = 0x7FFF;
  const uint32_t ticks = call.argument[0].as_long() / kMillisecondsInTick;
  if (ticks > kLongestNap) return Error::kInvalid;
  const uint32_t now = clock::now();
  if (!current->in_call) current->wake_tick = now + ticks;
  if (now < current->wake_tick) return wait_for(State::kTime);
  call.reply.set_long((now - current->wake_tick + ticks) * kMillisecondsInTick);
  return Error::kNone;
}

}  // namespace seg286::kernel::calls
