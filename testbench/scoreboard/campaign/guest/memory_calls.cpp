// SPDX-License-Identifier: MIT
// Random memory calls, aimed at the edges of the segments that exist. Between them it writes and reads bytes
// at random, so that a move has something to lose.
#include "testbench/scoreboard/campaign/guest/guest.hpp"

namespace seg286::campaign {
namespace {

constexpr int32_t kFull = 0x10000;
constexpr uint16_t kAreas = 4;  // The last is a mapping.

uint16_t highest;  // No selector above it is in use.
uint16_t first_break;
far_ptr<char> areas[kAreas];
uint16_t calls_left;

void set_alarm() {
  constexpr uint16_t kAlarmSignal = 14;
  if (plan.alarms == 0) return;
  Call(48).word(kAlarmSignal).word(reinterpret_cast<uintptr_t>(alarm_entry)).word(code_selector()).make();
  Call(27).word(1).make();
}

uint16_t some_selector() {
  const uint16_t near = data_selector();
  if (one_in(40)) return one_in(2) ? random_word() : below(0x80);
  if (one_in(4)) return near;
  if (segment_size(highest) == 0 && highest > near && one_in(2)) highest -= 8;
  uint16_t selector = one_in(4) ? highest : near + 8 * below((highest - near) / 8 + 2);
  while (selector > near && segment_size(selector) == 0 && !one_in(4)) selector -= 8;
  return selector;
}

int32_t some_size() {
  const uint16_t kind = below(20);
  if (kind < 2) return 0;
  if (kind < 4) return 1 + below(3);
  if (kind < 7) return below(plan.scale) / 512 * 512 + 511 + below(3);
  if (kind < 19) return below(plan.scale);
  return one_in(2) ? kFull - 2 + below(5) : random_word();
}

// Of a segment that has `size` bytes.
int32_t some_increment(int32_t size) {
  const uint16_t kind = below(40);
  if (kind < 25) return some_size();
  if (kind < 31) return -some_size();
  if (kind < 36) return -size + (one_in(2) ? 0 : below(3) - 1L);
  if (kind < 37) return first_break - size + below(3) - 1;
  if (kind < 39) return kFull - size + below(4) - 2;
  return static_cast<int32_t>(uint32_t{random_word()} << 16U | random_word()) >> below(16);
}

int32_t object_size(uint16_t selector) {
  int32_t size = 0;
  for (; size % kFull == 0 && segment_size(selector) != 0; selector += 8) size += segment_size(selector);
  return size;
}

Call memory_call(uint16_t number) { return Call(number, one_in(16)); }

Registers make_counted(Call call) {
  --calls_left;
  return call.holding(some_selector(), some_selector()).make();
}

// Gives the far pointer of a call that may have opened a segment, or null.
far_ptr<char> make_allocating(const Call& call) {
  const Registers answer = make_counted(call);
  if (answer.failed != 0) return nullptr;
  if (answer.bx > highest) highest = answer.bx;
  while (segment_size(highest + 8) != 0) highest += 8;
  return {answer.bx, answer.ax};
}

void call_brkctl(uint16_t command, int32_t increment, uint16_t selector) {
  make_allocating(memory_call(0x1328).word(command).dword(increment).selector(selector));
}

void change_break() {
  const uint16_t selector = some_selector();
  const int32_t size = segment_size(selector);
  const uint16_t kind = below(70);
  if (kind < 14 || (plan.hoards != 0 && !one_in(3)))
    return call_brkctl(2, one_in(30) ? -1 : some_size(), selector);
  if (kind < 34) return call_brkctl(1, some_increment(size), selector);
  if (kind < 50) return call_brkctl(3, some_increment(segment_size(highest)), selector);
  if (kind < 57) return call_brkctl(4, one_in(6) ? size + 1 : size, selector);
  if (kind < 59) return call_brkctl(0x42, some_size() + (one_in(2) ? kFull * below(3) : 0), selector);
  if (kind < 61) return call_brkctl(0x41, some_increment(object_size(selector)), selector);
  if (kind < 63) return call_brkctl(0x44, object_size(selector), selector);
  if (kind < 64) return call_brkctl(below(8) | (random_word() & 0xC0U), some_size(), selector);
  if (plan.hoards != 0 && !one_in(20)) return;
  const int32_t now = segment_size(plan.large_data != 0 ? selector : data_selector());
  make_counted(memory_call(17).pointer(selector, now + some_increment(now)));
}

Call on_area(Call call, uint16_t area) { return call.pointer(areas[area].selector(), areas[area].offset()); }

void ask_for_version(uint16_t area, bool then_wait) {
  const uint16_t version = make_counted(on_area(memory_call(0x1128), area)).ax;
  // Only an alarm is sure to end a wait for the next version.
  const uint16_t known = plan.alarms != 0 && one_in(2) ? version : version - 1;
  if (then_wait && calls_left != 0) make_counted(on_area(memory_call(0x1228), area).word(known));
}

void use_shared_data() {
  static constexpr const char* kPaths[] = {"/a", "b", "/tmp/c", "/a", "b", "./a", "/next", "/none/a", ""};
  const uint16_t area = below(kAreas);
  const uint16_t kind = below(16);
  if (kind < 2 || (!areas[area] && kind % 4 != 0 && one_in(2))) {
    const char* path = one_in(3) ? pick(kPaths) : kPaths[area];
    const uint16_t size = one_in(8) ? some_size() : below(600);
    const uint16_t flags = below(8) | (one_in(2) ? 1 : 0);
    if (auto address = make_allocating(memory_call(0x0D28).pointer(path).word(flags).word(size).word(0666))) {
      areas[area] = address;
    }
  } else if (kind == 4) {
    const int32_t address = 0x90000 + 512L * below(0x400) + (one_in(8) ? 1 : 0);
    if (auto mapping = make_allocating(memory_call(0x4328).dword(address).word(below(900)).word(below(4)))) {
      areas[kAreas - 1] = mapping;
    }
  } else if (!areas[area] && !one_in(4)) {
    return;
  } else if (kind < 8) {
    const uint16_t number = one_in(5) ? 0x4428 : 0x0E28;
    const Registers answer =
        make_counted(memory_call(number).word(areas[area].offset()).word(areas[area].selector()));
    if (answer.failed == 0) areas[area] = nullptr;
  } else if (kind < 11) {
    make_counted(on_area(memory_call(0x0F28), area).word(8 | below(2)));
  } else if (kind < 13) {
    make_counted(on_area(memory_call(0x1028), area));
  } else {
    ask_for_version(area, kind != 13);
  }
}

void use_limits() {
  static constexpr uint16_t kCommands[] = {0, 1, 2, 2, 3, 3, 4, 5, 64};
  static int32_t limits[2];
  const uint16_t resource = one_in(8) ? below(6) : 2;
  const uint16_t kind = below(8);
  if (kind < 2) {
    make_counted(memory_call(0x0828).word(one_in(2) ? first_break - 2 + below(4) : below(first_break)));
  } else if (kind < 4) {
    make_counted(memory_call(63).word(pick(kCommands)).dword(some_increment(0)));
  } else if (kind < 5) {
    make_counted(memory_call(0x4228));
  } else if (kind < 6) {
    make_counted(
        memory_call(0x4028).word(resource).pointer(one_in(8) ? reinterpret_cast<void*>(0xFFFC) : limits));
  } else {
    limits[1] = one_in(4) ? first_break + some_increment(0) : kFull - 1 + below(2);
    limits[0] = one_in(2) ? limits[1] : first_break + some_increment(0);
    make_counted(memory_call(0x4128).word(resource).pointer(limits));
  }
}

void touch() {
  const uint16_t selector = some_selector() | 3U;
  const int32_t size = segment_size(selector);
  const uint16_t start = selector == data_selector() ? first_break : 0;
  if (size <= start) return;
  const far_ptr<volatile uint8_t> bytes(selector, 0);
  const uint16_t last = size - 1;
  const uint16_t offsets[] = {start, last, static_cast<uint16_t>(start + below((last - start) | 1U))};
  const bool writable = is_writable(selector) != 0;
  for (const uint16_t offset : offsets) {
    const uint8_t old = bytes[offset];
    if (writable) bytes[offset] = old + (random_word() | 1U);
  }
}

void touch_area() {
  const far_ptr<volatile uint8_t> bytes(pick(areas));
  if (is_writable(bytes.selector()) != 0) *bytes = random_word();
}

void become_child() {
  plan.forks = 0;
  set_alarm();
  calls_left = 10 + below(300);
  if (one_in(3)) Call(23).word(5).make();
  if (one_in(4)) {
    static constexpr uint32_t kNone = 0;
    Call(59).pointer("/next").pointer(&kNone).pointer(&kNone).make();
  }
}

void open_pipe() {
  const Registers ends = Call(42).make();
  if (ends.failed != 0 || one_in(4)) return;
  Call(6).word(ends.ax).make();
  Call(6).word(ends.bx).make();
}

}  // namespace

// It takes nothing away that the interrupted code may be about to touch, but it may move any segment.
extern "C" void on_alarm() {
  Call(0x1328).word(1 + below(2)).dword(below(plan.scale / 4)).selector(data_selector()).make();
  set_alarm();
}

void make_memory_calls() {
  first_break = segment_size(data_selector());
  highest = data_selector() + 16;
  uint16_t children = 0;
  set_alarm();
  for (calls_left = plan.steps; calls_left != 0;) {
    const uint16_t kind = below(100);
    if (kind < 77) {
      change_break();
    } else if (kind < 95) {
      use_shared_data();
      touch_area();
    } else {
      use_limits();
    }
    touch();
    if (plan.pipes != 0 && one_in(50)) open_pipe();
    if (children < plan.forks && one_in(40) && fork_child(children)) become_child();
  }
  while (wait_for_child()) {
  }
  exit_process();
}

}  // namespace seg286::campaign
