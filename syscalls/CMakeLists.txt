# SPDX-License-Identifier: MIT
# The memory calls: sources for the kernel's ROM, and the same as a host library for the unit tests.
set(sources breaks.cpp huge.cpp limits.cpp physical.cpp shared.cpp space.cpp)
if(SEG286_BUILD_TESTS)
  seg286_add_library(seg286_syscalls SOURCES ${sources})
  seg286_add_test(syscalls_test SOURCES tests/breaks_test.cpp tests/fake_machine.cpp tests/physical_test.cpp
                  LIBRARIES seg286_syscalls fmt::fmt ONE_PROCESS OPTIMIZE)
endif()
list(TRANSFORM sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set(SEG286_SYSCALL_SOURCES ${sources} PARENT_SCOPE)
