// SPDX-License-Identifier: MIT
// Changes to Clang's syntax tree, just before it generates IR: for huge pointers, and for the C of the years
// before prototypes, which relied on how arguments lie on the stack.
#pragma once

#include <clang/AST/ASTConsumer.h>

#include <memory>
#include <set>
#include <string>

#include "toolchain/front/target.hpp"

namespace seg286::front {

// Adds to `walkers` each C function that may step from one parameter's address to the next.
std::unique_ptr<clang::ASTConsumer> make_syntax_adjuster(const Target& target,
                                                         std::set<std::string>& walkers);

}  // namespace seg286::front
