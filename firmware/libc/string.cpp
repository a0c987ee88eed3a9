// SPDX-License-Identifier: MIT
// Strings and bytes.
#include <string.h>

void* memcpy(void* to, const void* from, size_t bytes) { return __builtin_memcpy(to, from, bytes); }
void* memmove(void* to, const void* from, size_t bytes) { return __builtin_memmove(to, from, bytes); }
void* memset(void* to, int value, size_t bytes) { return __builtin_memset(to, value, bytes); }

int memcmp(const void* left, const void* right, size_t bytes) {
  const auto* first = static_cast<const unsigned char*>(left);
  const auto* second = static_cast<const unsigned char*>(right);
  for (; bytes != 0; --bytes, ++first, ++second) {
    if (*first != *second) return *first - *second;
  }
  return 0;
}

void* memchr(const void* block, int value, size_t bytes) {
  for (const auto* at = static_cast<const char*>(block); bytes != 0; --bytes, ++at) {
    if (*at == static_cast<char>(value)) return const_cast<char*>(at);
  }
  return nullptr;
}

size_t strlen(const char* text) {
  const char* end = text;
  while (*end != '\0') ++end;
  return end - text;
}

char* strcpy(char* to, const char* from) { return static_cast<char*>(memcpy(to, from, strlen(from) + 1)); }

char* strncpy(char* to, const char* from, size_t most) {
  for (size_t index = 0; index < most; ++index) to[index] = *from == '\0' ? '\0' : *from++;
  return to;
}

char* strcat(char* to, const char* from) {
  strcpy(to + strlen(to), from);
  return to;
}

char* strncat(char* to, const char* from, size_t most) {
  char* end = to + strlen(to);
  for (; most != 0 && *from != '\0'; --most) *end++ = *from++;
  *end = '\0';
  return to;
}

int strncmp(const char* left, const char* right, size_t most) {
  for (; most != 0; --most, ++left, ++right) {
    if (*left != *right) return static_cast<unsigned char>(*left) - static_cast<unsigned char>(*right);
    if (*left == '\0') break;
  }
  return 0;
}

int strcmp(const char* left, const char* right) {
  for (; *left == *right; ++left, ++right) {
    if (*left == '\0') return 0;
  }
  return static_cast<unsigned char>(*left) - static_cast<unsigned char>(*right);
}

int strcoll(const char* left, const char* right) { return strcmp(left, right); }

size_t strxfrm(char* to, const char* from, size_t size) {
  const size_t length = strlen(from);
  if (length < size) memcpy(to, from, length + 1);
  return length;
}

char* strchr(const char* text, int letter) {
  for (; *text != static_cast<char>(letter); ++text) {
    if (*text == '\0') return nullptr;
  }
  return const_cast<char*>(text);
}

char* strrchr(const char* text, int letter) {
  const char* found = nullptr;
  do {
    if (*text == static_cast<char>(letter)) found = text;
  } while (*text++ != '\0');
  return const_cast<char*>(found);
}

char* strstr(const char* text, const char* part) {
  const size_t length = strlen(part);
  do {
    if (strncmp(text, part, length) == 0) return const_cast<char*>(text);
  } while (*text++ != '\0');
  return nullptr;
}

size_t strspn(const char* text, const char* letters) {
  size_t length = 0;
  while (text[length] != '\0' && strchr(letters, text[length]) != nullptr) ++length;
  return length;
}

size_t strcspn(const char* text, const char* letters) {
  size_t length = 0;
  while (strchr(letters, text[length]) == nullptr) ++length;
  return length;
}

char* strpbrk(const char* text, const char* letters) {
  text += strcspn(text, letters);
  return *text == '\0' ? nullptr : const_cast<char*>(text);
}

char* strtok(char* text, const char* separators) {
  static char* rest;
  if (text == nullptr) text = rest;
  if (text == nullptr) return nullptr;
  text += strspn(text, separators);
  rest = strpbrk(text, separators);
  if (rest != nullptr) *rest++ = '\0';
  return *text == '\0' ? nullptr : text;
}
