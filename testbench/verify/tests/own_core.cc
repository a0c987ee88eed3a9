// SPDX-License-Identifier: MIT
// The example of an outside core, in one unit with its Verilated model.
#include "Vseg286_core__hot.inc"
#include "examples/own-core/core.cpp"
