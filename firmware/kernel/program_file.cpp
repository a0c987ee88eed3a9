// SPDX-License-Identifier: MIT
// Reads a program's file a piece at a time, straight to where it belongs.
#include "firmware/kernel/program_file.hpp"

#include "firmware/kernel/host.hpp"
#include "firmware/kernel/tables.hpp"

namespace seg286::kernel {

ProgramFile ProgramFile::opened_by_host() { return {host::long_result(1), host::result(), nullptr}; }

bool ProgramFile::read(uint32_t position, uint32_t address, uint32_t bytes) const {
  if (!holds(position, bytes)) return false;
  if (upload == nullptr && failed(host::run(host::Command::kSeek, handle, 0, position))) return false;
  while (bytes != 0) {
    const uint16_t offset = position % kPieceBytes;
    const uint16_t part = low_word(smaller<uint32_t>(bytes, kPieceBytes - offset));
    if (upload != nullptr) {
      const uint16_t page = upload->page(sys::kFirstSlot + low_word(position / kPieceBytes));
      copy_physical(address, sys::bytes_in(page) + offset, part);
    } else {
      if (failed(host::run(host::Command::kRead, handle, part)) || host::result() != part) return false;
      host::receive(open_window(address, part - 1), part);
    }
    position += part;
    address += part;
    bytes -= part;
  }
  return true;
}

}  // namespace seg286::kernel
