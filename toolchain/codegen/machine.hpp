// SPDX-License-Identifier: MIT
// Machine code on its way to assembly text: 286 instructions whose 16-bit registers may still be virtual.
// BP, SP and the segment registers are never allocated, so they appear only implicitly.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace seg286::codegen {

using Reg = int;
constexpr Reg kNoReg = -1;
constexpr Reg kAx = 0;
constexpr Reg kCx = 1;
constexpr Reg kDx = 2;
constexpr Reg kBx = 3;
constexpr Reg kSi = 4;
constexpr Reg kDi = 5;
constexpr Reg kFirstVirtual = 6;

using RegSet = unsigned;  // of physical registers
constexpr RegSet only(Reg reg) { return 1U << reg; }
constexpr bool contains(RegSet set, Reg reg) { return (set >> reg & 1) != 0; }
constexpr RegSet kByteRegs = only(kAx) | only(kCx) | only(kDx) | only(kBx);
constexpr RegSet kIndexRegs = only(kSi) | only(kDi);
constexpr RegSet kAddressRegs = only(kBx) | kIndexRegs;
constexpr RegSet kAllRegs = kByteRegs | kIndexRegs;
constexpr RegSet kScratchRegs = kByteRegs;  // what a call destroys

constexpr int kNoSlot = -1;
constexpr int kNoLoop = -1;

struct Operand {
  enum Kind : uint8_t { kImmediate, kRegister, kMemory };

  Kind kind = kImmediate;
  bool far = false;  // through ES
  bool is_volatile = false;
  Reg reg = kNoReg;  // the register, or the base of an address
  Reg index = kNoReg;
  int slot = kNoSlot;  // an address relative to this part of the frame; it then has no index
  int16_t value = 0;   // the number, or the displacement
  std::string symbol;  // added to the value

  static Operand number(int value);
  static Operand named(std::string symbol);
  static Operand of(Reg reg);
  static Operand in_slot(int slot);

  bool is_register() const { return kind == kRegister; }
  bool is_memory() const { return kind == kMemory; }
  bool is_immediate() const { return kind == kImmediate; }
  bool is_number() const { return kind == kImmediate && symbol.empty(); }
  bool is_number(int wanted) const { return is_number() && value == static_cast<int16_t>(wanted); }
  bool mentions(Reg other) const { return reg == other || index == other; }
  Operand plus(int offset) const;
  bool operator==(const Operand& other) const;
  bool operator!=(const Operand& other) const { return !(*this == other); }
};

// clang-format off
enum class Op : uint8_t {
  kMov, kLea,
  kAdd, kAdc, kSub, kSbb, kAnd, kOr, kXor, kCmp, kTest, kNeg, kNot,
  kShl, kShr, kSar, kRol, kRcl, kRcr,  // by a number or by CX
  kImulBy,                             // first = second * third
  kMul, kImul, kDiv, kIdiv, kCbw, kCwd,
  kZeroHigh,     // clears the upper byte
  kUndefined,    // gives a register any value, with no code
  kReadSegment,  // from the segment register in `text`
  kLoadEs,       // with no operand, from DS
  kPush, kDrop,  // kDrop takes bytes off the stack
  kCall,
  kText,         // `text` with $0, $1... for its operands, of which the first `outputs` are read and written
  kBranch, kJump, kJumpTable, kReturn,
};

// In the order of the opcodes, so that the lowest bit negates.
enum class Condition : uint8_t { kO, kNo, kB, kAe, kE, kNe, kBe, kA, kS, kNs, kP, kNp, kL, kGe, kLe, kG };
// clang-format on

constexpr Condition negated(Condition condition) {
  return static_cast<Condition>(static_cast<int>(condition) ^ 1);
}

// The linker's symbol for the selector of a label's segment.
std::string selector_symbol(const std::string& label);

enum Access : uint8_t { kRead = 1, kWrite = 2, kModify = kRead | kWrite };

struct Traits {
  const char* mnemonic;
  Access first;  // what happens to the first operand; the others are read
  bool reads_flags;
  bool writes_flags;
  bool has_effect;  // beyond its operands, registers and flags
};

