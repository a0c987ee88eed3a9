/* SPDX-License-Identifier: MIT
 * C features that the random programs do not use. */
#include <limits.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdbool.h>

#include "check.h"

_Static_assert(sizeof(int) == 2 && sizeof(long) == 4 && CHAR_MIN == -128, "the data model");

/* Names that mean something to an assembler. */
int ax = 1, word = 2, section = 3, rep = 4;
NOINLINE int push(int si) { return si + ax + word + section + rep; }

struct Node {
  const char* name;
  const struct Node* next;
  long weight;
};
static const struct Node kNodes[] = {{"one", &kNodes[1], 100000}, {&"a \"two\"\n"[2], 0, -5}};
int table[20] = {[3] = 7, [19] = 9};
int* const kInside = &table[19];
_Alignas(64) char aligned_global[3];

struct Odd {
  char text[7];
};
struct Big {
  long items[30];
};
NOINLINE struct Odd reverse(struct Odd in) {
  struct Odd out;
  for (int i = 0; i < 7; ++i) out.text[i] = in.text[6 - i];
  in.text[0] = 0;
  return out;
}
NOINLINE long total(char before, struct Big big, char after) {
  for (int i = 1; i < 30; ++i) big.items[0] += big.items[i];
  return big.items[0] * before + after;
}

static void structs(void) {
  const struct Odd odd = {"abcdef"};
  struct Odd (*through)(struct Odd) = HIDE(&reverse);
  CHECK(through(odd).text[1] == 'f' && reverse(reverse(odd)).text[0] == 'a');
  struct Big big = {{1}};
  for (int i = 1; i < 30; ++i) big.items[i] = 70000L * i;
  CHECK(total(-2, big, 3) == -60900002L + 3 && big.items[0] == 1);
  CHECK(HIDE(&kNodes[0])->next->name[1] == 't' && kNodes[HIDE(0)].weight == 100000);
  CHECK(*HIDE(&kInside) == table + 19 && table[HIDE(3)] == 7 && table[HIDE(4)] == 0);
}

NOINLINE long twice_over(int count, ...) {
  va_list list;
  va_list again;
  va_start(list, count);
  va_copy(again, list);
  long sum = va_arg(list, int);
  sum += va_arg(list, long);
  sum += va_arg(list, struct Odd).text[2];
  sum += *va_arg(list, const char*);
  sum += va_arg(again, int) * count;
  va_end(again);
  va_end(list);
  return sum;
}

NOINLINE int interpret(const unsigned char* code) {
  static const void* const kSteps[] = {&&stop, &&add, &&twice};
  int value = 0;
  goto* kSteps[*code++];
add:
  value += *code++;
  goto* kSteps[*code++];
twice:
  value *= 2;
  goto* kSteps[*code++];
stop:
  return value;
}

/* A loop with two ways in. */
NOINLINE int tangle(int n) {
  int sum = 0;
  if (n & 1) goto inside;
  while (n > 0) {
    sum += n--;
  inside:
    sum ^= n--;
  }
  return sum;
}

NOINLINE int classify(long value) {
  switch (value) {
    case -70000:
      return push(1);
    case 0x10002:
      return push(2);
    case 'a' ... 'e':
      return 3;
    case 1:
    case 2:
    case 4:
      return push(4);
    default:
      return 0;
  }
}

NOINLINE int on_the_stack(int count) {
  int sum = 0;
  for (int round = 0; round < 2000; ++round) { /* would overrun the segment if the array were not freed */
    int numbers[count];
    numbers[count - 1] = round;
    sum += *HIDE(&numbers[count - 1]) & 1;
  }
  char* extra = __builtin_alloca(count);
  _Alignas(32) char aligned[2];
  extra[count - 1] = 5;
  return sum + push(extra[count - 1]) + (int)((uintptr_t)HIDE(&aligned[0]) % 32);
}

static jmp_buf escape;
NOINLINE void descend(int depth) {
  if (depth == 0) longjmp(escape, HIDE(0));
  descend(depth - 1);
  say("longjmp returned\n");
}
NOINLINE int jump_back(int kept) {
  volatile int visits = 0;
  const int result = setjmp(escape);
  if (++visits == 1) descend(5);
  return kept + 10 * visits + result;
}

