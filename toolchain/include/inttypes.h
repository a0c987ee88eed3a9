/* SPDX-License-Identifier: MIT
 * The printf and scanf conversions for the types of <stdint.h>. */
#ifndef SEG286_INTTYPES_H
#define SEG286_INTTYPES_H

#include <stdint.h>

#if __SIZEOF_POINTER__ == 4
#define __POINTER_SIZE "l"
#else
#define __POINTER_SIZE
#endif

#define PRId8 "d"
#define PRIi8 "i"
#define PRIo8 "o"
#define PRIu8 "u"
#define PRIx8 "x"
#define PRIX8 "X"
#define SCNd8 "hhd"
#define SCNu8 "hhu"
#define SCNx8 "hhx"

#define PRId16 "d"
#define PRIi16 "i"
#define PRIo16 "o"
#define PRIu16 "u"
#define PRIx16 "x"
#define PRIX16 "X"
#define SCNd16 "d"
#define SCNu16 "u"
#define SCNx16 "x"

#define PRId32 "ld"
#define PRIi32 "li"
#define PRIo32 "lo"
#define PRIu32 "lu"
#define PRIx32 "lx"
#define PRIX32 "lX"
#define SCNd32 "ld"
#define SCNu32 "lu"
#define SCNx32 "lx"

#define PRId64 "lld"
#define PRIi64 "lli"
#define PRIo64 "llo"
#define PRIu64 "llu"
#define PRIx64 "llx"
#define PRIX64 "llX"
#define SCNd64 "lld"
#define SCNu64 "llu"
#define SCNx64 "llx"

#define PRIdMAX "lld"
#define PRIiMAX "lli"
#define PRIoMAX "llo"
#define PRIuMAX "llu"
#define PRIxMAX "llx"
#define PRIXMAX "llX"
#define SCNdMAX "lld"
#define SCNuMAX "llu"
#define SCNxMAX "llx"

#define PRIdPTR __POINTER_SIZE "d"
#define PRIiPTR __POINTER_SIZE "i"
#define PRIoPTR __POINTER_SIZE "o"
#define PRIuPTR __POINTER_SIZE "u"
#define PRIxPTR __POINTER_SIZE "x"
#define PRIXPTR __POINTER_SIZE "X"
#define SCNdPTR __POINTER_SIZE "d"
#define SCNuPTR __POINTER_SIZE "u"
#define SCNxPTR __POINTER_SIZE "x"

#endif
