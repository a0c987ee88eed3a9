/* SPDX-License-Identifier: MIT
 * Another name for <termio.h>. */
#include <termio.h>
