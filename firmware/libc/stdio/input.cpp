// SPDX-License-Identifier: MIT
// Standard input, and unformatted input.
#include <errno.h>
#include <string.h>

#include "firmware/libc/internal.hpp"
#include "firmware/libc/stdio/stream.hpp"

namespace {

char input_buffer[BUFSIZ];

}  // namespace

constinit FILE __stdin{input_buffer, sizeof input_buffer, 0, FILE::Flush::kUndecided, FILE::kReadable};

size_t FILE::read_directly(char* to, size_t count) {
  if (has(kEnded)) return 0;
  if (is_writing()) settle();
  ssize_t got = -1;
  if (has(kReadable)) {
    if (descriptor == 0 && __flush_at_exit != nullptr) __flush_at_exit();  // So that a prompt is seen.
    got = libc::transfer<libc::kRead>(descriptor, to, count);
  } else {
    errno = EBADF;
  }
  if (got != 0 && got != -1) return got;
  flags |= got == 0 ? kEnded : kFailed;
  return 0;
}

bool FILE::refill() {
  const size_t count = read_directly(begin, flush == Flush::kAfterCall ? 1 : size);
  if (count == 0) return false;
  next = begin;
  read_end = begin + count;
  return true;
}

int fgetc(FILE* stream) { return stream->get(); }
int getc(FILE* stream) { return stream->get(); }
int getchar() { return stdin->get(); }

// What is unread moves up if it must, so there is room for as many letters as the buffer can hold.
int ungetc(int letter, FILE* stream) {
  if (letter == EOF || !stream->has(FILE::kReadable)) return EOF;
  if (stream->is_writing()) stream->settle();
  if (stream->next == stream->begin) {
    const size_t unread = stream->read_end - stream->next;
    if (unread == stream->size) return EOF;
    stream->read_end = stream->begin + stream->size;
    stream->next = static_cast<char*>(memmove(stream->read_end - unread, stream->begin, unread));
  }
  *--stream->next = static_cast<char>(letter);
  stream->flags &= ~FILE::kEnded;
  return static_cast<unsigned char>(letter);
}

size_t fread(void* items, size_t size, size_t count, FILE* stream) {
  auto* const to = static_cast<char*>(items);
  const size_t wanted = size * count;
  size_t done = 0;
  while (done != wanted) {
    size_t part = wanted - done;
    if (stream->next >= stream->read_end && part >= stream->size) {
      part = stream->read_directly(to + done, part);
      if (part == 0) break;
    } else {
      if (stream->peek() == EOF) break;
      const size_t unread = stream->read_end - stream->next;
      if (unread < part) part = unread;
      memcpy(to + done, stream->next, part);
      stream->next += part;
    }
    done += part;
  }
  return done == 0 ? 0 : done / size;
}

int getw(FILE* stream) {
  int word = 0;
  return fread(&word, sizeof word, 1, stream) == 1 ? word : EOF;
}

char* fgets(char* text, int size, FILE* stream) {
  if (size <= 0) return nullptr;
  char* end = text;
  for (int letter = 0; --size != 0 && letter != '\n'; *end++ = static_cast<char>(letter)) {
    letter = stream->get();
    if (letter != EOF) continue;
    if (end == text || !stream->has(FILE::kEnded)) return nullptr;
    break;
  }
  *end = '\0';
  return text;
}

char* gets(char* text) {
  if (fgets(text, __INT_MAX__, stdin) == nullptr) return nullptr;
  text[strcspn(text, "\n")] = '\0';
  return text;
}
