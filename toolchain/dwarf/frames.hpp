// SPDX-License-Identifier: MIT
// DWARF's call-frame information as bytes. A debugger takes the 286 for an i386 whose EIP, ESP and EBP have
// a selector in their upper halves. So each saved word is fetched by an expression, where a plain rule would
// fetch four bytes.
#pragma once

#include <cstdint>
#include <string>

#include "toolchain/codegen/passes.hpp"

namespace seg286::dwarf {

std::string unsigned_leb(uint64_t value);
std::string signed_leb(int64_t value);

std::string common_frame_entry(bool far_code);

// The rules that hold while the frame has that shape.
std::string frame_rules(const codegen::FrameShape& shape);

}  // namespace seg286::dwarf
