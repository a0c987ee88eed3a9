/* SPDX-License-Identifier: MIT
 * The far pointer of the memory calls: a far_ptr<char> in C++, from C++14 on. In C it is a `char far *`
 * with large data or the far keywords, and otherwise a number with the selector in its high half, for use
 * with FAR_ARRAY. The library has each function once, in the C form. */
#ifndef SEG286_SYS_FAR_H
#define SEG286_SYS_FAR_H

#include <seg286/machine.h>
#include <sys/types.h>

#if defined(__cplusplus) && __cplusplus >= 201402L
#define __FAR_CLASS

#include <seg286/far_ptr.hpp>

typedef far_ptr<char> faraddr_t;
typedef uint32_t __far_word;

/* An argument: any far_ptr, or null. */
struct __far_argument {
  template <class T>
  constexpr __far_argument(far_ptr<T> pointer) : address(pointer.address()) {}
#if defined(__SEG286_LARGE_DATA__) || defined(__SEG286_FAR_KEYWORDS__)
  template <class T>
  __far_argument(T __far* pointer) : address(reinterpret_cast<uint32_t>(pointer)) {}
#endif
  constexpr __far_argument(decltype(nullptr) = nullptr) {}
  uint32_t address = 0;
};

#define FAR_NULL (faraddr_t())
#define FAR_FAILURE (faraddr_t(0xFFFF, 0xFFFF))
/* In C++ the C form of `name` is called __name. */
#define __FAR_FUNCTION(result, name, parameters) extern "C" result __##name parameters __asm__(#name)

#else

#if defined(__SEG286_LARGE_DATA__) || defined(__SEG286_FAR_KEYWORDS__)
typedef char __far* faraddr_t;
#else
typedef uint32_t faraddr_t;
#endif
typedef faraddr_t __far_word;

#define FAR_NULL ((faraddr_t)0)
#define FAR_FAILURE ((faraddr_t)0xFFFFFFFF)
#ifdef __cplusplus
#define __FAR_FUNCTION(result, name, parameters) extern "C" result name parameters
#else
#define __FAR_FUNCTION(result, name, parameters) result name parameters
#endif

#endif

#endif
