/* SPDX-License-Identifier: MIT
 * assert, which follows NDEBUG anew at each inclusion. */
#include <sys/cdefs.h>

__BEGIN_DECLS
__NORETURN void __assertion_failed(const char* condition, const char* file, int line);
__END_DECLS

#if defined(__STDC_VERSION__) && __STDC_VERSION__ >= 201112L && __STDC_VERSION__ < 202311L
#define static_assert _Static_assert
#endif

#undef assert
#ifdef NDEBUG
#define assert(...) ((void)0)
#else
#define assert(...) ((__VA_ARGS__) ? (void)0 : __assertion_failed(#__VA_ARGS__, __FILE__, __LINE__))
#endif
