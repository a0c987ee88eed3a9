// SPDX-License-Identifier: MIT
// Writes a function as NASM text: the frame, the shortest or fastest form of each instruction, and the jumps.
// NASM picks between short and near jumps.
//
// The frame, from high addresses down: arguments, return address, saved BP, slots, saved SI and DI.
#include <algorithm>
#include <array>
#include <set>
#include <stdexcept>

#include "toolchain/codegen/passes.hpp"

namespace seg286::codegen {
namespace {

constexpr std::array kWordNames{"ax", "cx", "dx", "bx", "si", "di"};
constexpr std::array kLowNames{"al", "cl", "dl", "bl"};
constexpr std::array kHighNames{"ah", "ch", "dh", "bh"};
constexpr std::array kConditionNames{"o", "no", "b", "ae", "e", "ne", "be", "a",
                                     "s", "ns", "p", "np", "l", "ge", "le", "g"};
constexpr unsigned kLargestFrame = 0xFF00;

// What later instructions of the block need of the flags as they are after code[at].
enum class FlagUse { kNone, kZeroOrSign, kAll };

FlagUse flag_use(const std::vector<Instruction>& code, size_t at) {
  FlagUse use = FlagUse::kNone;
  for (++at; at < code.size(); ++at) {
    const Instruction& next = code[at];
    if (next.traits().reads_flags) {
      const Condition plain = std::min(next.condition, negated(next.condition));
      if (next.op != Op::kBranch || (plain != Condition::kE && plain != Condition::kS)) return FlagUse::kAll;
      use = FlagUse::kZeroOrSign;
    }
    if (next.traits().writes_flags) break;
  }
  return use;
}

bool has_byte_halves(const Operand& operand) {
  return operand.is_register() && contains(kByteRegs, operand.reg);
}

int pushed_by(const Instruction& instruction) {
  if (instruction.op == Op::kDrop) return -static_cast<uint16_t>(instruction.operands[0].value);
  return instruction.op == Op::kPush ? 2 : -static_cast<int>(instruction.released);
}

// The bytes of arguments on the stack as each block begins.
std::vector<int> pushed_at_blocks(const Function& function) {
  std::vector<int> depths(function.blocks.size());
  std::vector<bool> seen(depths.size());
  for (std::vector<int> work{0}; !work.empty();) {
    const Block& block = function.blocks[work.back()];
    int pushed = depths[work.back()];
    work.pop_back();
    for (const Instruction& instruction : block.code) pushed += pushed_by(instruction);
    for (const int next : block.successors()) {
      if (!seen[next]) work.push_back(next);
      seen[next] = true;
      depths[next] = pushed;
    }
  }
  return depths;
}

class Printer {
 public:
  explicit Printer(Function& function) : function_(function) {}

  Assembly run() {
    lay_out_frame();
    prologue();
    const FrameShape body = shape_;
    const std::vector<int> depths = pushed_at_blocks(function_);
    std::vector<std::string> bodies;
    for (block_ = 0; block_ < static_cast<int>(function_.blocks.size()); ++block_) {
      bodies.push_back(std::exchange(text_, ""));
      const auto& code = function_.blocks[block_].code;
      int pushed = depths[block_];
      for (size_t at = 0; at < code.size(); ++at) {
        FrameShape shape = body;
        if (!has_frame_) shape.top += pushed;
        reshape(shape);
        pushed += pushed_by(code[at]);
        annotate(code, at);
        if (at + 1 < code.size() && print_pair(code, at)) {
          ++at;
        } else {
          print(code[at], flag_use(code, at));
        }
      }
    }
    bodies.push_back(text_);
    Assembly& assembly = result_;
    assembly.text = bodies[0];
    assembly.frame_bytes = return_bytes() + (has_frame_ ? 2 : 0) + local_bytes_ + saved_bytes();
    for (size_t block = 0; block < function_.blocks.size(); ++block) {
      if (labels_.count(static_cast<int>(block)) != 0)
        assembly.text += label(static_cast<int>(block)) + ":\n";
      assembly.text += bodies[block + 1];
    }
    text_.clear();
    if (function_.is_marked) assembly.end = mark();
    assembly.text += text_ + tables_;
    return assembly;
  }

