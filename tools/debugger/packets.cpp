// SPDX-License-Identifier: MIT
#include "tools/debugger/packets.hpp"

#include <charconv>

namespace seg286::gdb {
namespace {

constexpr char kEscapeMark = '}';
constexpr char kEscapeBits = 0x20;

}  // namespace

PacketReader::Event PacketReader::feed(char byte) {
  // The start mark is escaped everywhere else, so it ends whatever damage came before.
  if (byte == '$') {
    *this = {};
    state_ = State::kBody;
    return Event::kNone;
  }
  switch (state_) {
    case State::kIdle:
      if (byte == '\x03') return Event::kInterrupt;
      return byte == '-' ? Event::kResend : Event::kNone;
    case State::kBody:
      if (byte == '#') {
        state_ = State::kChecksum;
        break;
      }
      sum_ += byte;
      if (byte == kEscapeMark) {
        state_ = State::kEscape;
      } else {
        append(byte);
      }
      break;
    case State::kEscape:
      sum_ += byte;
      append(static_cast<char>(byte ^ kEscapeBits));
      state_ = State::kBody;
      break;
    case State::kChecksum:
      checksum_ += byte;
      if (checksum_.size() < 2) break;
      state_ = State::kIdle;
      return !too_long_ && from_hex(checksum_) == std::string(1, static_cast<char>(sum_)) ? Event::kPacket
                                                                                          : Event::kDamaged;
  }
  return Event::kNone;
}

void PacketReader::append(char byte) {
  too_long_ = too_long_ || payload_.size() == kMostPacketBytes;
  if (!too_long_) payload_ += byte;
}

std::string frame(std::string_view payload) {
  std::string body;
  for (const char byte : payload) {
    if (std::string_view("$#}*").find(byte) == std::string_view::npos) {
      body += byte;
    } else {
      body += {kEscapeMark, static_cast<char>(byte ^ kEscapeBits)};
    }
  }
  std::uint8_t sum = 0;
  for (const char byte : body) sum += byte;
  return "$" + body + "#" + to_hex(std::string(1, static_cast<char>(sum)));
}

std::string to_hex(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string digits;
  for (const char byte : bytes) digits += {kDigits[byte >> 4 & 0xF], kDigits[byte & 0xF]};
  return digits;
}

std::optional<std::string> from_hex(std::string_view digits) {
  if (digits.size() % 2 != 0) return std::nullopt;
  std::string bytes;
  for (; !digits.empty(); digits.remove_prefix(2)) {
    std::string_view pair = digits.substr(0, 2);
    const std::optional<std::uint32_t> value = take_number(pair);
    if (!value) return std::nullopt;
    bytes += static_cast<char>(*value);
  }
  return bytes;
}

std::optional<std::uint32_t> take_number(std::string_view& text, char separator) {
  std::uint32_t number = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, number, 16);
  if (error != std::errc()) return std::nullopt;
  if (separator == '\0' ? stop != end : stop == end || *stop != separator) return std::nullopt;
  text.remove_prefix(stop - text.data() + (separator == '\0' ? 0 : 1));
  return number;
}

}  // namespace seg286::gdb
