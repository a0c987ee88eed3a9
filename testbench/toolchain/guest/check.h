/* SPDX-License-Identifier: MIT
 * For programs that check themselves: each failure prints its condition, and FINISH() prints "done".
 */
#ifndef CHECK_H
#define CHECK_H

#include <seg286/machine.h>

#ifdef ON_KERNEL
#include <unistd.h>
#define PUT(letter) write(1, letter, 1)
#else
#define PUT(letter) __seg286_out8(0xE9, *(letter))
#endif

static inline void say(const char* text) {
  for (; *text != '\0'; ++text) PUT(text);
}

#define CHECK(...) ((__VA_ARGS__) ? (void)0 : say("failed: " #__VA_ARGS__ "\n"))
#define FINISH() say("done\n")

/* A value that the optimiser cannot know. */
#define HIDE(value)                            \
  __extension__({                              \
    __typeof__(value) volatile hidden = value; \
    hidden;                                    \
  })

#define NOINLINE __attribute__((noinline))

#endif
