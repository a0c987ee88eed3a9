// SPDX-License-Identifier: MIT
#include "firmware/bios/key_codes.hpp"

namespace seg286::bios::keys {
namespace {

enum Scan : uint8_t {
  kOne = 0x02,
  kEquals = 0x0D,
  kTab = 0x0F,
  kEnter = 0x1C,
  kBackslash = 0x2B,
  kSlash = 0x35,
  kSpace = 0x39,
  kF1 = 0x3B,
  kF10 = 0x44,
  kPadFirst = 0x47,
  kPadFive = 0x4C,
  kPadLast = 0x53,
  kSecondBackslash = 0x56,
  kF11 = 0x57,
  kF12 = 0x58,
};

// In place of a character: a key of the separate pads, and a combination that only later keyboards report.
constexpr uint8_t kGrey = 0xE0, kNewOnly = 0xF0;
constexpr uint8_t kLastOldCode = 0x84;

// By scan code.
ROM_CONSTANT char kPlain[] = "\0\0331234567890-=\b\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0*\0 ";
ROM_CONSTANT char kShifted[] = "\0\033!@#$%^&*()_+\b\0QWERTYUIOP{}\r\0ASDFGHJKL:\"~\0|ZXCVBNM<>?\0*\0 ";
static_assert(sizeof kPlain == kSpace + 2 && sizeof kShifted == kSpace + 2);
ROM_CONSTANT char kPad[] = "789-456+1230.";
ROM_CONSTANT uint8_t kPadWithControl[] = {0x77, 0x8D, 0x84, 0x8E, 0x73, 0x8F, 0x74,
                                          0x90, 0x75, 0x91, 0x76, 0x92, 0x93};

struct Pair {
  char plain;
  uint16_t code;
};
ROM_CONSTANT Pair kOthersWithControl[] = {{'\033', 0x011B}, {'2', 0x0300},  {'6', 0x071E}, {'-', 0x0C1F},
                                          {'\b', 0x0E7F},   {'\t', 0x9400}, {'[', 0x1A1B}, {']', 0x1B1D},
                                          {'\r', 0x1C0A},   {'\\', 0x2B1C}, {'*', 0x7200}};

constexpr uint16_t code_of(uint8_t high, uint8_t low = 0) { return uint16_t{high} << 8U | low; }

uint16_t typewriter_key(uint8_t scan, uint8_t state) {
  const char plain = rom(kPlain[scan]);
  const bool letter = plain >= 'a' && plain <= 'z';
  if (plain == 0) return kNoKey;
  if (scan == kSpace) return code_of(scan, ' ');
  if (has(state, kAlt)) {
    if (scan >= kOne && scan <= kEquals) return code_of(scan - kOne + 0x78);
    return scan == kTab ? code_of(0xA5) : code_of(scan, letter ? 0 : kNewOnly);
  }
  if (has(state, kControl)) {
    if (letter) return code_of(scan, plain - 'a' + 1);
    for (const Pair& pair : kOthersWithControl) {
      if (rom(pair).plain == plain) return rom(pair).code;
    }
    return kNoKey;
  }
  const bool upper = has(state, kShift) != (letter && has(state, kCapsLock));
  return code_of(scan, upper ? rom(kShifted[scan]) : plain);
}

// 0 for none, then Shift, Ctrl and Alt.
uint8_t strongest_modifier(uint8_t state) {
  if (has(state, kAlt)) return 3;
  if (has(state, kControl)) return 2;
  return has(state, kShift) ? 1 : 0;
}

uint16_t pad_key(uint8_t scan, uint8_t state, bool extended) {
  const char character = rom(kPad[scan - kPadFirst]);
  const bool sign = character == '-' || character == '+';
  if (has(state, kAlt)) {
    if (extended) return code_of(scan + 0x50);
    return sign ? code_of(scan, kNewOnly) : kNoKey;
  }
  if (has(state, kControl)) return code_of(rom(kPadWithControl[scan - kPadFirst]), extended ? kGrey : 0);
  if (extended) return code_of(scan, kGrey);
  if (sign || has(state, kShift) != has(state, kNumLock)) return code_of(scan, character);
  return code_of(scan, scan == kPadFive ? kNewOnly : 0);
}

// The numeric pad's own Enter and slash.
uint16_t grey_typewriter_key(uint8_t scan, uint8_t state) {
  const bool enter = scan == kEnter;
  if (has(state, kAlt)) return code_of(enter ? 0xA6 : 0xA4);
  if (has(state, kControl)) return enter ? code_of(kGrey, '\n') : code_of(0x95);
  return code_of(kGrey, enter ? '\r' : '/');
}

}  // namespace

uint16_t translate(uint8_t scan, uint8_t shift_state, bool extended) {
  const uint8_t modifier = strongest_modifier(shift_state);
  if (extended && (scan == kEnter || scan == kSlash)) return grey_typewriter_key(scan, shift_state);
  if (scan <= kSpace) return typewriter_key(scan, shift_state);
  if (scan >= kF1 && scan <= kF10) return code_of(modifier == 0 ? scan : scan - kF1 + 0x4A + 10 * modifier);
  if (scan >= kPadFirst && scan <= kPadLast) return pad_key(scan, shift_state, extended);
  if (scan == kF11 || scan == kF12) return code_of(scan - kF11 + 0x85 + 2 * modifier);
  if (scan == kSecondBackslash && modifier < 2) return code_of(scan, typewriter_key(kBackslash, shift_state));
  return kNoKey;
}

uint8_t pad_digit(uint8_t scan) {
  return scan >= kPadFirst && scan <= kPadLast ? rom(kPad[scan - kPadFirst]) - '0' : 0xFF;
}

uint16_t for_old_programs(uint16_t code) {
  const Register key{code};
  if (key.h == 0) return code;  // Typed as a number with Alt.
  if (key.h == kGrey) return code_of(key.l == '/' ? kSlash : kEnter, key.l);
  if (key.h > kLastOldCode || key.l == kNewOnly) return kNoKey;
  return key.l == kGrey ? code_of(key.h) : code;
}

uint16_t for_new_programs(uint16_t code) {
  const Register key{code};
  return key.h != 0 && key.l == kNewOnly ? code_of(key.h) : code;
}

}  // namespace seg286::bios::keys
