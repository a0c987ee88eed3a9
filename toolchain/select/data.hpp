// SPDX-License-Identifier: MIT
// Names, constant addresses and global variables as NASM text.
#pragma once

#include <llvm/IR/Constants.h>
#include <llvm/IR/DataLayout.h>
#include <llvm/IR/GlobalVariable.h>

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "toolchain/codegen/machine.hpp"

namespace seg286::compiler {

// A label that begins with '?' stays out of the program's symbol table. '$' keeps NASM from taking a C name
// for a register or an instruction, and is no part of the symbol.
std::string assembly_name(const llvm::GlobalValue& value);

// The constant as words that the linker can fill in: each a symbol plus a number, or just a number.
std::optional<std::vector<codegen::Operand>> as_address(const llvm::Module& module,
                                                        const llvm::Constant& constant);

// Whether it is known to lie in the near data segment.
bool is_near(const llvm::GlobalValue& value);

// With large data: moves the largest variables to far segments, until the others leave room for the stack.
// Those that assembly uses stay near.
void choose_far_variables(llvm::Module& module, const std::set<std::string>& staying);

// A near variable that holds the number.
llvm::GlobalVariable& pooled(llvm::Module& module, llvm::ConstantFP& number);

// In the middle model, a pointer to a function points at a near cell that holds its far address.
std::string cell_name(const llvm::Function& function);

// The type and the byte offset of each member of a struct or array.
std::vector<std::pair<llvm::Type*, unsigned>> members_of(const llvm::DataLayout& layout,
                                                         llvm::Type* aggregate);

// A weak definition has a section of its own, which the linker can exchange for another file's. So has all
// that is far, for the linker to share out among the segments.
std::string section_of(const llvm::GlobalObject& object);
bool is_reserved(llvm::StringRef section);  // it has no bytes in the file
std::string define_variable(const llvm::GlobalVariable& variable);

}  // namespace seg286::compiler
