// SPDX-License-Identifier: MIT
#include "tools/boot/keys.hpp"

#include <fmt/core.h>
#include <strings.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "support/cli/options.hpp"

namespace seg286::boot {
namespace {

constexpr std::uint8_t kShift = 0x12, kControl = 0x14, kBackspace = 0x66;

// The keyboard row by row, and then the keys that type a control character.
constexpr std::string_view kPlain = "`1234567890-=\\qwertyuiop[]asdfghjkl;'zxcvbnm,./ \r\n\t\b\x1B";
constexpr std::string_view kShifted = "~!@#$%^&*()_+|QWERTYUIOP{}ASDFGHJKL:\"ZXCVBNM<>?";
constexpr std::array<std::uint8_t, kPlain.size()> kCodes{
    0x0E, 0x16, 0x1E, 0x26, 0x25, 0x2E, 0x36, 0x3D, 0x3E, 0x46, 0x45, 0x4E, 0x55, 0x5D,
    0x15, 0x1D, 0x24, 0x2D, 0x2C, 0x35, 0x3C, 0x43, 0x44, 0x4D, 0x54, 0x5B, 0x1C, 0x1B,
    0x23, 0x2B, 0x34, 0x33, 0x3B, 0x42, 0x4B, 0x4C, 0x52, 0x1A, 0x22, 0x21, 0x2A, 0x32,
    0x31, 0x3A, 0x41, 0x49, 0x4A, 0x29, 0x5A, 0x5A, 0x0D, 0x66, 0x76};

struct NamedKey {
  const char* name;
  std::uint8_t code;
  std::array<std::string_view, 3> sequences{};  // What terminals send for it, after the escape character.
};
// clang-format off
constexpr std::array<NamedKey, 32> kNamedKeys{{
    {"Shift", kShift}, {"Ctrl", kControl}, {"Alt", 0x11}, {"CapsLock", 0x58}, {"NumLock", 0x77},
    {"ScrollLock", 0x7E}, {"SysReq", 0x84}, {"Enter", 0x5A}, {"Esc", 0x76}, {"Tab", 0x0D}, {"Space", 0x29},
    {"Backspace", kBackspace}, {"Up", 0x75, {"[A", "OA"}}, {"Down", 0x72, {"[B", "OB"}},
    {"Right", 0x74, {"[C", "OC"}}, {"Left", 0x6B, {"[D", "OD"}}, {"Home", 0x6C, {"[H", "OH", "[1~"}},
    {"End", 0x69, {"[F", "OF", "[4~"}}, {"Ins", 0x70, {"[2~"}}, {"Del", 0x71, {"[3~"}}, {"PgUp", 0x7D, {"[5~"}},
    {"PgDn", 0x7A, {"[6~"}}, {"F1", 0x05, {"OP", "[11~"}}, {"F2", 0x06, {"OQ", "[12~"}},
    {"F3", 0x04, {"OR", "[13~"}}, {"F4", 0x0C, {"OS", "[14~"}}, {"F5", 0x03, {"[15~"}}, {"F6", 0x0B, {"[17~"}},
    {"F7", 0x83, {"[18~"}}, {"F8", 0x0A, {"[19~"}}, {"F9", 0x01, {"[20~"}}, {"F10", 0x09, {"[21~"}}}};
// clang-format on

using Chord = std::vector<std::uint8_t>;

// Empty for a byte that is not ASCII.
Chord chord_of(char character) {
  if (const std::size_t at = kPlain.find(character); at != std::string_view::npos) return {kCodes[at]};
  if (const std::size_t at = kShifted.find(character); at != std::string_view::npos)
    return {kShift, kCodes[at]};
  if (character == '\x7F') return {kControl, kBackspace};
  if (static_cast<unsigned char>(character) >= ' ') return {};
  return {kControl, chord_of(static_cast<char>(character + '@')).back()};
}

void press(KeyMoves& moves, const Chord& chord) {
  for (const std::uint8_t code : chord) moves.push_back({code, true});
  for (auto code = chord.rbegin(); code != chord.rend(); ++code) moves.push_back({*code, false});
}

Chord chord_of_names(std::string_view names) {
  const std::size_t plus = names.find('+', 1);
  const std::string name(names.substr(0, plus));
  const auto* key = std::find_if(kNamedKeys.begin(), kNamedKeys.end(), [&](const NamedKey& each) {
    return strcasecmp(each.name, name.c_str()) == 0;
  });
  const Chord single = name.size() == 1 ? chord_of(name[0]) : Chord{};
  if (key == kNamedKeys.end() && single.empty()) {
    std::string known;
    for (const NamedKey& each : kNamedKeys) known += fmt::format(" {}", each.name);
    throw cli::UsageError(fmt::format("no key is called '{}'; the names are{}", name, known));
  }
  Chord chord = plus == std::string_view::npos ? Chord{} : chord_of_names(names.substr(plus + 1));
  chord.insert(chord.begin(), single.empty() ? key->code : single.back());
  return chord;
}

// `text` begins after the backslash, and loses the escape.
char take_escape(std::string_view& text) {
  constexpr std::string_view kLetters = "abefnrtv\\'\"?", kMeanings = "\a\b\x1B\f\n\r\t\v\\'\"?";
  if (text.empty()) throw cli::UsageError("the text ends with a lone backslash; write \\\\ to type one");
  if (const std::size_t at = kLetters.find(text[0]); at != std::string_view::npos) {
    text.remove_prefix(1);
    return kMeanings[at];
  }
  const bool hexadecimal = text[0] == 'x';
  const std::string_view digits = hexadecimal ? text.substr(1, 2) : text.substr(0, 3);
  std::uint8_t value = 0;
  const auto [end, error] =
      std::from_chars(digits.data(), digits.data() + digits.size(), value, hexadecimal ? 16 : 8);
  if (error != std::errc{})
    throw cli::UsageError(fmt::format("'\\{}' does not begin with an escape", text.substr(0, 8)));
  text.remove_prefix(end - text.data());
  return static_cast<char>(value);
}

}  // namespace

KeyMoves keys_of_text(std::string_view text) {
  KeyMoves moves;
  while (!text.empty()) {
    if (text.substr(0, 2) == "\\{") {
      const std::size_t end = text.find('}');
      if (end == std::string_view::npos) throw cli::UsageError("a key's name after \\{ has no closing }");
      press(moves, chord_of_names(text.substr(2, end - 2)));
      text.remove_prefix(end + 1);
      continue;
    }
    char character = text[0];
    text.remove_prefix(1);
    if (character == '\\') character = take_escape(text);
    const Chord chord = chord_of(character);
    if (chord.empty()) {
      throw cli::UsageError(fmt::format("the keyboard has only ASCII, and no key for the byte {:#04x}",
                                        static_cast<unsigned char>(character)));
    }
    press(moves, chord);
  }
  return moves;
}

KeyMoves keys_of_terminal(std::string_view bytes) {
  KeyMoves moves;
  while (!bytes.empty()) {
    const char character = bytes[0];
    bytes.remove_prefix(1);
    if (character != '\x1B' || bytes.size() < 2 || (bytes[0] != '[' && bytes[0] != 'O')) {
      press(moves, chord_of(character == '\x7F' ? '\b' : character));
      continue;
    }
    const std::string_view sequence =
        bytes.substr(0, std::min(bytes.find_first_not_of("0123456789;", 1), bytes.size()) + 1);
    bytes.remove_prefix(sequence.size());
    for (const NamedKey& key : kNamedKeys) {
      if (std::count(key.sequences.begin(), key.sequences.end(), sequence) != 0) press(moves, {key.code});
    }
  }
  return moves;
}

}  // namespace seg286::boot
