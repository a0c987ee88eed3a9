// SPDX-License-Identifier: MIT
// ioctl and its older forms. The host keeps a terminal's modes; the kernel only carries the records.
#include "firmware/kernel/calls.hpp"
#include "firmware/kernel/files.hpp"
#include "firmware/kernel/host.hpp"
#include "firmware/kernel/user.hpp"
#include "syscalls/terminal.hpp"

namespace seg286::kernel::calls {
namespace {

using sys::terminal::Request;

// The other end of the serial line edits and echoes, whatever a program would like.
Error control_serial_line(Request request, Address record) {
  static constexpr sys::terminal::Termio kModes;
  return request == Request::kGetTermio ? user::write(record, &kModes, sizeof kModes) : Error::kInvalid;
}

Error control_terminal(uint16_t descriptor, Request request, Address record) {
  const File* const file = file_of(descriptor);
  if (file == nullptr) return Error::kBadFile;
  if (file->kind == FileKind::kSerial) return control_serial_line(request, record);
  if (file->kind != FileKind::kTerminal) return Error::kNotTerminal;
  const uint16_t sent = sys::terminal::bytes_taken(request);
  const uint16_t received = sys::terminal::bytes_given(request);
  if (!user::may_read(record, sent) || !user::may_write(record, received)) return Error::kFault;
  host::send(record, sent);
  const Error error =
      host::run(host::Command::kControlTerminal, file->handle, static_cast<uint16_t>(request), record.offset);
  if (!failed(error)) host::receive(record, received);
  return error;
}

}  // namespace

Error ioctl(Call& call) {
  const uint16_t descriptor = call.argument[0].word;
  const auto request = static_cast<Request>(call.argument[1].word);
  const File* const file = file_of(descriptor);
  if (file == nullptr) return Error::kBadFile;
  if (request == Request::kCloseOnExec || request == Request::kKeepOnExec) {
    set_close_on_exec(descriptor, request == Request::kCloseOnExec);
    return Error::kNone;
  }
  if (request == Request::kIsInputWaiting && file->kind == FileKind::kTerminal) return rdchk(call);
  return control_terminal(descriptor, request, call.argument[2].address());
}

Error stty(Call& call) {
  return control_terminal(call.argument[0].word, Request::kSetSgtty, call.argument[1].address());
}

Error gtty(Call& call) {
  return control_terminal(call.argument[0].word, Request::kGetSgtty, call.argument[1].address());
}

}  // namespace seg286::kernel::calls
