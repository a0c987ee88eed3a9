/* SPDX-License-Identifier: MIT
 * Another name for <signal.h>. */
#include <signal.h>
