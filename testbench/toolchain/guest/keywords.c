/* SPDX-License-Identifier: MIT
 * far, near and huge, in every model. It is also compiled as C++.
 * Only seg286-cc can read this file. */
#include "check.h"

#ifdef __cplusplus
#include <seg286/far_ptr.hpp>
#endif

/* A keyword belongs to one declarator. */
int far *first, *second, far *third, near *fourth, plain;
char far* far* both;
typedef const char far* Text;

int far counts[20000], far more_counts[20000] = {1, 2};
int near close_by[4] = {5, 6, 7, 8};
int far* inside = &counts[19999];
Text greeting = "hello";

struct Odd {
  int tag;
  long value;
};
long huge numbers[50000];
static struct Odd huge odd[30000];
char huge bytes[140000];
long huge* late = &numbers[40000];

NOINLINE static int far total(const int far* from, unsigned count) {
  int sum = 0;
  while (count-- > 0) sum += *from++;
  return sum;
}

NOINLINE static char far* last_of(char far* text) {
  while (text[1] != 0) ++text;
  return text;
}

static unsigned selector(const void far* pointer) { return (unsigned long)pointer >> 16; }

static void far_pointers(void) {
  CHECK(sizeof first == 4 && sizeof third == 4 && sizeof fourth == 2 && sizeof both == 4 &&
        sizeof *both == 4);
  CHECK(sizeof second == sizeof(void*) && sizeof plain == 2 && sizeof(long huge*) == 4);
  CHECK(selector(counts) != selector(more_counts) && selector(close_by) == __seg286_data_selector());
  *HIDE(inside) = 40;
  counts[HIDE(17000)] = 2;
  CHECK(total(counts + 16999, 2) + total(&counts[19998], 2) == 42 && total(more_counts, 3) == 3);
  CHECK(HIDE(inside) - counts == 19999 && HIDE(inside) > counts && HIDE(inside) != more_counts + 19999);
  fourth = (int near*)close_by;
  CHECK(total(HIDE(fourth), 4) == 26 && *(int near*)HIDE((int far*)fourth + 1) == 6);
  CHECK((int far*)HIDE((int near*)0) == 0 && HIDE(greeting)[4] == 'o');
  char local[] = "abc";
  CHECK(last_of(local) == (char far*)local + 2);
  CHECK((unsigned long)HIDE((char far*)0x12345678 + 2) == 0x1234567A && (long)HIDE((char far*)-1) == -1);
}

static void huge_pointers(void) {
  for (long i = HIDE(0); i < 50000; i += 4096) numbers[i] = i;
  CHECK(numbers[HIDE(49152U)] == 49152 && numbers[16384] == 16384 && numbers[HIDE(0)] == 0);
  long huge* walker = HIDE(numbers + 16383);
  CHECK(*++walker == 16384 && selector(walker) == selector(numbers) + 8 && walker[-4096] == 12288);
  CHECK((long)(HIDE(late) - walker) == 23616 && (long)(walker - HIDE(late + 9999)) == -33615 &&
        late > walker);
  CHECK(HIDE(late) == numbers + HIDE(40000L));
  bytes[HIDE(70000L)] = 1;
  bytes[135536] = 2;
  CHECK(bytes[70000] == 1 && bytes[HIDE(135536L)] == 2 && bytes[HIDE(4464)] == 0);
  /* The value of element 10922 has one word in each of two segments. */
  odd[HIDE(10922)].value = 0x12345678;
  CHECK(odd[10922].value == 0x12345678 && odd[HIDE(0)].tag == 0 && odd[HIDE(10923)].tag == 0);
#ifdef __cplusplus
  const far_ptr<int> wrapped(HIDE(inside));
  CHECK(*wrapped == 40 && (char far*)wrapped == (char far*)inside);
#else
  odd[HIDE(21845)] = odd[HIDE(10922)];
  const struct Odd copy = odd[HIDE(21845)];
  CHECK(copy.value == 0x12345678);
#endif
}

int main(void) {
  far_pointers();
  huge_pointers();
  FINISH();
  return 0;
}
