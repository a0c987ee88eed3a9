// SPDX-License-Identifier: MIT
// The table of open files, and the running process's descriptors for them.
#pragma once

#include "firmware/kernel/base.hpp"
#include "firmware/kernel/host_protocol.hpp"

namespace seg286::kernel {

enum class FileKind : uint8_t { kHost, kTerminal, kSerial, kPipe, kSemaphore };

struct File {
  uint16_t references;  // 0: the entry is free.
  uint16_t handle;      // The number of the host's file, the stream, the pipe or the semaphore.
  uint8_t flags;        // The access mode, kNoDelay and kAppend.
  FileKind kind;

  [[nodiscard]] uint16_t access() const { return flags & host::kAccessMask; }
  [[nodiscard]] bool may_wait() const { return (flags & host::kNoDelay) == 0; }
  [[nodiscard]] bool on_host() const { return kind == FileKind::kHost || kind == FileKind::kTerminal; }
  // Whether a read of it may stop the whole board until the bytes come.
  [[nodiscard]] bool stops_board() const {
    return kind == FileKind::kSerial || (kind == FileKind::kHost && handle < host::kStandardStreams);
  }
};

// Null unless the descriptor is open.
File* file_of(uint16_t descriptor);

// EMFILE or ENFILE unless so many more can be opened.
Error check_room_for_files(uint16_t count);
// Gives the lowest free descriptor. There must be room.
uint16_t open_file(FileKind kind, uint16_t handle, uint16_t flags);
// Gives an open file the lowest free descriptor from `lowest` on.
Error add_descriptor(File& file, uint16_t lowest, uint16_t& descriptor);
// From here on, a descriptor must be open.
void close_descriptor(uint16_t descriptor);

bool closes_on_exec(uint16_t descriptor);
void set_close_on_exec(uint16_t descriptor, bool close);

// A child has copied the running process's descriptors.
void share_descriptors();
void close_descriptors_for_exec();
void close_all_descriptors();

}  // namespace seg286::kernel
