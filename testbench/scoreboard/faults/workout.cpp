// SPDX-License-Identifier: MIT
// Gives every seeded fault its chance, in little memory. It checks nothing: that is left to the scoreboard.
#include <signal.h>
#include <stdlib.h>
#include <sys/brk.h>
#include <sys/sd.h>
#include <sys/wait.h>
#include <unistd.h>

namespace {

faraddr_t filled_segment(uint16_t bytes) {
  const faraddr_t segment = brkctl(BR_NEWSEG, bytes);
  if (segment != FAR_FAILURE) seg286::far_fill(segment, 0xA5, bytes);
  return segment;
}

void move_and_reuse() {
  const faraddr_t first = filled_segment(2048);
  const faraddr_t second = filled_segment(1000);
  brkctl(BR_ARGSEG, 512, first);
  filled_segment(2048);
  *far_ptr<volatile int>(second + 998) = 1;
}

void grow_the_ldt() {
  for (int count = 0; count < 60; ++count) brkctl(BR_ARGSEG, 1, brkctl(BR_NEWSEG, 0));
}

// A child does it, and should die of it.
void write_illegally(faraddr_t address) {
  if (fork() == 0) {
    *far_ptr<volatile char>(address) = 1;
    _exit(0);
  }
  wait(nullptr);
}

void fragment_memory() {
  constexpr uint16_t kPiece = 4096;
  faraddr_t pieces[32];
  int count = 0;
  while ((pieces[count] = filled_segment(kPiece)) != FAR_FAILURE) ++count;
  for (int index = 1; index < count; index += 4) brkctl(BR_FREESEG, kPiece, pieces[index]);
  filled_segment(3 * kPiece);
}

// The alarm interrupts a call, so the carry flag is set in its frame.
void catch_and_preempt() {
  signal(SIGALRM, [](int /*number*/) {});
  alarm(1);
  pause();
  if (fork() == 0) _exit(0);
  for (volatile unsigned round = 0; round < 15000;) round = round + 1;
  wait(nullptr);
}

}  // namespace

// With a number, it only makes that many small segments.
int main(int /*argc*/, char** argv) {
  if (*argv[1] != '\0') {
    for (int left = atoi(argv[1]); left != 0; --left) filled_segment(16);
    return 0;
  }
  move_and_reuse();
  write_illegally(filled_segment(100) + 100);
  write_illegally(sdget("/area", SD_CREAT | SD_RDONLY, 100, 0444));
  getuid();
  catch_and_preempt();
  grow_the_ldt();
  fragment_memory();
}
