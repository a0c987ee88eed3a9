// SPDX-License-Identifier: MIT
// The Verilated model for the example of an outside core.
#include "Vseg286_core__hot.inc"
