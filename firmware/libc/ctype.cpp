// SPDX-License-Identifier: MIT
// Classes of ASCII characters. The whole program is optimised together, so these cost no call.
#include <ctype.h>

namespace {

int between(int letter, char first, char last) { return letter >= first && letter <= last ? 1 : 0; }

}  // namespace

int isdigit(int letter) { return between(letter, '0', '9'); }
int islower(int letter) { return between(letter, 'a', 'z'); }
int isupper(int letter) { return between(letter, 'A', 'Z'); }
int isalpha(int letter) { return between(letter | 0x20, 'a', 'z'); }
int isalnum(int letter) { return isalpha(letter) || isdigit(letter); }
int isxdigit(int letter) { return isdigit(letter) || between(letter | 0x20, 'a', 'f'); }
int isblank(int letter) { return letter == ' ' || letter == '\t'; }
int isspace(int letter) { return letter == ' ' || between(letter, '\t', '\r'); }
int isprint(int letter) { return between(letter, ' ', '~'); }
int isgraph(int letter) { return between(letter, '!', '~'); }
int ispunct(int letter) { return isgraph(letter) && !isalnum(letter); }
int iscntrl(int letter) { return between(letter, 0, 0x1F) || letter == 0x7F; }
int isascii(int letter) { return between(letter, 0, 0x7F); }

int toascii(int letter) { return letter & 0x7F; }
int _tolower(int letter) { return letter - 'A' + 'a'; }
int _toupper(int letter) { return letter - 'a' + 'A'; }
int tolower(int letter) { return isupper(letter) ? _tolower(letter) : letter; }
int toupper(int letter) { return islower(letter) ? _toupper(letter) : letter; }
