/* SPDX-License-Identifier: MIT
 * System V has the functions on bytes here. */
#include <string.h>
