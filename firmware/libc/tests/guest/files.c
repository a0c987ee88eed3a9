/* SPDX-License-Identifier: MIT
 * Random work on a stream, in each mode and with each kind of buffer. */
#include <errno.h>
#include <string.h>

#include "portable.h"

static char block[1300];

static void write_some(FILE* file) {
  const unsigned length = random_below(random_below(4) == 0 ? sizeof block : 40);
  for (unsigned index = 0; index < length; index += 7)
    block[index] = index % 91 == 0 ? '\n' : 'a' + (index + length) % 26;
  printf("w%d", (int)fwrite(block, 1, length, file));
  printf(" %d", fprintf(file, "%d\n", (int)length));
  printf(" %d", putc('!', file));
}

static void read_some(FILE* file) {
  char line[30] = "";
  int number = 0;
  const int letter = getc(file);
  printf("r%d", ungetc(letter, file));
  const size_t count = fread(block, 3, random_below(random_below(4) == 0 ? sizeof block / 3 : 9), file);
  printf(" %d %d", (int)count, count == 0 ? 0 : block[3 * count - 1]);
  printf(" %d %s", fgets(line, sizeof line, file) != NULL, line);
  if (fscanf(file, "%3d", &number) == 1) printf(" %d", number);
  printf(" %d", feof(file) != 0);
}

static void work_on(FILE* file, int rounds, int reads, int writes) {
  while (rounds-- != 0) {
    const unsigned choice = random_below(6);
    const long offset = (long)random_below(1500);
    /* C asks for a seek between reading and writing. */
    printf("%d ", fseek(file, choice < 3 ? 0 : (choice == 3 ? offset : -offset),
                        choice == 3 ? SEEK_SET : choice / 5 + 1));
    const int writing = writes && (!reads || random_below(2) == 0);
    for (unsigned times = 1 + random_below(2); times != 0; --times)
      writing ? write_some(file) : read_some(file);
    printf(" @%ld %d\n", ftell(file), ferror(file) != 0);
  }
}

void use_files(int rounds) {
  static const char* const kModes[] = {"w", "r+", "a", "rb", "a+", "w+b"};
  static char buffer[700];
  memset(block, '.', sizeof block);
  for (unsigned index = 0; index < COUNT_OF(kModes); ++index) {
    const char* const mode = kModes[index];
    FILE* const file = fopen("data", mode);
    if (index % 2 != 0) setvbuf(file, buffer, (int[]){_IOFBF, _IOLBF, _IONBF}[index / 2], sizeof buffer);
    const int both = strchr(mode, '+') != NULL;
    work_on(file, rounds, both || *mode == 'r', both || *mode != 'r');
    printf("closed %d\n", fclose(file));
  }
  FILE* file = fopen("data", "r");
  printf("%d", putc('x', file));
  printf(" %d", ferror(file) != 0);
  rewind(file); /* NOLINT(bugprone-unsafe-functions): it is under test. */
  printf(" %d", ferror(file) != 0);
  fputs("one", freopen("other", "w", file));
  printf(" %d", fflush(NULL));
  printf(" %d", rename("other", "data"));
  printf(" %d", fopen("other", "r") == NULL && errno == ENOENT && fopen("data", "?") == NULL);
  printf(" %s", fgets(block, 9, fopen("data", "r")));
  printf(" %d", remove("data"));
  printf(" %d", remove("data"));
  fpos_t position;
  file = tmpfile();
  fputs("ab", file);
  fgetpos(file, &position);
  fputs("cd", file);
  fsetpos(file, &position);
  printf(" %c\n", getc(file));
  fputs("written at exit", fopen("unclosed", "w"));
}
