// SPDX-License-Identifier: MIT
// The functions on strings and bytes that Unix has beyond ISO C.
#include <ctype.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

char* index(const char* text, int letter) { return strchr(text, letter); }
char* rindex(const char* text, int letter) { return strrchr(text, letter); }
int bcmp(const void* left, const void* right, size_t bytes) { return memcmp(left, right, bytes); }
void bcopy(const void* from, void* to, size_t bytes) { memmove(to, from, bytes); }
void bzero(void* block, size_t bytes) { memset(block, 0, bytes); }

size_t strnlen(const char* text, size_t most) {
  const void* const end = memchr(text, '\0', most);
  return end == nullptr ? most : static_cast<const char*>(end) - text;
}

char* strdup(const char* text) {
  auto* const copy = static_cast<char*>(malloc(strlen(text) + 1));
  return copy == nullptr ? nullptr : strcpy(copy, text);
}

void* memccpy(void* to, const void* from, int last, size_t bytes) {
  const void* const found = memchr(from, last, bytes);
  if (found != nullptr) bytes = static_cast<const char*>(found) - static_cast<const char*>(from) + 1;
  memcpy(to, from, bytes);
  return found == nullptr ? nullptr : static_cast<char*>(to) + bytes;
}

int strncasecmp(const char* left, const char* right, size_t most) {
  for (; most != 0; --most, ++left, ++right) {
    const int order =
        tolower(static_cast<unsigned char>(*left)) - tolower(static_cast<unsigned char>(*right));
    if (order != 0 || *left == '\0') return order;
  }
  return 0;
}

int strcasecmp(const char* left, const char* right) { return strncasecmp(left, right, SIZE_MAX); }

void swab(const void* from, void* to, ssize_t bytes) {
  const auto* source = static_cast<const uint16_t*>(from);
  for (auto* target = static_cast<uint16_t*>(to); bytes > 1; bytes -= 2)
    *target++ = __builtin_bswap16(*source++);
}
