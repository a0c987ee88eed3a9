// SPDX-License-Identifier: MIT
// Standard output and error, and unformatted output.
#include <errno.h>
#include <string.h>

#include "firmware/libc/internal.hpp"
#include "firmware/libc/stdio/stream.hpp"

namespace {

char output_buffer[2 * BUFSIZ];
char error_buffer[128];
FILE* first_listed;

bool flush_listed() {
  bool flushed = true;
  for (FILE* stream = first_listed; stream != nullptr; stream = stream->next_listed) {
    if (stream->is_writing()) flushed &= stream->settle();
  }
  return flushed;
}

}  // namespace

constinit FILE __stdout{output_buffer, sizeof output_buffer, 1, FILE::Flush::kUndecided, FILE::kWritable};
constinit FILE __stderr{error_buffer, sizeof error_buffer, 2, FILE::Flush::kAfterCall, FILE::kWritable};

size_t FILE::write_directly(const char* from, size_t count) {
  size_t done = 0;
  while (done != count) {
    const ssize_t written = libc::transfer<libc::kWrite>(descriptor, from + done, count - done);
    if (written == -1 || written == 0) {
      flags |= kFailed;
      lost = true;
      break;
    }
    done += written;
  }
  return done;
}

bool FILE::settle() {
  bool settled = true;
  if (is_writing()) {
    const size_t waiting = next - begin;
    settled = write_directly(begin, waiting) == waiting;
  } else if (next != read_end && libc::call_long<libc::kLseek>(descriptor, next - read_end, SEEK_CUR) == -1) {
    return false;
  }
  empty();
  return settled;
}

bool FILE::make_room() {
  if (flush == Flush::kNever) return false;
  if (!has(kWritable)) {
    errno = EBADF;
    flags |= kFailed;
    lost = true;
    return false;
  }
  if (!has(kListed)) {
    flags |= kListed;
    next_listed = first_listed;
    first_listed = this;
    __flush_at_exit = [] { flush_listed(); };
  }
  settle();
  open_for_output();
  return true;
}

void FILE::unlist() {
  flags &= ~kListed;
  for (FILE** link = &first_listed; *link != nullptr; link = &(*link)->next_listed) {
    if (*link != this) continue;
    *link = next_listed;
    return;
  }
}

size_t FILE::put(const char* text, size_t count) {
  size_t left = count;
  while (left != 0 && (next < write_end || make_room()) && !lost) {
    if (left > size && next == begin && flush != Flush::kNever)
      return count - left + write_directly(text, left);
    const size_t room = write_end - next;
    const size_t part = left < room ? left : room;
    memcpy(next, text, part);
    next += part;
    text += part;
    left -= part;
  }
  return count - left;
}

bool FILE::finish_slowly() {
  if (flush == Flush::kUndecided) {
    const int kept = errno;
    flush = libc::is_terminal(descriptor) ? Flush::kAfterLine : Flush::kWhenFull;
    errno = kept;
  }
  const bool due = flush == Flush::kAfterCall ||
                   (flush == Flush::kAfterLine && memchr(begin, '\n', next - begin) != nullptr);
  if (due && is_writing()) settle();
  const bool whole = !lost;
  lost = false;
  return whole;
}

// Input that was read ahead from a pipe or a terminal cannot be given back, and is kept.
int fflush(FILE* stream) {
  if (stream == nullptr) return flush_listed() ? 0 : EOF;
  const bool writing = stream->is_writing();
  const bool settled = stream->settle();
  stream->lost = false;
  return settled || !writing ? 0 : EOF;
}

int fputc(int letter, FILE* stream) {
  stream->put(static_cast<char>(letter));
  return stream->finish() ? static_cast<unsigned char>(letter) : EOF;
}

int putc(int letter, FILE* stream) { return fputc(letter, stream); }
int putchar(int letter) { return fputc(letter, stdout); }

size_t fwrite(const void* items, size_t size, size_t count, FILE* stream) {
  if (size == 0) return 0;
  const size_t done = stream->put(static_cast<const char*>(items), size * count) / size;
  return stream->finish() || done != count ? done : 0;
}

int putw(int word, FILE* stream) { return fwrite(&word, sizeof word, 1, stream) == 1 ? 0 : EOF; }

int fputs(const char* text, FILE* stream) {
  stream->put(text, strlen(text));
  return stream->finish() ? 0 : EOF;
}

int puts(const char* text) {
  stdout->put(text, strlen(text));
  return fputc('\n', stdout);
}