 private:
  void lay_out_frame() {
    std::set<int> used;
    bool returns = false;
    for (const Block& block : function_.blocks) {
      for (const Instruction& instruction : block.code) {
        for (const Operand& operand : instruction.operands) used.insert(operand.slot);
        for (const Reg reg : {kSi, kDi}) saved_ |= instruction.changes(reg) ? only(reg) : 0;
        returns |= instruction.op == Op::kReturn;
      }
    }
    used.erase(kNoSlot);
    if (!returns) saved_ = 0;
    has_frame_ = function_.moves_stack || function_.needs_frame || !used.empty();
    // Small slots go first, within reach of a one-byte displacement.
    std::vector<int> order(used.begin(), used.end());
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return function_.slots[a].size < function_.slots[b].size; });
    for (const int number : order) {
      Slot& slot = function_.slots[number];
      if (slot.kind != Slot::kLocal && slot.kind != Slot::kSpill) continue;
      local_bytes_ += slot.size + slot.size % 2;
      if (local_bytes_ > kLargestFrame)
        throw std::runtime_error("the local variables do not fit in a 64 KiB segment");
      slot.offset = -static_cast<int>(local_bytes_);
    }
  }

  unsigned saved_bytes() const { return 2 * __builtin_popcount(saved_); }

  void line(const std::string& mnemonic, const std::string& first = "", const std::string& second = "") {
    text_ +=
        "\t" + mnemonic + (first.empty() ? "" : " " + first) + (second.empty() ? "" : ", " + second) + "\n";
  }

  unsigned return_bytes() const { return function_.is_far ? 4 : 2; }

  std::string mark() {
    std::string name = "?m" + unique(mark_count_++);
    text_ += name + ":\n";
    return name;
  }

  void reshape(const FrameShape& shape) {
    if (function_.is_marked && !(shape == shape_)) result_.shapes.emplace_back(mark(), shape);
    shape_ = shape;
  }

  void prologue() {
    shape_ = {return_bytes()};
    const unsigned link = return_bytes() + 2;
    if (function_.small && local_bytes_ != 0) {
      line("enter", std::to_string(local_bytes_), "0");
      reshape({link, true, link});
    } else if (has_frame_) {
      line("push", "bp");
      reshape({link, false, link});
      line("mov", "bp", "sp");
      reshape({link, true, link});
      if (local_bytes_ != 0) line("sub", "sp", std::to_string(local_bytes_));
    }
    unsigned depth = shape_.top + local_bytes_;
    for (const Reg reg : {kSi, kDi}) {
      if (!contains(saved_, reg)) continue;
      line("push", kWordNames[reg]);
      FrameShape shape = shape_;
      (reg == kSi ? shape.si : shape.di) = depth += 2;
      if (!has_frame_) shape.top = depth;
      reshape(shape);
    }
  }

  void epilogue() {
    if (function_.moves_stack && saved_ != 0) {
      line("lea", "sp", "[bp-" + std::to_string(local_bytes_ + saved_bytes()) + "]");
    }
    for (const Reg reg : {kDi, kSi}) {
      if (!contains(saved_, reg)) continue;
      line("pop", kWordNames[reg]);
      FrameShape shape = shape_;
      (reg == kSi ? shape.si : shape.di) = 0;
      if (!has_frame_) shape.top -= 2;
      reshape(shape);
    }
    if (local_bytes_ != 0 || function_.moves_stack) {
      line("leave");
    } else if (has_frame_) {
      line("pop", "bp");
    }
    reshape({return_bytes()});
    line(function_.is_far ? "retf" : "ret",
         function_.popped_bytes == 0 ? "" : std::to_string(function_.popped_bytes));
  }

  // Spill code has no line. At the start of a block it belongs to what follows, not to the block above.
  void annotate(const std::vector<Instruction>& code, size_t at) {
    int number = code[at].line;
    for (size_t next = 1; number < 0 && at == 0 && block_ != 0 && next < code.size(); ++next)
      number = code[next].line;
    if (number < 0 || number == source_line_) return;
    const std::string& comment = function_.lines[number];
    if (!comment.empty() && (source_line_ < 0 || comment != function_.lines[source_line_]))
      text_ += "; " + comment + "\n";
    source_line_ = number;
    if (function_.is_marked) result_.lines.emplace_back(mark(), number);
  }

  std::string unique(int number) const {
    return std::to_string(function_.number) + "_" + std::to_string(number);
  }

  std::string label(int block) {
    labels_.insert(block);
    return "?b" + unique(block);
  }

  static std::string sum(std::string text, const std::string& symbol, int16_t value) {
    if (!symbol.empty()) text += (text.empty() ? "" : "+") + symbol;
    if (text.empty()) return std::to_string(value);
    return value == 0 ? text : text + (value > 0 ? "+" : "") + std::to_string(value);
  }

