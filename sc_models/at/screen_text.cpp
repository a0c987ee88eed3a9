// SPDX-License-Identifier: MIT
#include "sc_models/at/screen_text.hpp"

#include <string_view>

namespace seg286 {
namespace {

constexpr std::u16string_view kControlGlyphs = u" ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
constexpr std::u16string_view kUpperGlyphs =
    u"ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐"
    u"└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ";
static_assert(kControlGlyphs.size() == 0x20 && kUpperGlyphs.size() == 0x80);

}  // namespace

void append_glyph(std::string& text, std::uint8_t character) {
  char32_t point = character == 0x7F ? U'⌂' : character;
  if (character < kControlGlyphs.size()) point = kControlGlyphs[character];
  if (character >= 0x80) point = kUpperGlyphs[character - 0x80];
  if (point >= 0x800) {
    text += static_cast<char>(0xE0U | point >> 12U);
    text += static_cast<char>(0x80U | (point >> 6U & 0x3FU));
  } else if (point >= 0x80) {
    text += static_cast<char>(0xC0U | point >> 6U);
  }
  text += static_cast<char>(point >= 0x80 ? 0x80U | (point & 0x3FU) : point);
}

std::string text_of(const TextScreen& screen) {
  std::string text;
  for (std::size_t i = 0; i < screen.cells.size(); ++i) {
    append_glyph(text, screen.cells[i].character);
    if ((i + 1) % screen.columns != 0) continue;
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

bool shows(const TextScreen& screen, const std::string& text) {
  if (text.find('\n') != std::string::npos) return text_of(screen).find(text) != std::string::npos;
  std::string unbroken;
  for (const TextScreen::Cell& cell : screen.cells) append_glyph(unbroken, cell.character);
  return unbroken.find(text) != std::string::npos;
}

}  // namespace seg286
