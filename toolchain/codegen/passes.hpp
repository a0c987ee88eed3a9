// SPDX-License-Identifier: MIT
// The steps from selected instructions to NASM text, in the order in which finish() takes them.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "toolchain/codegen/machine.hpp"

namespace seg286::codegen {

// Drops each load of ES with the selector that it holds already.
void reuse_extra_segment(Function& function);

// Turns a load with one user into a memory operand, and load, change, store into one instruction.
void fold_memory_operands(Function& function);

// Gives the two sides of a copy one virtual register where their lives allow it.
void coalesce_copies(Function& function);

// Leaves only physical registers. Throws std::runtime_error if one instruction needs more than there are.
void allocate_registers(Function& function);

// Removes moves and comparisons that have become needless.
void clean_up(Function& function);

// Shortens chains of jumps, shares equal code if the function is to be small, and orders the blocks.
void arrange_blocks(Function& function);

// Part of that: adds blocks that only jump, for branches that cannot reach. Gives the order with them.
std::vector<int> add_relays(Function& function);

// The top of a frame is where SP was before the call. The saved registers lie so many bytes below it, or
// are not saved if that is 0.
struct FrameShape {
  unsigned top = 0;  // above SP or BP
  bool from_bp = false;
  unsigned bp = 0;
  unsigned si = 0;
  unsigned di = 0;

  bool operator==(const FrameShape& other) const {
    return top == other.top && from_bp == other.from_bp && bp == other.bp && si == other.si && di == other.di;
  }
};

struct Assembly {
  std::string text;          // without the function's label
  unsigned frame_bytes = 0;  // return address, locals and saved registers

  // If the function is marked: the labels at which its line or its frame changes, and that of its end.
  std::vector<std::pair<std::string, int>> lines;
  std::vector<std::pair<std::string, FrameShape>> shapes;
  std::string end;
};

// Lays out the frame and chooses the encodings. Throws std::runtime_error if the frame is too large.
Assembly print(Function& function);

Assembly finish(Function& function);

}  // namespace seg286::codegen
