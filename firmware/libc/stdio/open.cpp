// SPDX-License-Identifier: MIT
// Opening and closing streams, and their buffers, positions and indicators.
#include "firmware/libc/stdio/open.hpp"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/libc/internal.hpp"
#include "firmware/libc/stdio/stream.hpp"

using libc::call;

namespace {

constexpr uint8_t kAccess = FILE::kReadable | FILE::kWritable | FILE::kAppends;

// The stream's flags, or 0 for a bad mode.
uint8_t access_in(const char* mode) {
  const uint8_t both = strchr(mode, '+') != nullptr ? FILE::kReadable | FILE::kWritable : 0;
  if (*mode == 'r') return both | FILE::kReadable;
  if (*mode == 'w') return both | FILE::kWritable;
  if (*mode == 'a') return both | FILE::kWritable | FILE::kAppends;
  errno = EINVAL;
  return 0;
}

long seek(int descriptor, long offset, int whence) {
  return libc::call_long<libc::kLseek>(descriptor, offset, whence);
}

int open_descriptor(const char* path, const char* mode) {
  const uint8_t access = access_in(mode);
  if (access == 0) return -1;
  int flags = (access & FILE::kReadable) != 0 ? O_RDWR : O_WRONLY;
  if (access == FILE::kReadable) flags = O_RDONLY;
  if (*mode != 'r') flags |= O_CREAT | (*mode == 'a' ? O_APPEND : O_TRUNC);
  if (strchr(mode, 'x') != nullptr) flags |= O_EXCL;
  return call<libc::kOpen>(path, flags, 0666);
}

// Memory is taken before a file is opened, so that a lack of it empties no file.
FILE* allocate_stream() {
  auto* const stream = static_cast<FILE*>(malloc(sizeof(FILE) + BUFSIZ));
  if (stream != nullptr)
    *stream = {reinterpret_cast<char*>(stream + 1), BUFSIZ, -1, FILE::Flush::kUndecided, FILE::kAllocated};
  return stream;
}

FILE* connect(FILE* stream, int descriptor, const char* mode) {
  if (descriptor < 0) {
    if (stream->has(FILE::kAllocated)) free(stream);
    return nullptr;
  }
  stream->descriptor = descriptor;
  stream->flags |= access_in(mode);
  if (stream != stderr) stream->flush = FILE::Flush::kUndecided;
  if ((stream->flags & kAccess) == (FILE::kWritable | FILE::kAppends)) seek(descriptor, 0, SEEK_END);
  return stream;
}

int disconnect(FILE* stream) {
  const int flushed = fflush(stream);
  const int closed = call<libc::kClose>(stream->descriptor);
  stream->unlist();
  stream->empty();
  stream->descriptor = -1;
  stream->flags &= FILE::kAllocated;
  return flushed == 0 && closed == 0 ? 0 : EOF;
}

}  // namespace

FILE* libc::stream_on(int descriptor, const char* mode) {
  if (access_in(mode) == 0 || call<kFcntl>(descriptor, F_GETFD, 0) == -1) return nullptr;
  FILE* const stream = allocate_stream();
  return stream == nullptr ? nullptr : connect(stream, descriptor, mode);
}

FILE* fdopen(int descriptor, const char* mode) { return libc::stream_on(descriptor, mode); }

FILE* fopen(const char* path, const char* mode) {
  FILE* const stream = allocate_stream();
  return stream == nullptr ? nullptr : connect(stream, open_descriptor(path, mode), mode);
}

FILE* freopen(const char* path, const char* mode, FILE* stream) {
  disconnect(stream);
  return connect(stream, open_descriptor(path, mode), mode);
}

int fclose(FILE* stream) {
  const int result = disconnect(stream);
  if (stream->has(FILE::kAllocated)) free(stream);
  return result;
}

// The program's buffer is taken only if it is larger. Old programs give one that is gone when main returns.
int setvbuf(FILE* stream, char* buffer, int mode, size_t size) {
  constexpr FILE::Flush kByMode[] = {FILE::Flush::kWhenFull, FILE::Flush::kAfterLine,
                                     FILE::Flush::kAfterCall};
  constexpr size_t kLargestBuffer = 0x4000;
  if (mode < _IOFBF || mode > _IONBF) return EOF;
  stream->flush = kByMode[mode];
  if (stream->settle() && buffer != nullptr && mode != _IONBF && size > BUFSIZ) {
    stream->begin = buffer;
    stream->size = size < kLargestBuffer ? size : kLargestBuffer;
    stream->empty();
  }
  return 0;
}

void setbuf(FILE* stream, char* buffer) {
  setvbuf(stream, buffer, buffer == nullptr ? _IONBF : _IOFBF, BUFSIZ);
}

long ftell(FILE* stream) {
  const bool writing = stream->is_writing();
  const long position =
      seek(stream->descriptor, 0, writing && stream->has(FILE::kAppends) ? SEEK_END : SEEK_CUR);
  return position == -1 ? -1 : position + (stream->next - (writing ? stream->begin : stream->read_end));
}

int fseek(FILE* stream, long offset, int whence) {
  if (stream->is_writing() && fflush(stream) != 0) return -1;
  if (whence == SEEK_CUR) offset -= stream->read_end - stream->next;
  if (seek(stream->descriptor, offset, whence) == -1) return -1;
  stream->empty();
  stream->flags &= ~FILE::kEnded;
  return 0;
}

void rewind(FILE* stream) {
  fseek(stream, 0, SEEK_SET);
  clearerr(stream);
}

int fgetpos(FILE* stream, fpos_t* position) { return (*position = ftell(stream)) == -1 ? -1 : 0; }
int fsetpos(FILE* stream, const fpos_t* position) { return fseek(stream, *position, SEEK_SET); }

int feof(FILE* stream) { return stream->has(FILE::kEnded) ? 1 : 0; }
int ferror(FILE* stream) { return stream->has(FILE::kFailed) ? 1 : 0; }
void clearerr(FILE* stream) { stream->flags &= ~(FILE::kEnded | FILE::kFailed); }
int fileno(FILE* stream) { return stream->descriptor; }
