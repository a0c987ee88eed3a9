// SPDX-License-Identifier: MIT
// The random program. It checks nothing itself: the scoreboard knows what each answer and byte should be.
#include "testbench/scoreboard/campaign/guest/guest.hpp"

namespace seg286::campaign {

// Marsaglia's xorshift on two 16-bit words.
uint16_t random_word() {
  const uint16_t x = plan.seed;
  const uint16_t y = plan.seed >> 16U;
  const uint16_t t = x ^ (x << 5U);
  const uint16_t next = y ^ (y >> 1U) ^ t ^ (t >> 3U);
  plan.seed = y | uint32_t{next} << 16U;
  return next;
}

Call::Call(uint16_t number, bool listed) : listed_(listed || plan.large_data != 0) {
  registers_.ax = listed ? number | 0x80U : number;
  registers_.dx = random_word();
  registers_.ds = data_selector();
}

Call& Call::word(uint16_t value) {
  words_[count_++] = value;
  return *this;
}

Call& Call::pointer(uint16_t selector, uint16_t offset) {
  word(offset);
  return listed_ ? word(selector) : *this;
}

Call& Call::holding(uint16_t ds, uint16_t es) {
  if (segment_size(ds) != 0) registers_.ds = ds;
  if (segment_size(es) != 0) registers_.es = es;
  return *this;
}

Registers Call::make() {
  registers_.bx = listed_ ? reinterpret_cast<uintptr_t>(words_) : words_[0];
  registers_.cx = words_[1];
  registers_.si = words_[2];
  registers_.di = words_[3];
  enter_kernel(&registers_);
  return registers_;
}

bool fork_child(uint16_t& made) {
  const Registers answer = Call(2).make();
  if (answer.failed != 0) return false;
  ++made;
  if (answer.bx != 0) return false;
  plan.seed = plan.seed * 40503U | 1U;
  return true;
}

bool wait_for_child() {
  constexpr uint16_t kInterrupted = 4;
  const Registers answer = Call(7).make();
  return answer.failed == 0 || answer.ax == kInterrupted;
}

void exit_process() {
  for (;;) Call(1).word(0).make();
}

}  // namespace seg286::campaign

int main() {
  using seg286::campaign::Mode;
  if (seg286::campaign::plan.mode == Mode::kMemoryCalls) seg286::campaign::make_memory_calls();
  seg286::campaign::run_wild_children();
}
