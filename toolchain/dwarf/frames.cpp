// SPDX-License-Identifier: MIT
#include "toolchain/dwarf/frames.hpp"

#include <llvm/BinaryFormat/Dwarf.h>
#include <llvm/Support/LEB128.h>

#include "toolchain/xout/xout.hpp"

namespace seg286::dwarf {
namespace {

namespace spec = llvm::dwarf;

// The i386's numbers.
constexpr uint8_t kSp = 4;
constexpr uint8_t kBp = 5;
constexpr uint8_t kSi = 6;
constexpr uint8_t kDi = 7;
constexpr uint8_t kIp = 8;

std::string octets(std::initializer_list<uint8_t> list) { return {list.begin(), list.end()}; }

std::string four_bytes(uint32_t value) {
  std::string bytes;
  for (int i = 0; i < 4; ++i, value >>= 8) bytes += static_cast<char>(value);
  return bytes;
}

std::string with_length(std::string body) {
  body.resize((body.size() + 3) / 4 * 4, spec::DW_CFA_nop);
  return four_bytes(body.size()) + body;
}

// The register is what lies `below` bytes under the frame's top, combined by OR with what `upper` computes
// from that top.
std::string saved_at(uint8_t reg, unsigned below, uint8_t size = 2, const std::string& upper = "") {
  if (below == 0) return octets({spec::DW_CFA_same_value, reg});
  std::string fetch = octets({spec::DW_OP_constu}) + unsigned_leb(below) +
                      octets({spec::DW_OP_minus, spec::DW_OP_deref_size, size});
  if (!upper.empty()) fetch = upper + octets({spec::DW_OP_swap}) + fetch + octets({spec::DW_OP_or});
  return octets({spec::DW_CFA_val_expression, reg}) + unsigned_leb(fetch.size()) + fetch;
}

}  // namespace

std::string unsigned_leb(uint64_t value) {
  uint8_t bytes[10];
  return {bytes, bytes + llvm::encodeULEB128(value, bytes)};
}

std::string signed_leb(int64_t value) {
  uint8_t bytes[10];
  return {bytes, bytes + llvm::encodeSLEB128(value, bytes)};
}

std::string common_frame_entry(bool far_code) {
  const std::string selector = octets({spec::DW_OP_const4u}) + four_bytes(xout::kTextSelector << 16);
  // Version 1, no augmentation, and both factors 1.
  return with_length(four_bytes(spec::DW_CIE_ID) + octets({1, 0, 1, 1, kIp}) +
                     frame_rules({far_code ? 4U : 2U}) +
                     (far_code ? saved_at(kIp, 4, 4) : saved_at(kIp, 2, 2, selector)));
}

std::string frame_rules(const codegen::FrameShape& shape) {
  const std::string stack_selector =
      octets({spec::DW_OP_dup, spec::DW_OP_const4u}) + four_bytes(0xFFFF0000) + octets({spec::DW_OP_and});
  return octets({spec::DW_CFA_def_cfa, shape.from_bp ? kBp : kSp}) + unsigned_leb(shape.top) +
         saved_at(kBp, shape.bp, 2, stack_selector) + saved_at(kSi, shape.si) + saved_at(kDi, shape.di);
}

}  // namespace seg286::dwarf
