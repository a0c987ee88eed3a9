/* SPDX-License-Identifier: MIT
 * Another name for <errno.h>. */
#include <errno.h>
