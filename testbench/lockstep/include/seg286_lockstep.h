/* SPDX-License-Identifier: MIT
 * Steps seg286's 80286 beside yours, an instruction at a time, and keeps the first difference.
 *
 * Functions that return int give 1 while all is well. After a difference, or a mistake such as an unknown
 * register, they give 0 and do nothing more, and seg286_lockstep_difference() says why.
 *
 * Registers are named in lower case:
 *   ax cx dx bx sp bp si di ip flags msw cpl      es cs ss ds ldtr tr
 *   X.base X.limit X.access for those last six    gdtr.base gdtr.limit idtr.base idtr.limit */
#ifndef SEG286_LOCKSTEP_H
#define SEG286_LOCKSTEP_H

/* NOLINTBEGIN(modernize-*,readability-identifier-naming): this is C. */
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

typedef struct seg286_lockstep seg286_lockstep;

/* A processor just out of reset, with 16 MiB of zeroed RAM. NULL if the host has no memory for it. */
seg286_lockstep* seg286_lockstep_new(void);
void seg286_lockstep_free(seg286_lockstep* model);
/* Resets the processor and forgets any difference. Memory stays. */
void seg286_lockstep_reset(seg286_lockstep* model);

/* Setting up. Use `poke` also for what DMA or a device puts in memory. In real mode, setting a segment
 * register sets its base too. */
int seg286_lockstep_poke(seg286_lockstep* model, uint32_t address, uint8_t byte);
int seg286_lockstep_load(seg286_lockstep* model, uint32_t address, const char* path);
int seg286_lockstep_set(seg286_lockstep* model, const char* name, uint32_t value);
uint8_t seg286_lockstep_peek(seg286_lockstep* model, uint32_t address);
uint32_t seg286_lockstep_get(seg286_lockstep* model, const char* name);
/* The width of a register, or 0 if there is none of that name. */
uint32_t seg286_lockstep_bits(const char* name);

/* Runs one instruction, and enters the handler of its exception or single step, if it has one. */
int seg286_lockstep_step(seg286_lockstep* model);
/* Runs at most so many elements of a repeated string instruction, which an interrupt may then follow. */
int seg286_lockstep_repeat(seg286_lockstep* model, uint32_t elements);
/* Enter the handler now. It is a difference if the chip would not take the interrupt here. */
int seg286_lockstep_interrupt(seg286_lockstep* model, uint8_t vector);
int seg286_lockstep_nmi(seg286_lockstep* model);
/* Queues a byte for the model to read from a port; for a word, the low byte first. Without one it reads FFh.
 */
int seg286_lockstep_input(seg286_lockstep* model, uint8_t byte);

/* Compares one of your registers. Of a cache that is invalid in the model, only bit 7 of `access` counts. */
int seg286_lockstep_check(seg286_lockstep* model, const char* name, uint32_t value);
/* Leaves these bits out of later checks of that register, in place of those named before. */
int seg286_lockstep_ignore(seg286_lockstep* model, const char* name, uint32_t bits);
/* Report each byte that your core writes. When none is under way, `check_writes` compares what both sides
 * have written since the last time: the contents of memory, and the bytes sent to ports, in order. */
int seg286_lockstep_wrote(seg286_lockstep* model, uint32_t address, uint8_t byte);
int seg286_lockstep_wrote_port(seg286_lockstep* model, uint32_t port, uint8_t byte);
int seg286_lockstep_check_writes(seg286_lockstep* model);

/* Empty while there is none. Valid until the next reset. */
const char* seg286_lockstep_difference(seg286_lockstep* model);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*,readability-identifier-naming) */

#endif