  std::string address(const Operand& operand) const {
    std::string registers = operand.slot == kNoSlot ? "" : "bp";
    for (const Reg reg : {operand.reg, operand.index}) {
      if (reg != kNoReg) registers += (registers.empty() ? "" : "+") + std::string(kWordNames[reg]);
    }
    const int offset = operand.slot == kNoSlot ? 0 : function_.slots[operand.slot].offset;
    return (operand.far ? "[es:" : "[") + sum(registers, operand.symbol, operand.plus(offset).value) + "]";
  }

  std::string name(const Operand& operand, bool byte = false) const {
    if (operand.is_register()) return byte ? kLowNames.at(operand.reg) : kWordNames[operand.reg];
    if (operand.is_memory()) return (byte ? "byte " : "word ") + address(operand);
    return sum("", operand.symbol, byte ? static_cast<int16_t>(operand.value & 0xFF) : operand.value);
  }

  bool better_to_branch(int target, int other) const {
    if (target == block_ + 1 || other == block_ + 1) return other == block_ + 1;
    return function_.blocks[target].weight > function_.blocks[other].weight;
  }

  bool print_pair(const std::vector<Instruction>& code, size_t at) {
    const Instruction& first = code[at];
    const Instruction& second = code[at + 1];
    if (first.op == Op::kBranch && second.op == Op::kJump &&
        better_to_branch(second.targets[0], first.targets[0])) {
      branch(negated(first.condition), second.targets[0]);
      jump(first.targets[0]);
      return true;
    }
    if (first.is_copy() && contains(kAddressRegs, first.operands[1].reg) && second.op == Op::kAdd &&
        second.operands[0] == first.operands[0] && second.operands[1].is_immediate() &&
        flag_use(code, at + 1) == FlagUse::kNone) {
      const Operand& offset = second.operands[1];
      line("lea", name(first.operands[0]),
           "[" + sum(name(first.operands[1]), offset.symbol, offset.value) + "]");
      return true;
    }
    return false;
  }

  void branch(Condition condition, int target) {
    line(std::string("j") + kConditionNames[static_cast<size_t>(condition)], label(target));
  }

  void jump(int target) {
    if (target == block_ + 1) return;
    const auto& code = function_.blocks[target].code;
    const bool short_epilogue = saved_ == 0 && function_.popped_bytes == 0;
    if (code.size() == 1 && code[0].op == Op::kReturn && (!function_.small || short_epilogue)) {
      annotate(code, 0);
      epilogue();
    } else {
      line("jmp", label(target));
    }
  }

  void jump_table(const Instruction& instruction) {
    const std::string table = "?table" + unique(block_);
    line("jmp", "[cs:" + name(instruction.operands[0]) + "+" + table + "]");
    tables_ += "\talign 2\n" + table + ":\n";
    for (const int target : instruction.targets) tables_ += "\tdw " + label(target) + "\n";
  }

  // In the text, $N or ${N} is an operand, ${N:b} and ${N:h} its bytes, ${:uid} a number for labels, $$ a
  // dollar.
  void verbatim(const Instruction& instruction) {
    const std::string& source = instruction.text;
    std::string text;
    for (size_t at = 0; at < source.size();) {
      if (source[at] == '$' && (source[at + 1] == '$' || source[at + 1] == '|')) {
        text += source[at + 1];
        at += 2;
        continue;
      }
      if (source[at] != '$') {
        text += source[at++];
        continue;
      }
      const bool braced = source[at + 1] == '{';
      const size_t begin = at + (braced ? 2 : 1);
      const size_t end = std::min(
          braced ? source.find('}', at) : source.find_first_not_of("0123456789", begin), source.size());
      text += substitute(instruction, source.substr(begin, end - begin));
      at = end + (braced ? 1 : 0);
    }
    ++verbatim_count_;
    if (!text.empty()) line(text);
  }

  std::string substitute(const Instruction& instruction, const std::string& field) const {
    if (field == ":uid") return unique(verbatim_count_);
    if (field.empty() || field[0] == ':')
      throw std::runtime_error("braces are not supported in an asm statement");
    const Operand& operand = instruction.operands.at(std::stoul(field));
    if (operand.is_memory()) return address(operand);
    if (operand.is_register() && field.back() == 'h') return kHighNames.at(operand.reg);
    return name(operand, field.back() == 'b');
  }

