// SPDX-License-Identifier: MIT
// Single bits of a device's registers.
#pragma once

#include <cstdint>

namespace seg286 {

constexpr bool bit_of(unsigned value, unsigned number) { return (value >> number & 1U) != 0; }
constexpr bool any_of_bits(unsigned value, unsigned mask) { return (value & mask) != 0; }
constexpr std::uint8_t bits_if(bool condition, unsigned mask) { return condition ? mask : 0; }

constexpr void set_bits(std::uint8_t& value, unsigned mask, bool level) {
  value = static_cast<std::uint8_t>(level ? value | mask : value & ~mask);
}

constexpr std::uint8_t byte_of(unsigned word, bool high) { return high ? word >> 8U : word; }
constexpr void set_byte(std::uint16_t& word, bool high, std::uint8_t value) {
  word = static_cast<std::uint16_t>(high ? (word & 0x00FFU) | value << 8U : (word & 0xFF00U) | value);
}

constexpr unsigned from_bcd(unsigned digits) {
  return digits == 0 ? 0 : from_bcd(digits >> 4U) * 10 + (digits & 15U);
}
constexpr unsigned to_bcd(unsigned number) {
  return number == 0 ? 0 : to_bcd(number / 10) << 4U | number % 10;
}

}  // namespace seg286
