// SPDX-License-Identifier: MIT
// What the two programs that check the PC/AT have in common. They report on port E9h, and end the run by port
// F4h with status 0 only if every check held.
#pragma once

#include "firmware/bios/registers.hpp"
#include "firmware/boot_floppy/text.hpp"

namespace seg286::check {

using bios::Registers;

void expect(uint16_t got, uint16_t wanted, const char* file = __builtin_FILE_NAME(),
            int line = __builtin_LINE());
void expect_within(uint16_t got, uint16_t least, uint16_t most, const char* file = __builtin_FILE_NAME(),
                   int line = __builtin_LINE());
[[noreturn]] void finish();

// From the boot sector, where the host has put them.
bool asked_for(char letter);
uint16_t sectors_per_track();
uint16_t heads();
uint16_t cylinders();

// The host fills the first word of each sector beyond the program with its number, and byte n with that plus
// n.
bool is_sector(far_ptr<const uint8_t> bytes, uint16_t number);
void make_sector(far_ptr<uint8_t> bytes, uint16_t number);

// Called by the entry of that vector, on the interrupted stack, which has to be the program's own.
using Handler = void (*)(Registers& registers);
inline Handler handlers[0x80];
uint16_t entry_of(uint8_t vector);

// Resets the processor, by the 8042 or by a shutdown, and returns in real mode with interrupts off. For code
// 4 the vector 19h has to point at resume_point.
extern "C" void reset_and_resume(uint16_t code, uint16_t by_shutdown);
extern "C" const char resume_point;

inline void interrupts_on() { asm volatile("sti" : : : "memory"); }
inline void interrupts_off() { asm volatile("cli" : : : "memory"); }
inline void halt() { asm volatile("hlt" : : : "memory"); }

uint8_t read_cmos(uint8_t index);
void write_cmos(uint8_t index, uint8_t value);
// Counts changes of port 61h's bit 4, of which there are 66 in a millisecond.
void wait_refreshes(uint16_t count);
// Whether the word at `high` is another than the one at `low`.
bool are_apart(far_ptr<volatile uint16_t> low, far_ptr<volatile uint16_t> high);

struct Descriptor {
  uint16_t limit, base_low;
  uint8_t base_high, access;
  uint16_t reserved;
};
constexpr Descriptor segment(uint32_t base, uint16_t limit, uint8_t access = 0x93) {
  return {limit, static_cast<uint16_t>(base), static_cast<uint8_t>(base >> 16U), access, 0};
}
inline constexpr uint32_t kCodeBase = 0x10000, kDataBase = 0x20000;
inline uint16_t offset_of(const volatile void* object) { return reinterpret_cast<uintptr_t>(object); }

}  // namespace seg286::check
