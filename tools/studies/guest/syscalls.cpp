// SPDX-License-Identifier: MIT
// syscalls FUNCTION CASE BYTES arranges memory for one call of the C library, and makes it between two
// markers. A segment that grows first ends on a page boundary, and a far one has as many pages as it is about
// to gain.
#include <stdlib.h>
#include <string.h>
#include <sys/brk.h>
#include <unistd.h>

#include "marker.hpp"

namespace {

constexpr unsigned kPage = 512;

bool is(const char* word, const char* name) { return strcmp(word, name) == 0; }

template <class Call>
int timed(Call call) {
  marker();
  call();
  marker();
  return 0;
}

// Puts another segment directly above the one that was made last.
void block() { brkctl(BR_NEWSEG, 8 * kPage); }

int time_near(const char* function, const char* situation, unsigned bytes) {
  if (is(situation, "query")) return timed([] { sbrk(0); });
  const auto start = (reinterpret_cast<unsigned>(sbrk(0)) + kPage - 1) / kPage * kPage;
  brk(reinterpret_cast<char*>(start));
  if (is(situation, "moved")) block();
  if (is(function, "sbrk")) return timed([=] { sbrk(static_cast<int>(bytes)); });
  return timed([=] { brk(reinterpret_cast<char*>(start + bytes)); });
}

int time_far(const char* situation, long bytes) {
  if (is(situation, "new segment")) return timed([=] { brkctl(BR_NEWSEG, bytes); });
  const long size = (bytes + kPage - 1) / kPage * kPage;
  const faraddr_t segment = brkctl(BR_NEWSEG, size);
  if (is(situation, "freed")) return timed([=] { brkctl(BR_FREESEG, size, segment); });
  if (is(situation, "moved")) block();
  return timed([=] { brkctl(BR_ARGSEG, bytes, segment); });
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 4) return 1;
  const long bytes = atol(argv[3]);
  if (is(argv[1], "getpid")) return timed([] { getpid(); });
  return is(argv[1], "brkctl") ? time_far(argv[2], bytes) : time_near(argv[1], argv[2], bytes);
}
