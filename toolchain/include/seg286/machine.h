/* SPDX-License-Identifier: MIT
 *
 * The 286 instructions that C cannot express: far addressing, block moves between segments and port I/O.
 * The block operations are routines of the runtime; the code generator expands the others in place. */
#ifndef SEG286_MACHINE_H
#define SEG286_MACHINE_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming) */
void* __seg286_far(uint16_t selector, uint16_t offset);
void __seg286_far_copy(uint16_t to_selector, uint16_t to_offset, uint16_t from_selector, uint16_t from_offset,
                       uint16_t bytes);
void __seg286_far_move(uint16_t to_selector, uint16_t to_offset, uint16_t from_selector, uint16_t from_offset,
                       uint16_t bytes);
void __seg286_far_fill(uint16_t selector, uint16_t offset, uint8_t value, uint16_t bytes);
uint16_t __seg286_code_selector(void);
uint16_t __seg286_data_selector(void);
uint8_t __seg286_in8(uint16_t port);
uint16_t __seg286_in16(uint16_t port);
void __seg286_out8(uint16_t port, uint8_t value);
void __seg286_out16(uint16_t port, uint16_t value);
/* NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming) */

#ifdef __cplusplus
}
#endif

/* In C a far address is a 32-bit number with the selector in its high half. */
#define FAR_ADDRESS(selector, offset) ((uint32_t)(uint16_t)(selector) << 16 | (uint16_t)(offset))
#define FAR_SELECTOR(address) ((uint16_t)((uint32_t)(address) >> 16))
#define FAR_OFFSET(address) ((uint16_t)(uint32_t)(address))

/* Where a function begins, as such a number. */
#if defined __SEG286_LARGE_DATA__
#define FAR_CODE_ADDRESS(function) ((uint32_t)(function))
#elif defined __SEG286_LARGE_TEXT__
#define FAR_CODE_ADDRESS(function) (*(const uint32_t*)(uintptr_t)(function))
#else
#define FAR_CODE_ADDRESS(function) FAR_ADDRESS(__seg286_code_selector(), (uintptr_t)(function))
#endif

/* The objects of a type at a far address, to be indexed or dereferenced: FAR_ARRAY(int, address)[i] = 1. */
#define FAR_ARRAY(type, address)                                                   \
  (__extension__({                                                                 \
    uint32_t seg286_address = (uint32_t)(address);                                 \
    (type*)__seg286_far(FAR_SELECTOR(seg286_address), FAR_OFFSET(seg286_address)); \
  }))

#endif
