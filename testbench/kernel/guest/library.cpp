// SPDX-License-Identifier: MIT
// The C library.
#include <limits.h>
#include <malloc.h>
#include <sys/brk.h>

#include "testbench/kernel/guest/cases.hpp"

namespace {

bool printed(const char* expected, const char* format, ...) {
  char text[64];
  va_list arguments;
  va_start(arguments, format);
  const int count = vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  return strcmp(text, expected) == 0 && count == static_cast<int>(strlen(expected));
}

// Random work on a heap. Each block has its owner's mark at both ends and in the middle.
void churn(faraddr_t (*resize)(faraddr_t, size_t), void (*release)(faraddr_t), unsigned most) {
  constexpr int kBlocks = 10;
  faraddr_t blocks[kBlocks] = {};
  unsigned sizes[kBlocks] = {};
  for (int step = 0; step < 120; ++step) {
    const int owner = rand() % kBlocks;
    const char mark = static_cast<char>('a' + owner);
    faraddr_t& block = blocks[owner];
    const unsigned old_size = sizes[owner];
    CHECK(!block || (block[0] == mark && block[old_size / 2] == mark && block[old_size - 1] == mark));
    if (rand() % 4 == 0) {
      release(block);
      block = nullptr;
      // A program's own sbrk, and an odd one, must not upset the heap.
      if (step % 4 == 0) *sbrk(1) = 0;
      continue;
    }
    const unsigned size = sizes[owner] = 1 + rand() % (step % 2 == 0 ? 40 : most);
    const bool was_there = static_cast<bool>(block);
    block = resize(block, size);
    CHECK(block && block.offset() % 2 == 0);
    CHECK(!was_there || (block[0] == mark && (size < old_size || block[old_size - 1] == mark)));
    block[0] = block[size / 2] = block[size - 1] = mark;
  }
}

void* near_form(faraddr_t pointer) { return reinterpret_cast<void*>(pointer.offset()); }

}  // namespace

CASE(formats) {
  CHECK(printed("0 -32768 65535 177777 ffff FFFF", "%d %i %u %o %x %X", 0, INT_MIN, -1, -1, -1, -1));
  CHECK(printed("-2147483648 4294967295 10000", "%ld %lu %lx", LONG_MIN, ULONG_MAX, 0x10000L));
  CHECK(printed("-1234567890123456789 -1", "%lld %hhd", -1234567890123456789LL, 255));
  CHECK(printed("[   42][42   ][-0042][+42][ 042][]", "[%5d][%-5d][%05d][%+d][% .3d][%.0d]", 42, 42, -42, 42,
                42, 0));
  CHECK(printed("0x1f 017 0x0a 100%", "%#x %#o %#04x 100%%", 31, 15, 10));
  CHECK(printed("[ab][  abc][x  ]", "[%.2s][%*s][%*c]", "abc", 5, "abc", -3, 'x'));
  char text[4];
  const volatile int number = 12345;
  CHECK(snprintf(text, sizeof text, "%d", number) == 5 && strcmp(text, "123") == 0);
}

CASE(strings_and_numbers) {
  char text[16];
  char* end = nullptr;
  CHECK(strcmp(strcat(strcpy(text, "abc"), "abd"), "abcabd") == 0 && strcmp("a", "\x80") < 0);
  CHECK(strchr(text, 'b') == text + 1 && strrchr(text, 'b') == text + 4 && strstr(text, "abd") == text + 3);
  CHECK(memcmp(memmove(text + 1, text, 5), "abcab", 5) == 0 && strncpy(text, "x", 3)[2] == '\0');
  CHECK(strtol(" -0x7fz", &end, 0) == -127 && *end == 'z' && atoi("+012") == 12 &&
        strtoul("017", nullptr, 0) == 15);
  CHECK(strtol("2147483648", nullptr, 10) == LONG_MAX && errno == ERANGE);
  int numbers[20];
  for (int index = 0; index < 20; ++index) numbers[index] = index * 7 % 20;
  qsort(numbers, 20, sizeof(int), [](const void* left, const void* right) {
    return *static_cast<const int*>(left) - *static_cast<const int*>(right);
  });
  for (int index = 0; index < 20; ++index) CHECK(numbers[index] == index);
}

CASE(perror) {
  errno = ENOMEM;
  perror("why");
  atexit([] { puts("at exit"); });
}

CASE(near_heap) {
  churn([](faraddr_t block,
           size_t bytes) { return faraddr_t(static_cast<char*>(realloc(near_form(block), bytes))); },
        [](faraddr_t block) { free(near_form(block)); }, 2000);
}

CASE(near_heap_fills_and_merges) {
  void* volatile blocks[8] = {};
  int count = 0;
  for (void* block = malloc(10000); block != nullptr; block = malloc(10000)) blocks[count++] = block;
  CHECK(count >= 4 && errno == ENOMEM);
  blocks[count] = calloc(256, 256);
  CHECK(blocks[count] == nullptr);
  for (void* block : blocks) free(block);
  blocks[count] = malloc(10000);
  CHECK(blocks[count] == blocks[0]);
}

CASE(far_heap) {
  churn([](faraddr_t block, size_t bytes) { return far_realloc(block, bytes); },
        [](faraddr_t block) { far_free(block); }, 16000);
  const faraddr_t largest = far_malloc(65520);
  CHECK(largest && !far_malloc(65521) && errno == ENOMEM);
  largest[65519] = 1;
}
