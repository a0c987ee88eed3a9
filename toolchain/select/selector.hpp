// SPDX-License-Identifier: MIT
// Instruction selection: one LLVM function to machine code with virtual registers.
//
// A value of any type is a list of 16-bit words, lowest first, each a register or an immediate. The bits
// above an integer's width are undefined unless it is marked clean; whoever needs them extends it. A far
// pointer is its offset and its selector. A floating value stays in memory, and is read when words are
// wanted.
#pragma once

#include <llvm/ADT/DenseMap.h>
#include <llvm/ADT/DenseSet.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/IntrinsicInst.h>

#include <map>
#include <tuple>

#include "toolchain/ir/program.hpp"
#include "toolchain/select/builder.hpp"

namespace seg286::compiler {

constexpr const char* kInvalidOpcode = "db 0x0F, 0x0B";

// What a call of a function that has been compiled already really destroys.
struct Effects {
  codegen::RegSet writes = codegen::kScratchRegs;
  bool destroys_es = true;
};
using KnownEffects = std::map<const llvm::Function*, Effects>;

class Selector : private Builder {
 public:
  Selector(llvm::Function& function, const TranslationOptions& options, const KnownEffects& effects);

  codegen::Function run();
  unsigned pushed_bytes() const { return pushed_bytes_; }  // the most that one call takes
  bool uses_x87() const { return uses_x87_; }

  // For the debugging information: the place of each of the result's lines, and the variables in its frame.
  const std::vector<const llvm::DILocation*>& locations() const { return locations_; }
  const std::vector<std::pair<const llvm::DILocalVariable*, Operand>>& variables() const {
    return variables_;
  }

 private:
  using Predicate = llvm::CmpInst::Predicate;

  struct Lowered {
    Words words;
    bool clean = false;
  };
  struct Leaf {  // a scalar within a value, and where it lies in memory
    llvm::Type* type;
    unsigned offset;
  };
  struct Case {
    llvm::APInt value;
    int target;
  };

  // values.cpp
  unsigned bits_of(const llvm::Value* value) const;
  std::vector<Leaf> leaves(llvm::Type* type, unsigned offset = 0) const;
  unsigned word_count(llvm::Type* type) const;
  Lowered lower_constant(llvm::Constant* constant);
  Lowered lowered(llvm::Value* value);
  Words words(llvm::Value* value) { return lowered(value).words; }
  Operand word(llvm::Value* value) { return lowered(value).words[0]; }
  Words extended(llvm::Value* value, bool is_signed);
  void define(llvm::Value& value, Words words, bool clean = false);
  void select_cast(llvm::CastInst& cast);
  void select_member(llvm::Instruction& instruction, llvm::ArrayRef<unsigned> indices);

  // arithmetic.cpp
  int eagerness(const llvm::Value* operand, const llvm::Instruction& user) const;
  void select_binary(llvm::BinaryOperator& operation);
  void select_logic(llvm::BinaryOperator& operation, Op op, llvm::Value* left, llvm::Value* right);
  void select_multiply(llvm::BinaryOperator& operation, llvm::Value* left, llvm::Value* right);
  void select_shift(llvm::BinaryOperator& operation, Op op);
  void select_divide(llvm::BinaryOperator& operation, bool is_signed, bool wants_remainder);
  void select_rotate(llvm::IntrinsicInst& call);

  // memory.cpp
  void place_locals();
  void check_stack_has(const Operand& bytes);
  void select_alloca(llvm::AllocaInst& local);
  Operand address(llvm::Value* pointer);
  Operand scaled(const Operand& index, int scale);
  void select_address(llvm::GetElementPtrInst& element);
  Words read_words(llvm::Type* type, const Place& from);
  void write_words(llvm::Type* type, const Words& value, const Place& to);
  void load(llvm::Instruction& result, const Place& from);
  void store(llvm::Value* value, const Place& to);
  Operand far_offset(llvm::Value* offset);
  bool select_far_access(llvm::CallInst& call);
  void select_block_operation(llvm::MemIntrinsic& call);

  // segments.cpp
  Operand selector_value(const Operand& selector);
  Operand selector_of(llvm::Value* pointer);
  Place located(llvm::Value* pointer, bool is_volatile = false);
  Words near_pointer(const Operand& offset);
  llvm::Value* segment_source(llvm::Value* pointer);
  bool shares_selector(llvm::Value& pointer);
  void adopt_selector(llvm::Instruction& pointer);
  void select_widening(llvm::CastInst& cast);
  bool find_selector(llvm::Instruction& instruction, llvm::Value*& selector);
  void load_selector_ahead(const llvm::Loop& loop);