/* There are too many values for SI and DI, and each has its last use before the jump, but for the way back.
 */
NOINLINE void leave_with(const int* values) { longjmp(escape, *values); }
NOINLINE int unchanged_by_jump(int a, int b, int c) {
  if (setjmp(escape) != 0) return a + b + c;
  const int d = a + 1;
  const int e = b + 1;
  const int f = c + 1;
  push(HIDE(0));
  leave_with(&(int){d | e | f});
  return 0;
}

/* Neither load may move past the other pointer's access. */
NOINLINE int read_before_write(int sum, const int* from, int* to) {
  const int old = *from;
  *to = 0;
  return sum * 3 + old;
}
NOINLINE int read_before_update(int* counter, const int* other) {
  const int next = *counter + 5;
  const int seen = *other;
  *counter = next;
  return seen;
}

static void aliases(void) {
  int cell = 7;
  CHECK(read_before_update(HIDE(&cell), HIDE(&cell)) == 7 && cell == 12);
  CHECK(read_before_write(HIDE(10), HIDE(&cell), HIDE(&cell)) == 42);
}

NOINLINE long fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
NOINLINE bool is_negative(signed char value) { return value < 0; }
extern int absent(void) __attribute__((weak));
static int constructed;
__attribute__((constructor(102))) static void second(void) { constructed = constructed * 10 + HIDE(2); }
__attribute__((constructor(101))) static void first(void) { constructed = constructed * 10 + HIDE(1); }

static void division(void) {
  CHECK(HIDE(0xFFFFFFFFUL) / HIDE(0x10000UL) == 0xFFFF && HIDE(0xFFFFFFFFUL) % HIDE(0x10001UL) == 0);
  CHECK(HIDE(0xFFFFFFFEUL) / HIDE(0xFFFFFFFFUL) == 0 && HIDE(0x80000000UL) / HIDE(0x80000000UL) == 1);
  CHECK(HIDE(LONG_MIN) / HIDE(2L) == -0x40000000L && HIDE(-7L) % HIDE(2L) == -1 &&
        HIDE(7L) / HIDE(-2L) == -3);
  CHECK(HIDE(INT_MIN) / HIDE(7) == -4681 && HIDE(-7) % HIDE(4) == -3);
  CHECK(HIDE(ULLONG_MAX) / HIDE(ULLONG_MAX - 1) == 1 &&
        HIDE(ULLONG_MAX - 1) % HIDE(ULLONG_MAX) == ULLONG_MAX - 1);
  CHECK(HIDE(LLONG_MIN) / HIDE(-4LL) == 1LL << 61 && HIDE(10000000000000000000ULL) % 10007 == 9327);
}

int main(void) {
  structs();
  division();
  aliases();
  CHECK(twice_over(1000, (char)-3, 100000L, (struct Odd){"012"}, "\1") == -3 + 100000L + '2' + 1 - 3000);
  CHECK(interpret((const unsigned char[]){1, 20, 2, 1, 2, 0}) == 42);
  CHECK(tangle(HIDE(5)) == 13 && tangle(HIDE(4)) == 8);
  CHECK(classify(HIDE(-70000)) == 11 && classify(HIDE(0x10002)) == 12 && classify(HIDE('c')) == 3);
  CHECK(classify(HIDE(2)) == 14 && classify(HIDE(3)) == 0 && classify(HIDE(0x10001)) == 0);
  CHECK(on_the_stack(HIDE(41)) == 1015 && (uintptr_t)HIDE(&aligned_global[0]) % 64 == 0);
  CHECK(jump_back(HIDE(300)) == 321);
  CHECK(unchanged_by_jump(HIDE(1), HIDE(2), HIDE(3)) == 6);
  CHECK((unsigned char)(uintptr_t)table == (unsigned char)(uintptr_t)HIDE(&table[0]));
  CHECK(fibonacci(HIDE(15)) == 610);
  CHECK(HIDE(&is_negative)(HIDE(-1)) && !is_negative(HIDE(1)));
  CHECK(absent == 0 && constructed == 12);
  FINISH();
  return 0;
}
