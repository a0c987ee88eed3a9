// SPDX-License-Identifier: MIT
// The heap's own logic, on the host, over a segment whose break moves as the personalities move it.
#include "firmware/libc/heap/heap.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <map>
#include <vector>

namespace {

struct Memory {
  std::vector<uint16_t> words = std::vector<uint16_t>(0x8000);
  long end = 2;
  long limit = 0;
  long unit = 1;  // Growth is rounded up to this.
};

struct FakeSegment {
  Memory* memory;

  static uint16_t free_list() { return 0; }
  [[nodiscard]] uint16_t& word(uint16_t offset) const {
    RC_ASSERT(offset % 2 == 0 && offset + 2 <= memory->end);
    return memory->words[offset / 2];
  }
  [[nodiscard]] long move_break(long increment) const {
    if (increment > 0) increment += (memory->unit - increment % memory->unit) % memory->unit;
    if (memory->end + increment > memory->limit) return -1;
    memory->end += increment;
    return increment > 0 ? memory->end - increment : memory->end;
  }
};

class HeapUser {
 public:
  HeapUser(long limit, long unit) {
    memory_.limit = limit;
    memory_.unit = unit;
  }

  void step() {
    const uint16_t bytes = *rc::gen::inRange(0, *rc::gen::element(40, 3000, 30000, 0x10000));
    const int choice = *rc::gen::inRange(0, 10);
    if (choice == 0)
      return static_cast<void>(FakeSegment{&memory_}.move_break(bytes % 7));  // The program's sbrk.
    const Memory before = memory_;
    if (!(choice < 4 || blocks_.empty() ? allocate(bytes) : change(choice < 6, bytes))) {
      RC_ASSERT(memory_.end == before.end);
      RC_ASSERT(memory_.words == before.words);
    }
    long end = 0;
    for (const auto& [offset, size] : blocks_) {
      RC_ASSERT(offset >= end + 2 && heap_.capacity(offset) >= size && memory_.words[offset / 2] == offset);
      end = offset + heap_.capacity(offset);
    }
    RC_ASSERT(end <= memory_.end);
  }

 private:
  bool allocate(uint16_t bytes) {
    const uint16_t offset = heap_.allocate(bytes);
    if (offset == 0) return false;
    RC_ASSERT(blocks_.emplace(offset, bytes).second);
    memory_.words[offset / 2] = offset;
    return true;
  }

  bool change(bool release, uint16_t bytes) {
    const auto block = std::next(blocks_.begin(), *rc::gen::inRange<long>(0, blocks_.size()));
    if (release) {
      heap_.release(block->first);
      blocks_.erase(block);
      return true;
    }
    if (!heap_.resize(block->first, bytes)) return false;
    block->second = bytes;
    return true;
  }

  Memory memory_;
  libc::Heap<FakeSegment> heap_{FakeSegment{&memory_}};
  std::map<uint16_t, uint16_t> blocks_;
};

RC_GTEST_PROP(Heap, ACallThatFailsChangesNothingAndBlocksNeverOverlap, ()) {
  *rc::gen::resize(rc::kNominalSize, rc::gen::exec([] {
                     HeapUser user(*rc::gen::inRange(100, 0x10000), *rc::gen::element(1, 1, 512, 1024));
                     for (int step = 0; step < 80; ++step) user.step();
                     return true;
                   }));
}

}  // namespace