  // A shift by n takes 5 + n clocks, a shift by one 2, and a byte move 2.
  void shift(const Instruction& instruction) {
    const Operand& value = instruction.operands[0];
    const Operand& count = instruction.operands[1];
    const char* mnemonic = instruction.traits().mnemonic;
    if (count.is_register()) return line(mnemonic, name(value), "cl");
    int left = count.value;
    if (left >= 8 && has_byte_halves(value) && instruction.op != Op::kSar && !function_.small) {
      const char* low = kLowNames[value.reg];
      const char* high = kHighNames[value.reg];
      if (instruction.op == Op::kShr) std::swap(low, high);
      line(instruction.op == Op::kRol ? "xchg" : "mov", high, low);
      if (instruction.op != Op::kRol) line("xor", low, low);
      left -= 8;
    }
    if (left == 2 && value.is_register() && !function_.small)
      line(mnemonic, name(value), std::to_string(--left));
    if (left != 0) line(mnemonic, name(value), std::to_string(left));
  }

  void zero_high(const Operand& operand) {
    if (operand.is_memory()) return line("mov", name(operand.plus(1), true), "0");
    if (has_byte_halves(operand)) return line("xor", kHighNames[operand.reg], kHighNames[operand.reg]);
    line("and", name(operand), "255");
  }

  // Forms that are shorter than the one with the number in it.
  bool print_short_form(const Instruction& instruction, FlagUse flags) {
    if (instruction.operands.size() != 2 || !instruction.operands[1].is_number()) return false;
    const Op op = instruction.op;
    const Operand& first = instruction.operands[0];
    const std::string target = name(first, instruction.byte);
    const int number = instruction.operands[1].value;
    const bool low_byte_is_enough = !first.is_volatile && (first.is_memory() || has_byte_halves(first));
    if (number == 0 && first.is_register() &&
        (op == Op::kCmp || (op == Op::kMov && flags == FlagUse::kNone))) {
      line(op == Op::kCmp ? "test" : "xor", target, target);
    } else if ((op == Op::kAdd || op == Op::kSub) && (number == 1 || number == -1) &&
               flags != FlagUse::kAll) {
      line((op == Op::kAdd) == (number == 1) ? "inc" : "dec", target);
    } else if (op == Op::kTest && number >= 0 && number <= 0xFF && low_byte_is_enough && !first.far) {
      line("test", name(first, true), std::to_string(number));
    } else {
      return false;
    }
    return true;
  }

  void print(const Instruction& instruction, FlagUse flags) {
    const auto& operands = instruction.operands;
    switch (instruction.op) {
      case Op::kLea:
        return line("lea", name(operands[0]), address(operands[1]));
      case Op::kShl:
      case Op::kShr:
      case Op::kSar:
      case Op::kRol:
        return shift(instruction);
      case Op::kZeroHigh:
        return zero_high(operands[0]);
      case Op::kReadSegment:
        return line("mov", name(operands[0]), instruction.text);
      case Op::kLoadEs:
        if (!operands.empty()) return line("mov", "es", name(operands[0]));
        line("push", "ds");
        return line("pop", "es");
      case Op::kDrop:
        return instruction.writes != 0 ? line("pop", "cx") : line("add", "sp", name(operands[0]));
      case Op::kCall:
        if (!function_.is_far) break;
        if (operands[0].is_memory()) return line("call far", address(operands[0]));
        return line("call", selector_symbol(operands[0].symbol) + ":" + name(operands[0]));
      case Op::kText:
        return verbatim(instruction);
      case Op::kBranch:
        return branch(instruction.condition, instruction.targets[0]);
      case Op::kJump:
        return jump(instruction.targets[0]);
      case Op::kJumpTable:
        return jump_table(instruction);
      case Op::kReturn:
        return epilogue();
      default:
        break;
    }
    if (print_short_form(instruction, flags)) return;
    std::string list;
    for (const Operand& operand : operands)
      list += (list.empty() ? "" : ", ") + name(operand, instruction.byte);
    line(instruction.traits().mnemonic, list);
  }

  Function& function_;
  std::string text_;
  std::string tables_;
  std::set<int> labels_;
  RegSet saved_ = 0;
  unsigned local_bytes_ = 0;
  bool has_frame_ = false;
  int block_ = 0;
  int source_line_ = -1;
  int verbatim_count_ = 0;
  int mark_count_ = 0;
  FrameShape shape_;
  Assembly result_;
};

}  // namespace

Assembly print(Function& function) { return Printer(function).run(); }

}  // namespace seg286::codegen
