// SPDX-License-Identifier: MIT
// A descriptor is a byte: one more than its file's place in the table, and a bit for closing on exec.
#include "firmware/kernel/files.hpp"

#include "firmware/kernel/host.hpp"
#include "firmware/kernel/pipe.hpp"
#include "firmware/kernel/scheduler.hpp"
#include "firmware/kernel/semaphores.hpp"

namespace seg286::kernel {
namespace {

constexpr uint8_t kCloseOnExec = 0x80;

File files[kCloseOnExec - 1];

// kOpenFiles if there is none.
uint16_t free_descriptor(uint16_t lowest) {
  while (lowest < sys::kOpenFiles && current->files[lowest] != 0) ++lowest;
  return lowest;
}

}  // namespace

File* file_of(uint16_t descriptor) {
  if (descriptor >= sys::kOpenFiles || current->files[descriptor] == 0) return nullptr;
  return &files[(current->files[descriptor] & ~kCloseOnExec) - 1];
}

Error check_room_for_files(uint16_t count) {
  for (uint16_t found = 0, next = 0; found < count; ++found) {
    next = free_descriptor(next) + 1;
    if (next > sys::kOpenFiles) return Error::kTooManyFiles;
  }
  for (const File& file : files) {
    if (file.references == 0 && --count == 0) return Error::kNone;
  }
  return Error::kFileTableFull;
}

uint16_t open_file(FileKind kind, uint16_t handle, uint16_t flags) {
  uint8_t place = 0;
  while (files[place].references != 0) ++place;
  files[place] = {1, handle,
                  static_cast<uint8_t>(flags & (host::kAccessMask | host::kNoDelay | host::kAppend)), kind};
  const uint16_t descriptor = free_descriptor(0);
  current->files[descriptor] = place + 1;
  return descriptor;
}

Error add_descriptor(File& file, uint16_t lowest, uint16_t& descriptor) {
  descriptor = free_descriptor(lowest);
  if (descriptor >= sys::kOpenFiles) return Error::kTooManyFiles;
  current->files[descriptor] = static_cast<uint8_t>(&file - files + 1);
  ++file.references;
  return Error::kNone;
}

void close_descriptor(uint16_t descriptor) {
  File& file = *file_of(descriptor);
  current->files[descriptor] = 0;
  --file.references;
  if (file.kind == FileKind::kSemaphore) semaphores::close(file);
  if (file.kind == FileKind::kHost && current->has_locks) {
    host::run(host::Command::kLock, file.handle, static_cast<uint16_t>(host::LockMode::kUnlockAll));
    wake(State::kLock);
  }
  if (file.references != 0) return;
  if (file.kind == FileKind::kPipe) pipes::close(file);
  if (file.on_host()) host::run(host::Command::kClose, file.handle);
}

bool closes_on_exec(uint16_t descriptor) { return (current->files[descriptor] & kCloseOnExec) != 0; }

void set_close_on_exec(uint16_t descriptor, bool close) {
  uint8_t& entry = current->files[descriptor];
  entry = close ? entry | kCloseOnExec : entry & ~kCloseOnExec;
}

void share_descriptors() {
  for (uint16_t descriptor = 0; descriptor < sys::kOpenFiles; ++descriptor) {
    if (current->files[descriptor] != 0) ++file_of(descriptor)->references;
  }
}

void close_descriptors_for_exec() {
  for (uint16_t descriptor = 0; descriptor < sys::kOpenFiles; ++descriptor) {
    if (closes_on_exec(descriptor)) close_descriptor(descriptor);
  }
}

void close_all_descriptors() {
  for (uint16_t descriptor = 0; descriptor < sys::kOpenFiles; ++descriptor) {
    if (current->files[descriptor] != 0) close_descriptor(descriptor);
  }
}

}  // namespace seg286::kernel
