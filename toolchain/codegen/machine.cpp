// SPDX-License-Identifier: MIT
#include "toolchain/codegen/machine.hpp"

#include <algorithm>
#include <array>
#include <tuple>

namespace seg286::codegen {
namespace {

// In the order of Op.
constexpr std::array<Traits, static_cast<size_t>(Op::kReturn) + 1> kTraits{{
    // mnemonic, first operand, reads flags, writes flags, has an effect
    {"mov", kWrite, false, false, false},   //
    {"lea", kWrite, false, false, false},   //
    {"add", kModify, false, true, false},   //
    {"adc", kModify, true, true, false},    //
    {"sub", kModify, false, true, false},   //
    {"sbb", kModify, true, true, false},    //
    {"and", kModify, false, true, false},   //
    {"or", kModify, false, true, false},    //
    {"xor", kModify, false, true, false},   //
    {"cmp", kRead, false, true, false},     //
    {"test", kRead, false, true, false},    //
    {"neg", kModify, false, true, false},   //
    {"not", kModify, false, false, false},  //
    {"shl", kModify, false, true, false},   //
    {"shr", kModify, false, true, false},   //
    {"sar", kModify, false, true, false},   //
    {"rol", kModify, false, true, false},   //
    {"rcl", kModify, true, true, false},    //
    {"rcr", kModify, true, true, false},    //
    {"imul", kWrite, false, true, false},   // kImulBy
    {"mul", kRead, false, true, false},     //
    {"imul", kRead, false, true, false},    //
    {"div", kRead, false, true, false},     //
    {"idiv", kRead, false, true, false},    //
    {"cbw", kRead, false, false, false},    //
    {"cwd", kRead, false, false, false},    //
    {"", kModify, false, true, false},      // kZeroHigh
    {"", kWrite, false, false, false},      // kUndefined
    {"mov", kWrite, false, false, false},   // kReadSegment
    {"mov", kRead, false, false, true},     // kLoadEs
    {"push", kRead, false, false, true},    //
    {"add", kRead, false, true, true},      // kDrop
    {"call", kRead, false, true, true},     //
    {"", kRead, false, true, true},         // kText
    {"j", kRead, true, false, true},        // kBranch
    {"jmp", kRead, false, false, true},     // kJump
    {"jmp", kRead, false, false, true},     // kJumpTable
    {"ret", kRead, false, false, true},     //
}};

}  // namespace

std::string selector_symbol(const std::string& label) {
  return "__selector." + label.substr(label[0] == '$' ? 1 : 0);
}

Operand Operand::number(int value) {
  Operand operand;
  operand.value = static_cast<int16_t>(value);
  return operand;
}

Operand Operand::named(std::string symbol) {
  Operand operand;
  operand.symbol = std::move(symbol);
  return operand;
}

Operand Operand::of(Reg reg) {
  Operand operand;
  operand.kind = kRegister;
  operand.reg = reg;
  return operand;
}

Operand Operand::in_slot(int slot) {
  Operand operand;
  operand.kind = kMemory;
  operand.slot = slot;
  return operand;
}

Operand Operand::plus(int offset) const {
  Operand moved = *this;
  moved.value = static_cast<int16_t>(value + offset);
  return moved;
}

bool Operand::operator==(const Operand& other) const {
  const auto fields = [](const Operand& o) {
    return std::tie(o.kind, o.reg, o.value, o.slot, o.index, o.far, o.is_volatile, o.symbol);
  };
  return fields(*this) == fields(other);
}

const Traits& Instruction::traits() const { return kTraits[static_cast<size_t>(op)]; }

Access Instruction::access(size_t operand) const {
  if (operand < outputs) return kModify;
  return operand == 0 ? traits().first : kRead;
}

const Operand* Instruction::memory() const {
  if (op == Op::kLea) return nullptr;
  for (const Operand& operand : operands) {
    if (operand.is_memory()) return &operand;
  }
  return nullptr;
}

bool Instruction::writes_memory() const {
  return !operands.empty() && operands[0].is_memory() && (access(0) & kWrite) != 0;
}

bool Instruction::is_copy() const {
  return op == Op::kMov && !byte && operands[0].is_register() && operands[1].is_register();
}

bool Instruction::accepts_memory(size_t operand) const {
  if (memory() != nullptr) return false;
  switch (op) {
    case Op::kLea:
    case Op::kText:
    case Op::kJumpTable:
      return false;
    case Op::kImulBy:
      return operand == 1;
    default:
      return operand == 0 || op < Op::kShl;
  }
}

bool Instruction::changes(Reg reg) const {
  if (reg == kNoReg) return false;
  bool found = reg < kFirstVirtual && contains(writes, reg);
  for_each_register(*this,
                    [&](Reg used, Access how, RegSet) { found |= used == reg && (how & kWrite) != 0; });
  return found;
}

bool Instruction::operator==(const Instruction& other) const {
  const auto fields = [](const Instruction& i) {
    return std::tie(i.op, i.byte, i.condition, i.reads, i.writes, i.operands, i.targets, i.text);
  };
  return fields(*this) == fields(other);
}

std::vector<int> Block::successors() const {
  std::vector<int> found;
  for (auto it = code.rbegin(); it != code.rend() && !it->targets.empty(); ++it) {
    for (const int target : it->targets) {
      if (std::find(found.begin(), found.end(), target) == found.end()) found.push_back(target);
    }
  }
  return found;
}

int Function::new_slot(Slot slot) {
  slots.push_back(slot);
  return static_cast<int>(slots.size()) - 1;
}

bool Function::in_loop(int block, int loop) const {
  int around = blocks[block].loop;
  while (around != loop && around != kNoLoop) around = loop_parents[around];
  return around == loop;
}

std::vector<std::vector<int>> Function::predecessors() const {
  std::vector<std::vector<int>> found(blocks.size());
  for (size_t block = 0; block < blocks.size(); ++block) {
    for (const int successor : blocks[block].successors())
      found[successor].push_back(static_cast<int>(block));
  }
  return found;
}

}  // namespace seg286::codegen
