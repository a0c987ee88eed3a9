// SPDX-License-Identifier: MIT
// All who open a semaphore share one entry of the table of files, whose handle is its place here.
#include "firmware/kernel/semaphores.hpp"

#include "firmware/kernel/calls.hpp"
#include "firmware/kernel/paths.hpp"
#include "firmware/kernel/scheduler.hpp"

namespace seg286::kernel {
namespace {

struct Semaphore {
  File* file;  // Null: the entry is free.
  uint32_t name;
  uint16_t holder;  // A process, or 0.
};

Semaphore semaphore_table[16];

Semaphore* semaphore_named(uint32_t name) {
  for (Semaphore& semaphore : semaphore_table) {
    if (semaphore.file != nullptr && semaphore.name == name) return &semaphore;
  }
  return nullptr;
}

Error find_semaphore(const Call& call, Semaphore*& semaphore) {
  const File* const file = file_of(call.argument[0].word);
  if (file == nullptr) return Error::kBadFile;
  if (file->kind != FileKind::kSemaphore) return Error::kNotName;
  semaphore = &semaphore_table[file->handle];
  return Error::kNone;
}

Error acquire(const Call& call, bool may_wait) {
  Semaphore* semaphore = nullptr;
  const Error error = find_semaphore(call, semaphore);
  if (failed(error)) return error;
  if (semaphore->holder == 0) {
    semaphore->holder = current->id;
    return Error::kNone;
  }
  if (!may_wait) return Error::kNotAvailable;
  return semaphore->holder == current->id ? Error::kDeadlock : wait_for(State::kSemaphore);
}

bool let_go(Semaphore& semaphore) {
  if (semaphore.holder != current->id) return false;
  semaphore.holder = 0;
  wake(State::kSemaphore);
  return true;
}

}  // namespace

void semaphores::close(const File& file) {
  Semaphore& semaphore = semaphore_table[file.handle];
  let_go(semaphore);
  if (file.references == 0) semaphore.file = nullptr;
}

namespace calls {

Error creatsem(Call& call) {
  uint32_t name = 0;
  Error error = name_for_path(call.argument[0].address(), name);
  if (!failed(error)) error = semaphore_named(name) != nullptr ? Error::kExists : check_room_for_files(1);
  if (failed(error)) return error;
  for (Semaphore& semaphore : semaphore_table) {
    if (semaphore.file != nullptr) continue;
    call.reply.first = open_file(FileKind::kSemaphore, &semaphore - semaphore_table, host::kReadWrite);
    semaphore = {file_of(call.reply.first), name, 0};
    return Error::kNone;
  }
  return Error::kFileTableFull;
}

Error opensem(Call& call) {
  uint32_t name = 0;
  const Error error = name_for_path(call.argument[0].address(), name);
  if (failed(error)) return error;
  const Semaphore* const semaphore = semaphore_named(name);
  return semaphore == nullptr ? Error::kNoEntry : add_descriptor(*semaphore->file, 0, call.reply.first);
}

Error waitsem(Call& call) { return acquire(call, true); }

Error nbwaitsem(Call& call) { return acquire(call, false); }

Error sigsem(Call& call) {
  Semaphore* semaphore = nullptr;
  const Error error = find_semaphore(call, semaphore);
  return failed(error) || let_go(*semaphore) ? error : Error::kNotAvailable;
}

}  // namespace calls
}  // namespace seg286::kernel