// Flags never live from one block into another, and only MOVs come between their writer and their reader.
struct Instruction {
  Op op = Op::kMov;
  std::vector<Operand> operands;
  bool byte = false;         // uses the low bytes; a register that it writes has an undefined upper byte
  bool destroys_es = false;  // on a kLoadEs: it is never needless
  Condition condition = Condition::kE;
  RegSet reads = 0;  // registers beyond the operands
  RegSet writes = 0;
  unsigned outputs = 0;
  unsigned byte_operands = 0;  // kText: a bit for each operand that must be a byte register
  std::vector<int> targets;    // blocks
  std::string text;
  int line = -1;          // in Function::lines
  unsigned released = 0;  // kCall: bytes of arguments that the callee pops

  Instruction() = default;
  Instruction(Op op, std::vector<Operand> operands) : op(op), operands(std::move(operands)) {}

  const Traits& traits() const;
  Access access(size_t operand) const;
  const Operand* memory() const;  // the operand that is read or written in memory, if any
  bool writes_memory() const;     // through an operand
  bool is_copy() const;           // a word from register to register
  bool is_barrier() const { return op == Op::kCall || op == Op::kText; }
  bool accepts_memory(size_t operand) const;  // in place of the register that is there
  bool changes(Reg reg) const;
  bool operator==(const Instruction& other) const;
};

// Calls visit(reg, access, allowed) for each register in the operands. `allowed` is what the encoding
// permits.
template <class AnyInstruction, class Visit>
void for_each_register(AnyInstruction& instruction, Visit visit) {
  for (size_t i = 0; i < instruction.operands.size(); ++i) {
    auto& operand = instruction.operands[i];
    if (operand.is_register()) {
      const bool byte = instruction.byte || (instruction.byte_operands >> i & 1) != 0;
      const RegSet word_regs = instruction.op == Op::kJumpTable ? kAddressRegs : kAllRegs;
      visit(operand.reg, instruction.access(i), byte ? kByteRegs : word_regs);
    } else if (operand.index != kNoReg) {
      visit(operand.reg, kRead, only(kBx));
      visit(operand.index, kRead, kIndexRegs);
    } else if (operand.reg != kNoReg) {
      visit(operand.reg, kRead, operand.slot == kNoSlot ? kAddressRegs : kIndexRegs);
    }
  }
}

// A block ends with any number of kBranch and then kJump, kJumpTable or kReturn; or with code that never
// returns. Until registers are allocated, each edge into or out of a loop has a block of its own.
struct Block {
  std::vector<Instruction> code;
  double weight = 1;  // how often it runs for one call
  int loop = kNoLoop;

  std::vector<int> successors() const;
};

struct Slot {
  enum Kind : uint8_t {
    kLocal,     // its address may be known
    kSpill,     // holds a virtual register
    kArgument,  // a word that the caller pushed; it can serve as a spill slot
    kIncoming,  // pushed by the caller, and its address may be known
  };
  Kind kind = kLocal;
  unsigned size = 2;
  int offset = 0;  // from BP; given at the start for what the caller pushed

  bool is_private() const { return kind == kSpill || kind == kArgument; }
};

struct Function {
  int number = 0;             // makes its labels unique in the file
  std::vector<Block> blocks;  // the entry first
  std::vector<int> loop_parents;
  std::vector<Slot> slots;
  std::vector<std::string> lines;  // the comment for each, which may be empty
  Reg register_count = kFirstVirtual;
  unsigned popped_bytes = 0;   // of arguments, at the return
  bool moves_stack = false;    // has a variable-length array
  bool returns_twice = false;  // calls setjmp or the like
  bool needs_frame = false;    // has assembly text that moves SP
  bool is_far = false;         // so are all its calls
  bool is_marked = false;      // gets labels for the debugging information
  bool small = false;          // size matters more than speed

  Reg new_register() { return register_count++; }
  int new_slot(Slot slot);
  bool in_loop(int block, int loop) const;
  std::vector<std::vector<int>> predecessors() const;
};

}  // namespace seg286::codegen
