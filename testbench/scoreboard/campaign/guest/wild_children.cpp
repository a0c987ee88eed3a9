// SPDX-License-Identifier: MIT
// Children that run random bytes or make random system calls, one after the other. Their parent only waits,
// so if it ends with status 0 the kernel has outlived them all.
#include "testbench/scoreboard/campaign/guest/guest.hpp"

namespace seg286::campaign {
namespace {

constexpr uint16_t kCallsOfChild = 60;
constexpr uint16_t kPause = 29;

char buffer[600];

uint16_t some_word() {
  static constexpr const char* kPaths[] = {"a",       "b",      "d",    "d/a",      "/",        ".",
                                           "..",      "",       "../a", "/../../a", "up",       "up/a",
                                           "/next",   "/tmp/a", "/a",   "d/../..",  "/usr/tmp", "a/",
                                           "outside", "d/.",    "d/..", "/dev/null"};
  static constexpr uint16_t kValues[] = {0400,   0402,   01402,  0666,   0777,   0x5401,
                                         010666, 040777, 0x7FFF, 0x8000, 0xFFFE, 0xFFFF};
  const uint16_t kind = below(16);
  if (kind < 6) return below(6);
  if (kind < 9) return reinterpret_cast<uintptr_t>(pick(kPaths));
  if (kind < 11) return reinterpret_cast<uintptr_t>(buffer);
  if (kind < 12) return pick(kValues);
  if (kind < 13) return data_selector() + 8 * below(4) - 8;
  if (kind < 14) return segment_size(data_selector()) - below(32);
  return kind < 15 ? below(600) : random_word();
}

uint16_t some_number() {
  static constexpr uint16_t kServed[] = {2,  3,  3,  4,  4,  5,  5,  5,  6,  7,  8,  8,  9,  10, 11,
                                         12, 13, 15, 17, 18, 19, 20, 23, 28, 33, 37, 41, 42, 43, 48,
                                         54, 59, 60, 62, 63, 79, 80, 14, 16, 27, 30, 48, 61, 81};
  const uint16_t kind = below(10);
  if (kind < 6) return pick(kServed);
  if (kind < 8) return 0x0128 + 0x100 * below(19);
  if (kind < 9) return below(0x47) << 8U | 40U;
  // pause would end the run early, in a deadlock.
  const uint16_t any = random_word();
  return (any & 0x7FU) == kPause ? 0 : any;
}

Registers some_registers() {
  return {some_number(),   some_word(),     some_word(),
          some_word(),     some_word(),     some_word(),
          data_selector(), data_selector(), 0};
}

void make_any_call() {
  if (one_in(10)) {
    Registers registers = some_registers();
    return enter_kernel(&registers);
  }
  Call call(some_number());
  for (int argument = 0; argument < 4; ++argument) {
    const uint16_t word = some_word();
    // What may be an address is passed as one.
    if (word > 600 && !one_in(8)) {
      call.pointer(one_in(8) ? some_word() : data_selector(), word);
    } else {
      call.word(word);
    }
  }
  call.make();
}

[[noreturn]] void run_child() {
  if (plan.mode == Mode::kBytes) {
    const Registers registers = some_registers();
    jump_far(&registers, below(kRandomCodeBytes), plan.random_code);
  }
  for (uint16_t call = 0; call < kCallsOfChild; ++call) make_any_call();
  exit_process();
}

}  // namespace

void run_wild_children() {
  constexpr uint16_t kLastSignal = 31;
  for (uint16_t signal = 1; signal <= kLastSignal; ++signal) Call(48).word(signal).word(1).word(0).make();
  uint16_t children = 0;
  for (uint16_t step = 0; step < plan.steps; ++step) {
    if (fork_child(children)) run_child();
    while (wait_for_child()) {
    }
    random_word();
  }
  exit_process();
}

}  // namespace seg286::campaign
