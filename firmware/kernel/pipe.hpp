// SPDX-License-Identifier: MIT
// Pipes and FIFOs. Each is a ring of 5,120 bytes in physical memory, and a write of no more than that is
// never split.
#pragma once

#include "firmware/kernel/files.hpp"

namespace seg286::kernel::pipes {

// Makes a pipe, and gives the descriptors of its ends. There must be room for them.
Error create(uint16_t& reader, uint16_t& writer);
// Opens the FIFO with that inode, for which there must be room, and waits for its other end.
Error open_fifo(uint16_t inode, uint16_t flags, uint16_t& descriptor);
// The process has woken from that wait.
Error finish_opening(uint16_t& descriptor);
// The last descriptor of one end has gone.
void close(const File& end);

// The buffers must be good, and `bytes` not 0. Both may put the process to sleep.
Error read(const File& end, Address to, uint16_t bytes, uint16_t& done);
Error write(const File& end, Address from, uint16_t bytes, uint16_t& done);

uint16_t bytes_held(const File& end);
bool read_would_wait(const File& end);

}  // namespace seg286::kernel::pipes
