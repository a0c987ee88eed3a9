// SPDX-License-Identifier: MIT
// The requests of ioctl, and the records in which Xenix keeps a terminal's modes.
#pragma once

#include <stdint.h>

namespace seg286::sys::terminal {

enum class Request : uint16_t {
  kGetTermio = 0x5401,
  kSetTermio,
  kSetTermioDrained,
  kSetTermioFlushed,
  // These three take a number in place of a pointer.
  kDrain,
  kFlowControl,
  kFlush,
  // For any descriptor.
  kCloseOnExec = 0x6601,
  kKeepOnExec,
  kIsInputWaiting,
  // Those of Version 7.
  kGetDiscipline = 0x7400,
  kSetDiscipline,
  kHangUpOnClose,
  kGetSgtty = 0x7408,
  kSetSgtty,
  kSetSgttyUnflushed,
  kExclusive = 0x740D,
  kNotExclusive,
  kFlushBoth = 0x7410,
  kSetTchars,
  kGetTchars,
};

// Places in Termio::characters. Without line editing, kEndOfFile is MIN and kEndOfLine is TIME.
enum Character : uint8_t { kInterrupt, kQuit, kErase, kKill, kEndOfFile, kEndOfLine };

// The defaults are a terminal at 9600 baud that edits lines and echoes.
struct Termio {
  uint16_t input = 02446;
  uint16_t output = 05;
  uint16_t control = 0275;
  uint16_t local = 073;
  uint8_t discipline = 0;
  uint8_t characters[8] = {0x7F, 0x1C, 0x08, 0x15, 0x04};
  uint8_t padding = 0;
};

struct Sgtty {
  uint8_t input_speed, output_speed, erase, kill;
  uint16_t flags;
};

struct Tchars {
  uint8_t interrupt, quit, start, stop, end_of_file, end_of_line;
};

// The bytes that a request reads through its pointer.
constexpr uint16_t bytes_taken(Request request) {
  if (request >= Request::kSetTermio && request <= Request::kSetTermioFlushed) return sizeof(Termio);
  if (request == Request::kSetSgtty || request == Request::kSetSgttyUnflushed) return sizeof(Sgtty);
  if (request == Request::kSetDiscipline) return sizeof(uint16_t);
  return request == Request::kSetTchars ? sizeof(Tchars) : 0;
}

// The bytes that it writes there.
constexpr uint16_t bytes_given(Request request) {
  if (request == Request::kGetTermio) return sizeof(Termio);
  if (request == Request::kGetSgtty) return sizeof(Sgtty);
  if (request == Request::kGetDiscipline) return sizeof(uint16_t);
  return request == Request::kGetTchars ? sizeof(Tchars) : 0;
}

}  // namespace seg286::sys::terminal
