// SPDX-License-Identifier: MIT
// The "C" locale, which is the only one, and its characters of one byte each.
#include <limits.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

char* setlocale(int category, const char* name) {
  const bool known = name == nullptr || *name == '\0' || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0;
  return known && category >= LC_ALL && category <= LC_TIME ? const_cast<char*>("C") : nullptr;
}

lconv* localeconv() {
  static char point[] = ".";
  static char none[] = "";
  static lconv conventions{point,    none,     none,     none,     none,     none,
                           none,     none,     none,     none,     CHAR_MAX, CHAR_MAX,
                           CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX, CHAR_MAX};
  return &conventions;
}

int mbtowc(wchar_t* wide, const char* text, size_t most) {
  if (text == nullptr) return 0;
  if (most == 0) return -1;
  if (wide != nullptr) *wide = static_cast<unsigned char>(*text);
  return *text == '\0' ? 0 : 1;
}

int mblen(const char* text, size_t most) { return mbtowc(nullptr, text, most); }

int wctomb(char* text, wchar_t wide) {
  if (text == nullptr) return 0;
  if (static_cast<unsigned>(wide) > UCHAR_MAX) return -1;
  *text = static_cast<char>(wide);
  return 1;
}

size_t mbstowcs(wchar_t* to, const char* from, size_t most) {
  if (to == nullptr) return strlen(from);
  size_t count = 0;
  while (count < most && mbtowc(to + count, from + count, 1) != 0) ++count;
  return count;
}

size_t wcstombs(char* to, const wchar_t* from, size_t most) {
  size_t count = 0;
  for (char unused; to == nullptr || count < most; ++count) {
    if (wctomb(to == nullptr ? &unused : to + count, from[count]) < 0) return static_cast<size_t>(-1);
    if (from[count] == 0) break;
  }
  return count;
}
