// SPDX-License-Identifier: MIT
// Moves bytes through the rings, and decides when a reader or a writer must wait.
#include "firmware/kernel/pipe.hpp"

#include "firmware/kernel/scheduler.hpp"
#include "firmware/kernel/signals.hpp"
#include "firmware/kernel/tables.hpp"

namespace seg286::kernel::pipes {
namespace {

constexpr uint16_t kPipes = 32;
constexpr uint16_t kRingBytes = 5120;

struct Pipe {
  uint16_t page;  // 0: the entry is free.
  uint16_t start;
  uint16_t held;
  uint16_t inode;  // Of a FIFO; otherwise 0.
  uint8_t readers;
  uint8_t writers;
  uint16_t opened;  // Counts the times that it came to have both.
};

Pipe table[kPipes];
sys::Tenant rings{[](sys::Tenant& /*tenant*/, uint16_t index, uint16_t page) { table[index].page = page; }};

// Copies between the program and the ring from `position` on, around its end.
void transfer(const Pipe& pipe, uint16_t position, Address program, uint16_t bytes, bool into_ring) {
  Address ring = open_window(sys::bytes_in(pipe.page), kRingBytes - 1);
  ring.offset = position < kRingBytes ? position : position - kRingBytes;
  while (bytes != 0) {
    const uint16_t part = smaller<uint16_t>(bytes, kRingBytes - ring.offset);
    copy_bytes(into_ring ? ring : program, into_ring ? program : ring, part);
    program.offset += part;
    bytes -= part;
    ring.offset = 0;
    wake(State::kPipe);
  }
}

Error allocate(uint16_t inode, uint16_t& number) {
  for (number = 0; number < kPipes; ++number) {
    if (table[number].page != 0) continue;
    const uint16_t page = sys::physical::allocate(sys::pages_for(kRingBytes), rings, number);
    table[number] = {page, 0, 0, inode, 0, 0, 0};
    return page == 0 ? Error::kNoMemory : Error::kNone;
  }
  return Error::kFileTableFull;
}

void count_end(const File& end, int8_t change) {
  Pipe& pipe = table[end.handle];
  if (end.access() != host::kWriteOnly) pipe.readers += change;
  if (end.access() != host::kReadOnly) pipe.writers += change;
  wake(State::kPipe);
}

uint16_t open_end(uint16_t number, uint16_t flags) {
  const uint16_t descriptor = open_file(FileKind::kPipe, number, flags);
  count_end(*file_of(descriptor), 1);
  return descriptor;
}

}  // namespace

Error create(uint16_t& reader, uint16_t& writer) {
  uint16_t number = 0;
  const Error error = allocate(0, number);
  if (failed(error)) return error;
  reader = open_end(number, host::kReadOnly);
  writer = open_end(number, host::kWriteOnly);
  return Error::kNone;
}

Error open_fifo(uint16_t inode, uint16_t flags, uint16_t& descriptor) {
  uint16_t number = 0;
  while (number < kPipes && (table[number].page == 0 || table[number].inode != inode)) ++number;
  const bool may_wait = (flags & host::kNoDelay) == 0;
  const bool unread = number == kPipes || table[number].readers == 0;
  if (!may_wait && unread && (flags & host::kAccessMask) == host::kWriteOnly) return Error::kNoDevice;
  const Error error = number == kPipes ? allocate(inode, number) : Error::kNone;
  if (failed(error)) return error;

  Pipe& pipe = table[number];
  descriptor = open_end(number, flags);
  current->progress = pipe.opened;
  if (pipe.readers != 0 && pipe.writers != 0) ++pipe.opened;
  if (!may_wait) return Error::kNone;
  current->opening = descriptor + 1;
  return finish_opening(descriptor);
}

Error finish_opening(uint16_t& descriptor) {
  descriptor = current->opening - 1;
  if (table[file_of(descriptor)->handle].opened == current->progress) return wait_for(State::kPipe);
  current->opening = 0;
  return Error::kNone;
}

void close(const File& end) {
  count_end(end, -1);
  Pipe& pipe = table[end.handle];
  if (pipe.readers != 0 || pipe.writers != 0) return;
  sys::physical::release(pipe.page);
  pipe.page = 0;
}

Error read(const File& end, Address to, uint16_t bytes, uint16_t& done) {
  Pipe& pipe = table[end.handle];
  if (read_would_wait(end)) return wait_for(State::kPipe);
  done = smaller(bytes, pipe.held);
  transfer(pipe, pipe.start, to, done, false);
  pipe.start = (pipe.start + done) % kRingBytes;
  pipe.held -= done;
  return Error::kNone;
}

Error write(const File& end, Address from, uint16_t bytes, uint16_t& done) {
  Pipe& pipe = table[end.handle];
  if (pipe.readers == 0) {
    send_signal(*current, kSignalPipe);
    return Error::kBrokenPipe;
  }
  done = current->in_call ? current->progress : 0;
  const uint16_t room = kRingBytes - pipe.held;
  if (bytes <= room || bytes > kRingBytes) {
    const uint16_t part = smaller<uint16_t>(bytes - done, room);
    from.offset += done;
    transfer(pipe, pipe.start + pipe.held, from, part, true);
    pipe.held += part;
    done += part;
  }
  current->progress = done;
  return done < bytes && end.may_wait() ? wait_for(State::kPipe) : Error::kNone;
}

uint16_t bytes_held(const File& end) { return table[end.handle].held; }

bool read_would_wait(const File& end) {
  const Pipe& pipe = table[end.handle];
  return pipe.held == 0 && pipe.writers != 0 && end.may_wait();
}

}  // namespace seg286::kernel::pipes
