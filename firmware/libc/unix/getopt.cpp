// SPDX-License-Identifier: MIT
// A command's options, by the rules of System V.
#include <stdio.h>
#include <string.h>
#include <unistd.h>

char* optarg;
int optind = 1;
int opterr = 1;
int optopt;

int getopt(int count, char* const* words, const char* letters) {
  static int place = 1;  // Within the word.
  const auto refuse = [&](const char* cause, char result) {
    if (*letters == ':') return result;
    if (opterr != 0) fprintf(stderr, "%s: %s -- %c\n", words[0], cause, optopt);
    return '?';
  };
  optarg = nullptr;
  if (optind >= count || words[optind][0] != '-' || words[optind][1] == '\0') return EOF;
  char* const word = words[optind];
  if (strcmp(word, "--") == 0) {
    ++optind;
    return EOF;
  }
  optopt = static_cast<unsigned char>(word[place++]);
  char* const rest = word + place;
  const char* const known = optopt == ':' ? nullptr : strchr(letters, optopt);
  const bool takes_value = known != nullptr && known[1] == ':';
  if (takes_value || *rest == '\0') {
    ++optind;
    place = 1;
  }
  if (known == nullptr) return refuse("illegal option", '?');
  if (!takes_value) return optopt;
  if (*rest == '\0' && optind >= count) return refuse("option requires an argument", ':');
  optarg = *rest != '\0' ? rest : words[optind++];
  return optopt;
}
