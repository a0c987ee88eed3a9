/* SPDX-License-Identifier: MIT */
/* The workload of `seg286 study models`: what a small Unix tool does. It makes up a text, counts its words in
   a tree on the heap, and sorts them by their counts. The exit status is 0 if the result holds together. */
#include <stdlib.h>
#include <string.h>

enum { kWords = 600, kLongestWord = 3 };

struct entry {
  struct entry *left, *right;
  char* word;
  unsigned count;
};

static char text[kWords * (kLongestWord + 1) + 1];
static struct entry* ranking[kWords];
static unsigned distinct;

static unsigned next_random(void) {
  static unsigned state = 1;
  state = state * 25173U + 13849U;
  return state >> 8;
}

static void make_text(char* at) {
  unsigned word, letters;
  for (word = 0; word < kWords; ++word) {
    for (letters = 1 + next_random() % kLongestWord; letters > 0; --letters)
      *at++ = "etaoin"[next_random() % 6];
    *at++ = ' ';
  }
}

static struct entry* count_word(struct entry* node, const char* word) {
  int order;
  if (node == NULL) {
    const size_t size = strlen(word) + 1;
    node = calloc(1, sizeof *node + size);
    if (node == NULL) exit(2);
    node->word = memcpy(node + 1, word, size);
    ranking[distinct++] = node;
  }
  order = strcmp(word, node->word);
  if (order == 0) ++node->count;
  if (order < 0) node->left = count_word(node->left, word);
  if (order > 0) node->right = count_word(node->right, word);
  return node;
}

static int by_count(const void* one, const void* other) {
  const struct entry* a = *(struct entry* const*)one;
  const struct entry* b = *(struct entry* const*)other;
  if (a->count == b->count) return strcmp(a->word, b->word);
  return a->count > b->count ? -1 : 1;
}

int main(void) {
  struct entry* root = NULL;
  char *word, *end;
  unsigned i, total = 0;
  make_text(text);
  for (word = text; (end = strchr(word, ' ')) != NULL; word = end + 1) {
    *end = '\0';
    root = count_word(root, word);
  }
  qsort((void*)ranking, distinct, sizeof ranking[0], by_count);
  for (i = 0; i < distinct; ++i) {
    if (i > 0 && ranking[i]->count > ranking[i - 1]->count) return 1;
    total += ranking[i]->count;
  }
  return total != kWords;
}
