// SPDX-License-Identifier: MIT
// Turns `far`, `near` and `huge` into tokens that Clang's parser knows. As in Xenix's cc, a keyword belongs
// to the star or the name on its right, and so to one declarator: in `int far *p, *q;` only p is far.
#pragma once

#include <clang/Lex/Preprocessor.h>

#include <map>
#include <vector>

#include "toolchain/front/front_end.hpp"

namespace seg286::front {

using Tokens = std::vector<clang::Token>;

struct Translated {
  Tokens tokens;
  std::map<clang::SourceLocation, bool> huge_arrays;  // true where a declarator begins, false after its end
};

// `source` is a whole preprocessed file, with its end-of-file token.
Translated translate_keywords(Tokens source, const Job& job, clang::Preprocessor& preprocessor);

}  // namespace seg286::front
