/* SPDX-License-Identifier: MIT
 * How seg286 drives an 80286 of yours. Build a shared library that defines seg286_describe_core(), and name
 * it with --core to `seg286 verify` or `seg286 run`. Only the pins are used: a test sets the registers by
 * feeding the core a LOADALL after reset, and reads them with a short interrupt handler. */
#ifndef SEG286_CORE_H
#define SEG286_CORE_H

/* NOLINTBEGIN(modernize-*,readability-identifier-naming,cppcoreguidelines-macro-*,performance-enum-size):
 * this is C. */
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { SEG286_CORE_VERSION = 1 };

/* What the core is held to, besides the registers and memory of real mode. The rest is left out. */
enum {
  SEG286_CLAIM_ALL_FLAGS = 1,     /* Undefined flags are the chip's. */
  SEG286_CLAIM_BUS = 2,           /* So are the bus cycles and their order, prefetches included. */
  SEG286_CLAIM_CYCLE = 4,         /* So is every clock. This includes SEG286_CLAIM_BUS. */
  SEG286_CLAIM_PROTECTED_MODE = 8 /* The protected-mode vectors and the kernel apply. */
};

/* The levels of COD/INTA#, M/IO#, S1# and S0#, from bit 3 down. */
enum {
  SEG286_INTERRUPT_ACK = 0x0,
  SEG286_HALT = 0x4, /* At address 2; at address 0 it is a shutdown. */
  SEG286_MEMORY_READ = 0x5,
  SEG286_MEMORY_WRITE = 0x6,
  SEG286_IO_READ = 0x9,
  SEG286_IO_WRITE = 0xA,
  SEG286_FETCH = 0xD,
  SEG286_PASSIVE = 0xF /* Like any value with S1# and S0# high. */
};

/* In both structures, 1 means that a pin is active, whatever its level on the chip. */
typedef struct seg286_inputs {
  uint16_t data; /* D15-0. It counts in a Tc with `ready`. */
  uint8_t reset, ready, hold, intr, nmi, busy, error, pereq;
} seg286_inputs;

typedef struct seg286_outputs {
  uint32_t address; /* It counts in Ts, and so do `bhe` and `lock`. */
  uint16_t data;    /* D15-0 of a write. It counts in Tc. */
  uint8_t status;   /* That of the cycle in its Ts, and passive in all other clocks. */
  uint8_t bhe, lock, hlda, peack;
} seg286_outputs;

/* For a core without clocks. `cycle` carries out one whole bus cycle, and returns D15-0 of a read. A word at
 * an odd address takes two cycles. */
typedef struct seg286_bus {
  uint16_t (*cycle)(struct seg286_bus* bus, const seg286_outputs* cycle);
} seg286_bus;

typedef struct seg286_core {
  uint32_t version; /* SEG286_CORE_VERSION */
  uint32_t claims;
  void* (*create)(void);
  void (*destroy)(void* core);

  /* Give either `clock`, or `reset` and `step`.
   * Ends one processor clock (two of CLK) with these inputs, and gives the outputs of the next. */
  void (*clock)(void* core, const seg286_inputs* inputs, seg286_outputs* outputs);
  void (*reset)(void* core);
  /* Runs one instruction, or takes an interrupt, or does nothing while halted. A test may end inside
   * `cycle`; the rest of that step then reads all ones, and is followed by `reset`. */
  void (*step)(void* core, const seg286_inputs* inputs, seg286_bus* bus);
} seg286_core;

__attribute__((visibility("default"))) const seg286_core* seg286_describe_core(void);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*,readability-identifier-naming,cppcoreguidelines-macro-*,performance-enum-size) */

#endif
