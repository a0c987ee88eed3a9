// SPDX-License-Identifier: MIT
// There are no locales. The string headers only mention this type.
#pragma once

#include <clocale>

#define _GLIBCXX_NUM_CATEGORIES 0

namespace std {
typedef int* __c_locale;
}  // namespace std
