// SPDX-License-Identifier: MIT
// The framing of GDB's remote protocol, and its hexadecimal fields. Nothing here trusts its input, throws,
// or holds more than kMostPacketBytes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace seg286::gdb {

inline constexpr std::size_t kMostPacketBytes = 16384;

class PacketReader {
 public:
  enum class Event : std::uint8_t {
    kNone,
    kPacket,     // payload() has it, with its escapes undone.
    kDamaged,    // Its checksum is wrong, or it is too long.
    kResend,     // The other end asks for our last packet again.
    kInterrupt,  // Ctrl-C
  };

  Event feed(char byte);
  // Valid from kPacket to the next feed().
  [[nodiscard]] const std::string& payload() const { return payload_; }

 private:
  enum class State : std::uint8_t { kIdle, kBody, kEscape, kChecksum };

  void append(char byte);

  State state_ = State::kIdle;
  std::string payload_;
  std::string checksum_;
  std::uint8_t sum_ = 0;
  bool too_long_ = false;
};

// "$payload#checksum", with the bytes that need it escaped.
std::string frame(std::string_view payload);

std::string to_hex(std::string_view bytes);
std::optional<std::string> from_hex(std::string_view digits);

// Takes a hexadecimal number of 32 bits off the front of `text`, and then `separator`. With no separator,
// the number must end the text.
std::optional<std::uint32_t> take_number(std::string_view& text, char separator = '\0');

}  // namespace seg286::gdb
