// SPDX-License-Identifier: MIT
// What the parts of the random program share: its plan, its dice and its way to make a call.
#pragma once

#include <seg286/far_ptr.hpp>

#include "testbench/scoreboard/campaign/guest/plan.hpp"

namespace seg286::campaign {

// In the order that machine.asm knows.
struct Registers {
  uint16_t ax, bx, cx, si, di, dx, ds, es;
  uint16_t failed;
};

extern "C" {
extern Plan plan;
void enter_kernel(Registers* registers);
[[noreturn]] void jump_far(const Registers* registers, uint16_t offset, uint16_t selector);
void alarm_entry();
int32_t segment_size(uint16_t selector);
int is_writable(uint16_t selector);
}

uint16_t random_word();
inline uint16_t below(uint16_t bound) { return random_word() % bound; }
inline bool one_in(uint16_t odds) { return below(odds) == 0; }
template <class T, size_t N>
T pick(const T (&choices)[N]) {
  return choices[below(N)];
}

// Builds a call's arguments in the convention of the program's model, or in the large one if `listed`.
class Call {
 public:
  explicit Call(uint16_t number, bool listed = false);

  Call& word(uint16_t value);
  Call& dword(int32_t value) { return word(value).word(static_cast<uint32_t>(value) >> 16U); }
  Call& pointer(uint16_t selector, uint16_t offset);
  Call& pointer(const void* near) { return pointer(data_selector(), reinterpret_cast<uintptr_t>(near)); }
  Call& selector(uint16_t value) { return (listed_ ? word(random_word()) : *this).word(value); }
  // DS and ES hold these during the call, if they can be loaded.
  Call& holding(uint16_t ds, uint16_t es);

  Registers make();

 private:
  Registers registers_{};
  bool listed_;
  uint16_t count_ = 0;
  uint16_t words_[8]{};
};

// Gives true in the child, whose dice then differ from its parent's. `made` counts the children.
bool fork_child(uint16_t& made);
// Says whether there was a child to wait for.
bool wait_for_child();
[[noreturn]] void exit_process();

[[noreturn]] void make_memory_calls();
[[noreturn]] void run_wild_children();

}  // namespace seg286::campaign
