// SPDX-License-Identifier: MIT
// Fits the host's libstdc++ headers to the 286: no threads, wide characters, locales or compiled library.
#pragma once

#include_next <bits/c++config.h>

#undef _GLIBCXX_EXTERN_TEMPLATE
#define _GLIBCXX_EXTERN_TEMPLATE 0
#undef _GLIBCXX_ATOMIC_BUILTINS
#undef _GLIBCXX_HAS_GTHREADS
#undef _GLIBCXX_HAVE_ALIGNED_ALLOC
#undef _GLIBCXX_HAVE_LINUX_FUTEX
#undef _GLIBCXX_USE_C99_WCHAR
#undef _GLIBCXX_USE_FLOAT128
#undef _GLIBCXX_USE_WCHAR_T

// Clang's own version makes invalid IR where int has 16 bits. In a coroutine's frame the promise follows two
// function pointers.
#define __CORO_HEADER (static_cast<int>(2 * sizeof(void (*)())))
#define __builtin_coro_promise(address, alignment, from_promise) \
  (static_cast<void*>(static_cast<char*>(address) +              \
                      ((from_promise) ? -1 : 1) *                \
                          ((alignment) > __CORO_HEADER ? (alignment) : __CORO_HEADER)))
