// SPDX-License-Identifier: MIT
// The uPD765 with its drives' motors, and its DMA channel. Commands go to the drive that was started last,
// and leave their result in the data area.
#pragma once

#include "firmware/bios/data_area.hpp"
#include "firmware/bios/disk_status.hpp"

namespace seg286::bios::fdc {

inline constexpr uint16_t kControlPort = 0x3F2;
inline constexpr uint8_t kRunning = 0x0C;  // Out of reset, with DMA and the interrupt.

enum Command : uint8_t { kReadId = 0x4A, kFormat = 0x4D, kWrite = 0xC5, kRead = 0xE6 };
enum DmaMode : uint8_t { kDmaVerify = 0x42, kDmaToMemory = 0x46, kDmaFromMemory = 0x4A };
// Of DataArea::floppy_result.
enum Result : uint8_t { kStatus0, kStatus1, kStatus2, kCylinder, kHead, kSector };

DiskStatus reset();
// Selects the drive, and waits for its motor to come up to speed.
void start(uint8_t drive, bool writing);
[[gnu::always_inline]] inline void stop_motors() {
  data().floppy_motors &= 0xF0U;
  out8(kControlPort, kRunning);
}
bool change_line();
// The rate is in the top two bits.
void set_rate(uint8_t media);
// Counts the drive's steps, not the diskette's cylinders.
DiskStatus seek(uint8_t position, bool settle);
// False if the bytes do not lie within one 64 KiB page.
bool prepare_dma(DmaMode mode, uint32_t address, uint32_t bytes);

// A command is begin(), a send() for each further byte, and finish(), which reports a failure of any of them.
void begin(Command command, uint8_t head);
void send(uint8_t byte);
DiskStatus finish();

}  // namespace seg286::bios::fdc
