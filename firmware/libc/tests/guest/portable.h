/* SPDX-License-Identifier: MIT
 * The cases of a program that is built for the 286 and for the host, and must print the same on both. So it
 * keeps its ints within 16 bits and its longs within 32. */
#ifndef LIBC_TESTS_PORTABLE_H
#define LIBC_TESTS_PORTABLE_H

#include <stdint.h>
#include <stdio.h>

#define COUNT_OF(array) (sizeof(array) / sizeof(*(array)))

/* Call these in statements of their own, since C does not fix the order of arguments. */
unsigned random_word(void);
unsigned random_below(unsigned limit);
long random_long(void);
/* With an exponent within `spread` of 0. */
double random_double(unsigned spread);
void print_bits(double value);

void print_integers(int rounds);
void scan_fields(int rounds);
void use_strings(int rounds);
void use_files(int rounds);
void tell_times(int rounds);
void convert_floats(int rounds);
void do_mathematics(int rounds);

#endif
