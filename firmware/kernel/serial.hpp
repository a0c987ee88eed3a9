// SPDX-License-Identifier: MIT
// The serial line of a board with no host-file device: programs come in by it, and it carries their standard
// streams and exit status. The other end only ever speaks when asked, so the port needs no buffer.
// docs/reference/kernel.md describes the protocol.
#pragma once

#include "firmware/kernel/base.hpp"

namespace seg286::kernel::serial {

struct UploadHeader {
  uint32_t file_bytes;
  uint16_t personality;
  uint16_t argc;
  uint16_t envc;
  uint16_t string_bytes;
};

// Waits for an upload to begin.
void receive_header(UploadHeader& header);
// Asks for the next bytes of the upload.
void receive(Address to, uint16_t bytes);
// Asks for the upload's checksum and compares it.
bool upload_intact();

// `stream` is 1 or 2.
void write(uint16_t stream, Address from, uint16_t bytes);
// Gives the count, which is 0 at the end of the input.
uint16_t read(Address to, uint16_t bytes);
void report_status(uint8_t status);

}  // namespace seg286::kernel::serial
