/* SPDX-License-Identifier: MIT
 * Another name for <fcntl.h>. */
#include <fcntl.h>
