// SPDX-License-Identifier: MIT
// The oracle's RET far and IRET.
#pragma once

#include "testbench/protection/oracle/machine.hpp"

namespace seg286::protection::oracle {

void far_return(Machine& m, Word parameter_bytes);
void interrupt_return(Machine& m);
// As POPF and IRET do.
void restore_flags(Machine& m, Word value);

}  // namespace seg286::protection::oracle