  // x87.cpp
  void x87(const std::string& mnemonic);
  void x87(const std::string& mnemonic, llvm::Type* type, const Place& place);
  Place new_home(llvm::Type* type);
  Place home_of(llvm::Value* value);
  bool can_stay(const llvm::Instruction& load) const;
  void push_float(llvm::Value* value);
  void pop_float(llvm::Instruction& result);
  bool returns_on_x87(llvm::Type* type) const;
  void push_result(llvm::Value* value);
  void pop_result(llvm::CallInst& call);
  void select_float_binary(llvm::Instruction& operation);
  void select_truncation(llvm::Instruction& cast);
  bool select_float(llvm::Instruction& instruction);
  void release_homes(llvm::Instruction& user);
  void copy_float_phis(llvm::BasicBlock* target);

  // conditions.cpp
  bool is_deferred(const llvm::Instruction& condition) const;
  void branch_on(llvm::Value* condition, int yes, int no);
  void branch_on_parts(llvm::Instruction& condition, int yes, int no);
  bool test_bits(llvm::Value* value);
  void branch_on_comparison(llvm::ICmpInst& test, int yes, int no);
  void branch_on_words(Predicate predicate, Words left, Words right, int yes, int no, bool byte = false);
  bool select_from_carry(llvm::ICmpInst& test);
  void select_condition(llvm::Instruction& condition);
  void select_choice(llvm::SelectInst& choice);
  void select_switch(llvm::SwitchInst& choice);
  void search_cases(const Words& value, bool byte, llvm::ArrayRef<Case> cases, int otherwise);
  void jump_through_table(const Operand& value, llvm::ArrayRef<Case> cases, int otherwise);

  // calls.cpp
  int first_argument() const { return out_.is_far ? 6 : 4; }  // above the saved BP and the return address
  void receive_arguments();
  unsigned push_argument(llvm::CallInst& call, unsigned number, bool is_private_call);
  Effects effects_of(const llvm::CallInst& call) const;
  Operand call_target(llvm::CallInst& call);
  void select_call(llvm::CallInst& call);
  unsigned push_struct(const Place& from, unsigned size);
  Words outgoing(llvm::Value* value, llvm::AttributeSet attributes, bool is_private_call);
  void select_return(llvm::ReturnInst& exit);

  // builtins.cpp
  void select_intrinsic(llvm::IntrinsicInst& call);
  bool select_machine_call(llvm::CallInst& call);
  bool select_own_call(llvm::CallInst& call);
  void select_asm(llvm::CallInst& call);
  Operand asm_operand(llvm::CallInst& call, const llvm::InlineAsm::ConstraintInfo& constraint,
                      llvm::Value* argument);

  // selector.cpp
  void create_blocks(llvm::ArrayRef<llvm::BasicBlock*> order);
  int loop_number(const llvm::Loop* loop);
  int edge_to(llvm::BasicBlock* target);
  void fill_edge(llvm::BasicBlock* target);
  void note_line(const llvm::Instruction& instruction);
  void note_variables();
  void select(llvm::Instruction& instruction);

  llvm::Function& function_;
  const llvm::DataLayout& layout_;
  llvm::DominatorTree dominators_;
  llvm::LoopInfo loops_;
  const TranslationOptions& options_;
  const KnownEffects& effects_;
  Model model_;

  llvm::DenseMap<const llvm::Value*, Lowered> values_;
  llvm::DenseMap<const llvm::Value*, Operand> addresses_;  // pointers that no register holds
  llvm::DenseMap<const llvm::Value*, Operand> selectors_;  // through which far pointers are followed
  llvm::DenseMap<const llvm::Value*, llvm::Value*> segment_sources_;
  llvm::DenseMap<const llvm::Value*, Place> homes_;           // of floating values
  llvm::DenseMap<const llvm::Value*, unsigned> uses_left_;    // of those whose slot can serve again
  llvm::DenseSet<const llvm::Instruction*> finished_stores_;  // the 80287 has stored the value there already
  std::multimap<unsigned, int> free_homes_;                   // slots, by size
  llvm::DenseMap<const llvm::BasicBlock*, int> blocks_;
  llvm::DenseMap<const llvm::Loop*, int> loop_numbers_;
  std::map<std::pair<const llvm::BasicBlock*, const llvm::BasicBlock*>, double> edge_weights_;
  int variadic_slot_ = codegen::kNoSlot;
  unsigned pushed_bytes_ = 0;
  bool uses_x87_ = false;
  std::vector<const llvm::DILocation*> locations_;
  std::vector<std::pair<const llvm::DILocalVariable*, Operand>> variables_;

  // Valid within the current LLVM block.
  llvm::BasicBlock* source_block_ = nullptr;
  std::map<const llvm::BasicBlock*, int> edges_;
  std::map<std::pair<Reg, int>, Operand> scaled_;
  std::map<std::tuple<llvm::Value*, llvm::Value*, bool>, Division> divisions_;
};

}  // namespace seg286::compiler
