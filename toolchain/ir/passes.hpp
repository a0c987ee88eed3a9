// SPDX-License-Identifier: MIT
// What the compiler does to LLVM's IR itself, around LLVM's optimiser.
#pragma once

#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>

#include <optional>
#include <string>
#include <vector>

#include "toolchain/ir/model.hpp"

namespace seg286::compiler {

std::string place_of(const llvm::Instruction& instruction);
std::string place_of(const llvm::Function& function);
[[noreturn]] void refuse(const llvm::Instruction& instruction, const std::string& message);

// Throws SourceError at the first use of vectors, threads or exceptions.
void check_supported(const llvm::Module& module);

Model model_of(const llvm::Module& module);

// Functions and variables whose names begin so exist only between our passes.
constexpr const char* kOwnPrefix = "seg286.";
bool is_own_call(const llvm::Value& value, llvm::StringRef name);  // `name` is what follows the prefix

// On each file, as Clang made it: writes out what its model means, so that LLVM need not know.
void adapt_to_model(llvm::Module& module);

// Part of that: arithmetic on huge pointers, and accesses that may cross from one segment into the next.
void lower_huge_pointers(llvm::Module& module);

// LLVM's folding of constants loses the selector of a far pointer that was made from a number. So such a
// pointer becomes the call "pointer"(selector, offset), or an address within a variable that stands for the
// segment.
void hide_pointer_numbers(llvm::Module& module);
llvm::Value* make_pointer(llvm::IRBuilderBase& builder, llvm::Value* selector, llvm::Value* offset,
                          llvm::Type* type);
std::optional<uint16_t> numbered_segment(const llvm::GlobalValue& value);

// On each file: a function that walks along its arguments finds them through the call "arguments".
void leave_arguments_in_place(llvm::Function& function);

// On each file: built-ins that the 80287 lacks become calls of the library. True if the file uses a
// floating type at all.
bool call_float_library(llvm::Module& module);

// After optimisation: leaves arithmetic, signed conversions of whole words, and the call "compare", which
// gives the 80287's status word.
void expand_floats(llvm::Function& function);

// For -g at -O0: keeps variables in memory, and functions as they were declared, until release_variables().
void hold_variables(llvm::Module& module);
bool release_variable(llvm::Value& local);  // false if it was not held
void release_variables(llvm::Module& module);

// A pipeline in the syntax of LLVM's `opt -passes`.
void run_pipeline(llvm::Module& module, const std::string& pipeline);

// A snapshot, so that the function can be changed while the list is walked.
std::vector<llvm::Instruction*> instructions_of(llvm::Function& function);

// Only direct calls from this module reach it, so its calling convention is ours to choose.
bool is_private(const llvm::Function& function);

// Before optimisation: replaces each access through a result of __seg286_far by a call that stands for a far
// load or store, which the optimiser moves and merges as it does near ones.
void lower_far_pointers(llvm::Module& module);

struct FarAccess {
  llvm::Value* selector;
  llvm::Value* offset;
  llvm::Value* stored;  // null for a load
  bool is_volatile;
};
std::optional<FarAccess> as_far_access(const llvm::Value& value);

// Before optimisation: keeps pointer arithmetic right in objects of more than 32 KiB.
void allow_large_objects(llvm::Function& function);

// Before optimisation: private functions take and return small structs as words, not through memory.
void flatten_struct_arguments(llvm::Module& module);

// After optimisation: a loop that only copies or fills becomes the call "repeat.movsb" or one of its kin,
// with the target, the source or value, and the count.
void use_string_instructions(llvm::Function& function);

// Before and after reduce_strength(): arithmetic and counters in 16 bits where that gives the same.
void narrow_arithmetic(llvm::Function& function);
void count_in_words(llvm::Function& function);

// After optimisation: steps pointers through loops instead of scaling an index in each round.
void reduce_strength(llvm::Module& module);

// After optimisation: turns a select into a branch where that spares work.
void branch_for_selects(llvm::Function& function);

// After optimisation: rewrites what instruction selection does not know in terms of what it does.
void expand_operations(llvm::Function& function);

}  // namespace seg286::compiler
