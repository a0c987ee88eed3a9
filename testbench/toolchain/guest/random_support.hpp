// SPDX-License-Identifier: MIT
// What each random program starts with. It means the same on the 286 and on the host, although `int` differs.
#pragma once

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>

#ifdef __SEG286__
#include <seg286/far_ptr.hpp>
#define FAR_ARRAY_OF(type, name)              \
  char __far name##_items[16 * sizeof(type)]; \
  far_ptr<type> name = far_ptr<type>::from_address((uint32_t)name##_items)
#else
#define __far
#define __huge
#define FAR_ARRAY_OF(type, name) \
  type name##_items[16];         \
  type* name = name##_items
#endif

#define INLINE [[gnu::always_inline]] inline

using i8 = int8_t;
using u8 = uint8_t;
using i16 = int16_t;
using u16 = uint16_t;
using i32 = int32_t;
using u32 = uint32_t;
using i64 = int64_t;
using u64 = uint64_t;

struct Pair {
  u16 a;
  i8 b;
};
struct Bytes {
  u8 a[3];
};
struct Record {
  u8 a;
  i32 b;
  Pair pair;
  u32 c : 13;
  i32 d : 7;
  u32 e : 19;
  u16 f : 1;
  i16 list[8];
  i64 g : 37;
};

u8 bytes[40];
i16 words[16];
u32 longs[16];
Record records[4];
Pair pairs[16];
volatile u16 shaky;
FAR_ARRAY_OF(i16, far_words);
FAR_ARRAY_OF(Record, far_records);
u32 __far far_items[16];
u32 __far* far_longs = far_items;
u8 __huge huge_items[0x10010];
u8 __huge* far_bytes = huge_items + 0xFFF8;  // across the end of a segment

u32 checksum = 1;
[[gnu::noinline]] inline void mix(u32 value) {
  checksum = (checksum ^ value) * u32{16777619} + (checksum >> 19);
}
[[gnu::noinline]] inline void mix_wide(u64 value) {
  mix(static_cast<u32>(value));
  mix(static_cast<u32>(value >> 32));
}

[[gnu::noinline]] inline void mix_record(Record record) {
  mix(record.a + u32{record.pair.a} + record.pair.b + record.b);
  mix(u32{record.c} + record.d + record.e + record.f);
  mix_wide(record.g);
  for (const i16 item : record.list) mix(item);
}

[[gnu::noinline]] inline void report() {
  for (const u8 byte : bytes) mix(byte);
  for (u8 i = 0; i < 16; ++i) {
    mix(longs[i] + words[i] + pairs[i].a + pairs[i].b);
    mix(far_longs[i] + far_words[i] + far_bytes[i]);
  }
  for (u8 i = 0; i < 4; ++i) {
    mix_record(records[i]);
    mix_record(far_records[i]);
  }
  for (i8 shift = 28; shift >= 0; shift -= 4) putchar("0123456789abcdef"[checksum >> shift & 15]);
  putchar('\n');
}

[[gnu::noinline]] inline void fill(u32 seed) {
  const auto next = [&] {
    seed = seed * u32{1664525} + u32{1013904223};
    return seed ^ seed >> 13;
  };
  for (u8& byte : bytes) byte = next();
  for (u8 i = 0; i < 16; ++i) {
    words[i] = next();
    longs[i] = next();
    far_bytes[i] = next();
    far_words[i] = next();
    far_longs[i] = next();
    pairs[i].a = next();
    records[i % 4].b = next();
    far_records[i % 4].list[i / 2] = next();
  }
}

[[gnu::noinline]] inline Pair swap_halves(Pair pair) {
  return {static_cast<u16>(pair.b), static_cast<i8>(pair.a)};
}
[[gnu::noinline]] inline Bytes rotate(Bytes in) { return {{in.a[2], in.a[0], in.a[1]}}; }
[[gnu::noinline]] inline Record bump(Record record, u8 by) {
  record.c += by;
  record.list[by % 8] ^= record.a;
  return record;
}

// These round alike on the 80287 and on the host, and their results fit the integers that take them.
[[gnu::noinline]] inline float scaled(float value, i8 by) { return value * by / 3; }
INLINE double halfway(u32 a, i32 b) { return (static_cast<double>(a) + b) / 2; }
INLINE u64 three_quarters(u64 value) { return static_cast<u64>(static_cast<long double>(value) * 0.75L); }

// A long, a Pair and a long long follow the count.
[[gnu::noinline]] inline u32 sum_arguments(i32 count, ...) {
  va_list list;
  va_start(list, count);
  u32 sum = count + va_arg(list, u32);
  sum += va_arg(list, Pair).a;
  sum ^= static_cast<u32>(va_arg(list, u64) >> 20);
  va_end(list);
  return sum;
}

// Neither 0 nor -1, so that no division overflows.
template <class T>
INLINE T divisor(T value) {
  return value == T(0) || value == T(-1) ? T(3) : value;
}

template <class T>
INLINE T smaller(T a, T b) {
  return a < b ? a : b;
}

#define CHECKED(name)                                                       \
  template <class T>                                                        \
  INLINE T checked_##name(T a, T b, T otherwise) {                          \
    T result;                                                               \
    return __builtin_##name##_overflow(a, b, &result) ? otherwise : result; \
  }
CHECKED(add)
CHECKED(sub)
CHECKED(mul)
