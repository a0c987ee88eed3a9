/* SPDX-License-Identifier: MIT
 * Formats for integers, strings, and dates. */
#include <ctype.h>
#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "portable.h"

void print_integers(int rounds) {
  static const char* const kFlags[] = {"", "", "-", "0", "+", " ", "#", "-+", "0#", "0 ", "-0"};
  char format[20];
  char text[12];
  for (int number = 1; number < 32767 / 3; number = number * 3 + 1) printf("%d %d|", number, -3 * number);
  printf("%d %d %d %d %d %d %d %d %d\n", 0, 9, 10, 99, 100, 999, 10000, 32767, -32767 - 1);
  while (rounds-- != 0) {
    const long value = random_long();
    const int width = (int)random_below(28) - 14;
    const int precision = (int)random_below(20) - 10;
    const char* const flags = kFlags[random_below(COUNT_OF(kFlags))];
    const unsigned letter = random_below(6);
    const unsigned size = random_below(4);
    sprintf(format, "[%%%s*.*%s%c]", flags, (const char*[]){"hh", "h", "l", "ll"}[size], "diouxX"[letter]);
    int count = 0;
    if (size < 2) count = printf(format, width, precision, (int)value);
    if (size == 2) count = printf(format, width, precision, letter < 2 ? value : (long)(uint32_t)value);
    if (size == 3) count = printf(format, width, precision, (long long)value * 1000000007);
    printf("%*.*s%n%-2c%%", width, precision, format, &count, 'a' + count);
    sprintf(format, "%%%s%.0d%s", (const char*[]){"", "-", "0"}[letter / 2], abs(width),
            (const char*[]){"ld", "lu", "lx", "d"}[size]);
    count =
        size == 3 ? printf(format, (short)value) : printf(format, size == 0 ? value : (long)(uint32_t)value);
    printf("|%u|%5x|%-6s|%3c|%s|", (unsigned short)value, (unsigned short)value, format, 'a' + count, flags);
    const int length = snprintf(text, 1 + random_below(sizeof text), "%d:%d", (short)value, count);
    printf(" %d %s\n", length, text);
  }
}

void scan_fields(int rounds) {
  static const char* const kPieces[] = {"12", "-7", "+0", "0x1F", "017", " ", " ",
                                        "\n", "ab", "]",  ",",    "%",   "9"};
  static const char* const kNumbers[] = {"%hd",  "%hi",    "%2hu", "%ho",  "%hx",
                                         " %hd", "%*d%hd", ",%hd", "%%%hd"};
  static const char* const kWords[] = {"%s", "%3s", "%c", " %c", "%[0-9a]", "%[^], ]", "%2[]+-]"};
  while (rounds-- != 0) {
    char input[32] = "";
    char format[32];
    char word[32] = "";
    short number = 0;
    int taken = -1;
    for (unsigned pieces = random_below(7); pieces != 0; --pieces)
      strcat(input, kPieces[random_below(COUNT_OF(kPieces))]);
    strcpy(format, kNumbers[random_below(COUNT_OF(kNumbers))]);
    strcat(strcat(format, kWords[random_below(COUNT_OF(kWords))]), "%n");
    const int count = sscanf(input, format, &number, word, &taken);
    char* end = NULL;
    const long long parsed = strtoll(input, &end, (int[]){0, 8, 10, 16, 36}[random_below(5)]);
    printf("%s|%s|%d %d %s %d|%lld %d\n", input, format, count, number, word, taken, parsed,
           (int)(end - input));
  }
}

static int compare_letters(const void* left, const void* right) {
  return *(const char*)left - *(const char*)right;
}
static int sign_of(int order) { return (order > 0) - (order < 0); }
static int place_in(const char* text, const void* found) {
  return found == NULL ? -1 : (int)((const char*)found - text);
}

static void random_text(char* text, unsigned most) {
  for (unsigned length = random_below(most); length != 0; --length) *text++ = "abc, \xE9"[random_below(6)];
  *text = '\0';
}

void use_strings(int rounds) {
  static int (*const kClasses[])(int) = {isalnum, isalpha, iscntrl, isdigit, isgraph, islower,
                                         isprint, ispunct, isspace, isupper, isxdigit};
  for (int letter = EOF; letter < 256; letter += letter < 130 ? 1 : 25) {
    unsigned classes = 0;
    for (size_t index = 0; index < COUNT_OF(kClasses); ++index)
      classes = 2 * classes + (kClasses[index](letter) != 0);
    printf("%d %d %d\n", (int)classes, tolower(letter), toupper(letter));
  }
  wchar_t wide[4];
  char text[24];
  printf("%s %d %s\n", setlocale(LC_ALL, NULL), setlocale(LC_ALL, "none") == NULL,
         localeconv()->decimal_point);
  printf("%d", (int)mbstowcs(wide, "ab", 4));
  printf(" %d %s %d %ld\n", (int)wcstombs(text, wide, 4), text, div(-7, 2).rem, ldiv(-70000, 3).quot);
  while (rounds-- != 0) {
    char other[4];
    random_text(text, 12);
    random_text(other, 4);
    printf("%d %d %d %d %d %d %d %d", sign_of(strcmp(text, other)), sign_of(strncmp(text, other, 2)),
           (int)strspn(text, other), (int)strcspn(text, other), place_in(text, strpbrk(text, other)),
           place_in(text, strstr(text, other)), place_in(text, strchr(text, *other)),
           place_in(text, strrchr(text, *other)));
    const size_t length = strlen(strncat(text, other, 2));
    for (char* token = strtok(text, ", "); token != NULL; token = strtok(NULL, ",")) printf(" <%s>", token);
    qsort(text, length, 1, compare_letters);
    fwrite(text, 1, length, stdout);
    printf(" %d\n", bsearch("b", text, length, 1, compare_letters) != NULL);
  }
}

void tell_times(int rounds) {
  char text[120];
  while (rounds-- != 0) {
    /* The host knows no rules for summer time before 1970. */
    const uint32_t high = random_below(0x7F00);
    const time_t when = (time_t)(high << 16 | random_word());
    const time_t before = -when;
    fputs(asctime(gmtime(&before)), stdout); /* NOLINT(bugprone-unsafe-functions): it is under test. */
    struct tm date = *localtime(&when);
    const size_t length =
        strftime(text, sizeof text, "%A %B %c %d %I %j %m %p %U %w %W %x %X %y %Z %%", &date);
    printf("%d %s %d\n", (int)length, text, (int)strftime(text + 110, 8, "%X", &date));
    date.tm_mon += (int)random_below(5) - 4;
    date.tm_mday += (int)random_below(60) - 30;
    date.tm_hour = 12;
    date.tm_sec -= (int)random_below(9000);
    date.tm_isdst = -1;
    const time_t moved = mktime(&date);
    printf("%ld %d %d %s", (long)moved, date.tm_yday, date.tm_isdst, ctime(&moved));
  }
}
