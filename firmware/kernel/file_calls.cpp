// SPDX-License-Identifier: MIT
// The calls that take a descriptor, whether it leads to the host, the serial line or a pipe.
#include "firmware/kernel/calls.hpp"
#include "firmware/kernel/clock.hpp"
#include "firmware/kernel/host.hpp"
#include "firmware/kernel/pipe.hpp"
#include "firmware/kernel/scheduler.hpp"
#include "firmware/kernel/serial.hpp"
#include "firmware/kernel/user.hpp"

namespace seg286::kernel::calls {
namespace {

using host::Command;
using host::LockMode;

enum FileControl : uint16_t { kDuplicate, kGetCloseOnExec, kSetCloseOnExec, kGetFlags, kSetFlags };

constexpr uint16_t kTicksBeforeReading = 5;

// A lock of another process stands in the way of the host's command.
Error wait_if_locked(Error error) { return error == Error::kMustWait ? wait_for(State::kLock) : error; }

Error read_from_host(Command command, const File& file, Address buffer, uint16_t bytes, uint16_t& done) {
  const bool alone = file.stops_board() && !others_ready() && next_deadline() == clock::kNever;
  const Error error = host::run(command, file.handle, bytes, alone && file.may_wait() ? 1 : 0);
  if (error == Error::kAgain) return file.may_wait() ? wait_for(State::kInput) : Error::kNone;
  if (failed(error)) return wait_if_locked(error);
  done = host::result();
  host::receive(buffer, done);
  return Error::kNone;
}

bool has_record(LockMode mode) { return mode >= LockMode::kGetRecord && mode <= LockMode::kSetRecord; }

// `last` is a length or, if the mode has a record, a pointer to that.
Error lock(const File& file, LockMode mode, Argument last) {
  constexpr uint16_t kRecordBytes = sizeof(host::LockRecord);
  if (file.kind != FileKind::kHost || mode > LockMode::kTest) return Error::kInvalid;
  const bool fills_record = mode == LockMode::kGetRecord;
  if (has_record(mode)) {
    if (!(fills_record ? user::may_write : user::may_read)(last.address(), kRecordBytes))
      return Error::kFault;
    host::send(last.address(), kRecordBytes);
  }
  const Error error = host::run(Command::kLock, file.handle, static_cast<uint16_t>(mode), last.as_long());
  if (failed(error)) return wait_if_locked(error);
  if (fills_record) host::receive(last.address(), kRecordBytes);
  current->has_locks = true;
  wake(State::kLock);
  return Error::kNone;
}

// fcntl's last argument is a word, but for its commands on locks, where it is a pointer.
Error lock_by_fcntl(const Call& call, const File& file) {
  constexpr uint16_t kSelectorInList = 6;
  Argument record{call.argument[2].word, sys::selector_of(current->image->near)};
  const Address selector{static_cast<uint16_t>(user_frame.bx + kSelectorInList), user_frame.ss};
  if (call.far_pointers && failed(user::read(&record.high, selector, sizeof record.high)))
    return Error::kFault;
  return lock(file, static_cast<LockMode>(call.argument[1].word), record);
}

}  // namespace

Error close(Call& call) {
  if (file_of(call.argument[0].word) == nullptr) return Error::kBadFile;
  close_descriptor(call.argument[0].word);
  return Error::kNone;
}

Error read(Call& call) {
  const File* const file = file_of(call.argument[0].word);
  const Address buffer = call.argument[1].address();
  const uint16_t bytes = call.argument[2].word;
  uint16_t& done = call.reply.first;
  if (file == nullptr || file->access() == host::kWriteOnly) return Error::kBadFile;
  if (!user::may_write(buffer, bytes)) return Error::kFault;
  if (bytes == 0) return Error::kNone;
  if (file->kind == FileKind::kPipe) return pipes::read(*file, buffer, bytes, done);
  if (file->kind == FileKind::kSemaphore) return Error::kInvalid;
  if (file->stops_board() && !current->in_call && others_ready()) {
    current->wake_tick = clock::now() + kTicksBeforeReading;
    return wait_for(State::kTurnToRead);
  }
  if (file->on_host()) return read_from_host(Command::kRead, *file, buffer, bytes, done);
  done = serial::read(buffer, bytes);
  return Error::kNone;
}

Error getdents(Call& call) {
  const auto& [descriptor, buffer, bytes, unused] = call.argument;
  const File* const file = file_of(descriptor.word);
  if (file == nullptr) return Error::kBadFile;
  if (file->kind != FileKind::kHost) return Error::kNotDirectory;
  if (!user::may_write(buffer.address(), bytes.word)) return Error::kFault;
  return read_from_host(Command::kReadEntries, *file, buffer.address(), bytes.word, call.reply.first);
}

Error write(Call& call) {
  const File* const file = file_of(call.argument[0].word);
  const Address buffer = call.argument[1].address();
  const uint16_t bytes = call.argument[2].word;
  uint16_t& done = call.reply.first;
  if (file == nullptr || file->access() == host::kReadOnly) return Error::kBadFile;
  if (!user::may_read(buffer, bytes)) return Error::kFault;
  if (bytes == 0) return Error::kNone;
  if (file->kind == FileKind::kPipe) return pipes::write(*file, buffer, bytes, done);
  if (file->kind == FileKind::kSemaphore) return Error::kInvalid;
  if (file->kind == FileKind::kSerial) {
    serial::write(file->handle, buffer, bytes);
    done = bytes;
    return Error::kNone;
  }
  host::send(buffer, bytes);
  const Error error = host::run(Command::kWrite, file->handle, file->flags & host::kAppend,
                                current->image->limits.file_blocks);
  done = host::result();
  return wait_if_locked(error);
}

Error lseek(Call& call) {
  const auto& [descriptor, offset, whence, unused] = call.argument;
  const File* const file = file_of(descriptor.word);
  if (file == nullptr) return Error::kBadFile;
  if (file->kind != FileKind::kHost) return Error::kNotSeekable;
  const Error error = host::run(Command::kSeek, file->handle, whence.word, offset.as_long());
  call.reply.set_long(host::long_result());
  return error;
}

Error fstat(Call& call) {
  const File* const file = file_of(call.argument[0].word);
  if (file == nullptr) return Error::kBadFile;
  host::Stat status{};
  if (file->on_host()) {
    const Error error = host::run(Command::kStatHandle, file->handle);
    if (failed(error)) return error;
    host::receive(near_address(&status), sizeof status);
  } else {
    const bool pipe = file->kind == FileKind::kPipe;
    status.inode = file->handle + 1;
    const uint16_t other = file->kind == FileKind::kSerial ? host::kModeCharacter : host::kModeName;
    status.mode = (pipe ? host::kModePipe : other) | 0600;
    status.size = pipe ? pipes::bytes_held(*file) : 0;
  }
  return user::write(call.argument[1].address(), &status, sizeof status);
}

Error dup(Call& call) {
  constexpr uint16_t kSecondForm = 0x40;
  const uint16_t source = call.argument[0].word & (kSecondForm - 1);
  const uint16_t target = call.argument[1].word;
  File* const file = file_of(source);
  if (file == nullptr) return Error::kBadFile;
  if ((call.argument[0].word & kSecondForm) == 0) return add_descriptor(*file, 0, call.reply.first);
  if (target >= sys::kOpenFiles) return Error::kBadFile;
  call.reply.first = target;
  if (target == source) return Error::kNone;
  if (file_of(target) != nullptr) close_descriptor(target);
  return add_descriptor(*file, target, call.reply.first);
}

Error fcntl(Call& call) {
  const uint16_t descriptor = call.argument[0].word;
  const uint16_t value = call.argument[2].word;
  File* const file = file_of(descriptor);
  if (file == nullptr) return Error::kBadFile;
  switch (call.argument[1].word) {
    case kDuplicate:
      return value < sys::kOpenFiles ? add_descriptor(*file, value, call.reply.first) : Error::kInvalid;
    case kGetCloseOnExec:
      call.reply.first = closes_on_exec(descriptor) ? 1 : 0;
      return Error::kNone;
    case kSetCloseOnExec:
      set_close_on_exec(descriptor, (value & 1U) != 0);
      return Error::kNone;
    case kGetFlags:
      call.reply.first = file->flags;
      return Error::kNone;
    case kSetFlags:
      file->flags = file->access() | (value & (host::kNoDelay | host::kAppend));
      return Error::kNone;
    default:
      return has_record(static_cast<LockMode>(call.argument[1].word)) ? lock_by_fcntl(call, *file)
                                                                      : Error::kInvalid;
  }
}

Error pipe(Call& call) {
  const Error error = check_room_for_files(2);
  return failed(error) ? error : pipes::create(call.reply.first, call.reply.second);
}

Error rdchk(Call& call) {
  const File* const file = file_of(call.argument[0].word);
  if (file == nullptr || file->access() == host::kWriteOnly) return Error::kBadFile;
  if (!file->on_host()) {
    call.reply.first = file->kind == FileKind::kPipe && pipes::read_would_wait(*file) ? 0 : 1;
    return Error::kNone;
  }
  const Error error = host::run(Command::kHasInput, file->handle);
  call.reply.first = host::result();
  return error;
}

Error chsize(Call& call) {
  const File* const file = file_of(call.argument[0].word);
  const uint32_t size = call.argument[1].as_long();
  if (file == nullptr || file->access() == host::kReadOnly) return Error::kBadFile;
  if (file->kind != FileKind::kHost || static_cast<int32_t>(size) < 0) return Error::kInvalid;
  if ((size + sys::kPageBytes - 1) / sys::kPageBytes > current->image->limits.file_blocks) {
    return Error::kFileTooLarge;
  }
  return host::run(Command::kResize, file->handle, 0, size);
}

Error locking(Call& call) {
  const File* const file = file_of(call.argument[0].word);
  if (file == nullptr) return Error::kBadFile;
  const auto mode = static_cast<LockMode>(call.argument[1].word);
  Argument last = call.argument[2];
  if (has_record(mode) && !call.far_pointers) last.high = sys::selector_of(current->image->near);
  return lock(*file, mode, last);
}

}  // namespace seg286::kernel::calls
