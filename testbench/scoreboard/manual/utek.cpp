// SPDX-License-Identifier: MIT
// The rules of the UTek brk(2) page.
#include <sys/resource.h>

#include "testbench/scoreboard/manual/rule.hpp"

static char* at(long offset) { return reinterpret_cast<char*>(static_cast<uint16_t>(offset)); }

// Moves the break to the next page boundary, and gives it.
static char* align_break() {
  CHECK(brk(sbrk(0) + 1) == 0);
  return sbrk(0);
}

static int set_limit(long current, long most) {
  const rlimit limit{current, most};
  return setrlimit(RLIMIT_DATA, &limit);
}

RULE(utek_heap_is_contiguous_and_ends_at_the_break, "small large utek") {
  char* const start = align_break();
  CHECK(sbrk(1024) == start && sbrk(2048) == start + 1024 && sbrk(0) == start + 3072);
  CHECK(near_size() == offset_of(start) + 3072 && is_usable(faraddr_t(start), 3072));
  CHECK(brk(start + 1024) == 0 && near_size() == offset_of(start) + 1024);
}

RULE(utek_brk_rounds_up_to_a_page, "small large utek page_size=2048") {
  CHECK(getpagesize() == 2048);
  CHECK(brk(at(0x4001)) == 0 && sbrk(0) == at(0x4800));
  CHECK(brk(at(0x47FF)) == 0 && sbrk(0) == at(0x4800));
  CHECK(brk(at(0x4000)) == 0 && sbrk(0) == at(0x4000));
}

RULE(utek_access_above_the_break_faults, "small large utek") {
  CHECK(brk(at(0x4001)) == 0);
  CHECK(!faults(segment(0) + 0x43FF) && faults(segment(0) + 0x4400) && faults(segment(0) + 0xFFFF));
}

RULE(utek_sbrk_adds_and_gives_the_new_area, "small large utek page_size=256") {
  char* const start = align_break();
  CHECK(sbrk(1) == start && sbrk(0) == start + 1);
  CHECK(sbrk(257) == start + 1 && sbrk(0) == start + 258 && is_usable(faraddr_t(start), 258));
  CHECK(!is_failure(sbrk(-10)) && sbrk(0) == start + 248);
  for (int count = 0; count < 300; ++count) CHECK(sbrk(1) == start + 248 + count);
}

RULE(utek_first_break_is_the_top_of_the_program, "small large utek") {
  // The fixed stack is the highest of the program's storage: 4,096 bytes, and a page for the arguments.
  const char local = 0;
  const uint16_t first_break = offset_of(sbrk(0));
  CHECK(first_break == offset_of(__bss_end) + 4096 + 512 && offset_of(&local) < first_break);
  CHECK(faults(segment(0) + first_break));
}

RULE(utek_break_cannot_pass_the_maximum_of_getrlimit, "small large utek max_data_size=20480") {
  rlimit limit{};
  CHECK(getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_max == 20480);
  CHECK(brk(at(limit.rlim_max)) == 0);
  REFUSED(ENOMEM, brk(at(limit.rlim_max + 1)));
}

RULE(utek_enomem_at_the_limit_of_setrlimit, "small large utek") {
  CHECK(set_limit(0x4000, 0x8000) == 0 && brk(at(0x4000)) == 0);
  REFUSED(ENOMEM, brk(at(0x4001)));
  REFUSED(ENOMEM, sbrk(1));
  CHECK(set_limit(0x4400, 0x8000) == 0 && sbrk(1) == at(0x4000));
}

RULE(utek_enomem_at_maxdsiz, "small large utek max_data_size=16384") {
  CHECK(set_limit(RLIM_INFINITY, RLIM_INFINITY) == 0 && brk(at(0x4000)) == 0);
  REFUSED(ENOMEM, brk(at(0x4001)));
  REFUSED(ENOMEM, sbrk(1));
}

RULE(utek_enomem_at_maxtsiz, "small utek max_text_size=1024") {
  REFUSED(ENOMEM, sbrk(1));
  REFUSED(ENOMEM, brk(at(0x4000)));
}

RULE(utek_enomem_at_maxssiz, "small utek max_stack_size=4096") {
  REFUSED(ENOMEM, sbrk(1));
  REFUSED(ENOMEM, brk(at(0x4000)));
}

RULE(utek_enomem_without_swap, "small large utek swap_size=65536") {
  CHECK(!is_failure(sbrk(8192)));
  REFUSED(ENOMEM, brk(at(0xF000)));
  REFUSED(ENOMEM, sbrk(0x7FFF));
}

RULE(utek_results_are_zero_a_pointer_or_minus_one, "small large utek data_limit=20480") {
  errno = 0;
  CHECK(brk(at(0x4000)) == 0 && sbrk(1024) == at(0x4000) && errno == 0);
  REFUSED(ENOMEM, brk(at(0x6000)));
  REFUSED(ENOMEM, sbrk(0x2000));
}

RULE(utek_lack_of_swap_passes_and_getrlimit_tells_it_apart, "small utek swap_size=98304") {
  int release[2];
  CHECK(pipe(release) == 0);
  char byte = 0;
  if (fork() == 0) _exit(read(release[0], &byte, 1) - 1);
  // The errno is that of a limit, but the limit is not the cause.
  rlimit limit{};
  REFUSED(ENOMEM, brk(at(0xE000)));
  CHECK(getrlimit(RLIMIT_DATA, &limit) == 0 && limit.rlim_cur >= 0xE000);
  CHECK(write(release[1], &byte, 1) == 1 && child_status() == 0);
  CHECK(brk(at(0xE000)) == 0);
}
