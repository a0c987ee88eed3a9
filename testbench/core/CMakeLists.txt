# SPDX-License-Identifier: MIT
# The core in real mode, and its bus. None of these needs the silicon traces.
seg286_add_test(core_test ONE_PROCESS COVERS_MICROCODE
  SOURCES arithmetic_test.cpp bus_test.cpp coprocessor_test.cpp diagram_test.cpp disturbance_test.cpp
          instruction_test.cpp interrupt_test.cpp real_machine.cpp timing_test.cpp
  LIBRARIES seg286_bench fmt::fmt)
