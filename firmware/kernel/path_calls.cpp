// SPDX-License-Identifier: MIT
// The calls that name a file. The host does the work, and keeps every path inside the root.
#include "firmware/kernel/calls.hpp"
#include "firmware/kernel/files.hpp"
#include "firmware/kernel/paths.hpp"
#include "firmware/kernel/pipe.hpp"
#include "firmware/kernel/process.hpp"
#include "firmware/kernel/user.hpp"

namespace seg286::kernel {

Error run_on_path(host::Command command, Address path, uint16_t second, uint16_t third) {
  uint16_t bytes = 0;
  const Error error = user::measure_path(path, bytes);
  if (failed(error)) return error;
  host::send(path, bytes);
  return host::run(command, current->directory, second, third);
}

Error name_for_path(Address path, uint32_t& name) {
  if (host::present()) {
    const Error error = run_on_path(host::Command::kNameSharedData, path);
    name = host::result();
    return error;
  }
  // Without a file system to say which paths are the same, their spelling decides.
  uint16_t bytes = 0;
  const Error error = user::measure_path(path, bytes);
  name = 0;
  for (uint16_t index = 0; index < bytes; ++index) {
    name = name * 33 + far_ptr<const uint8_t>(path.selector, path.offset)[index];
  }
  name |= 0x80000000U;
  return error;
}

namespace calls {
namespace {

using host::Command;

constexpr uint16_t kPermissions = 0777;

uint16_t masked(uint16_t mode) { return mode & ~current->file_mask; }

Error open_path(Call& call, uint16_t flags, uint16_t mode) {
  if (current->opening != 0) return pipes::finish_opening(call.reply.first);
  if ((flags & host::kAccessMask) == host::kAccessMask) return Error::kInvalid;
  // Nothing is created or emptied unless there is room to keep it open.
  Error error = check_room_for_files(1);
  if (!failed(error)) error = run_on_path(Command::kOpen, call.argument[0].address(), flags, masked(mode));
  if (failed(error)) return error;
  const auto kind = static_cast<host::HandleKind>(host::result(1));
  if (kind == host::HandleKind::kFifo) return pipes::open_fifo(host::result(2), flags, call.reply.first);
  call.reply.first = open_file(kind == host::HandleKind::kTerminal ? FileKind::kTerminal : FileKind::kHost,
                               host::result(), flags);
  return Error::kNone;
}

Error move_to(Command command, Address path) {
  const Error error = run_on_path(command, path);
  if (!failed(error)) current->directory = host::result();
  return error;
}

}  // namespace

Error open(Call& call) { return open_path(call, call.argument[1].word, call.argument[2].word); }

Error creat(Call& call) {
  return open_path(call, host::kWriteOnly | host::kCreate | host::kTruncate, call.argument[1].word);
}

Error link(Call& call) {
  const Address from = call.argument[0].address();
  const Address to = call.argument[1].address();
  uint16_t bytes = 0;
  Error error = user::measure_path(to, bytes);
  if (!failed(error)) error = user::measure_path(from, bytes);
  if (failed(error)) return error;
  host::send(from, bytes);
  return run_on_path(Command::kLink, to);
}

Error unlink(Call& call) { return run_on_path(Command::kUnlink, call.argument[0].address()); }

Error stat(Call& call) {
  const Error error = run_on_path(Command::kStat, call.argument[0].address());
  if (failed(error)) return error;
  if (!user::may_write(call.argument[1].address(), sizeof(host::Stat))) return Error::kFault;
  host::receive(call.argument[1].address(), sizeof(host::Stat));
  return Error::kNone;
}

Error access(Call& call) {
  return run_on_path(Command::kAccess, call.argument[0].address(), call.argument[1].word);
}

Error chmod(Call& call) {
  return run_on_path(Command::kChangeMode, call.argument[0].address(), call.argument[1].word);
}

Error mkdir(Call& call) {
  return run_on_path(Command::kMakeDirectory, call.argument[0].address(), masked(call.argument[1].word));
}

Error rmdir(Call& call) { return run_on_path(Command::kRemoveDirectory, call.argument[0].address()); }

Error chown(Call& call) {
  const auto& [path, user, group, unused] = call.argument;
  return run_on_path(Command::kChangeOwner, path.address(), user.word, group.word);
}

Error utime(Call& call) {
  constexpr uint16_t kTimesBytes = 8;
  const Address path = call.argument[0].address();
  const Address times = call.argument[1].address();
  const uint16_t sent = user::is_null(times, call.far_pointers) ? 0 : kTimesBytes;
  uint16_t bytes = 0;
  const Error error = user::may_read(times, sent) ? user::measure_path(path, bytes) : Error::kFault;
  if (failed(error)) return error;
  host::send(times, sent);
  return run_on_path(Command::kSetTimes, path, sent != 0 ? 1 : 0);
}

Error mknod(Call& call) {
  const uint16_t mode = masked(call.argument[1].word);
  const uint16_t type = mode & host::kModeType;
  if (type != host::kModePipe && type != host::kModeName && !current->root()) return Error::kNotPermitted;
  return run_on_path(Command::kMakeNode, call.argument[0].address(), mode);
}

Error chdir(Call& call) { return move_to(Command::kFindDirectory, call.argument[0].address()); }

Error chroot(Call& call) {
  return current->root() ? move_to(Command::kChangeRoot, call.argument[0].address()) : Error::kNotPermitted;
}

Error umask(Call& call) {
  call.reply.first = current->file_mask;
  current->file_mask = call.argument[0].word & kPermissions;
  return Error::kNone;
}

}  // namespace calls
}  // namespace seg286::kernel
