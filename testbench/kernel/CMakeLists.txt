# SPDX-License-Identifier: MIT
# The kernel, its loader and the C library on the board.
if(NOT SEG286_BUILD_TESTS)
  return()
endif()

set(cases cases.cpp files.cpp library.cpp processes.cpp random_calls.cpp)
list(TRANSFORM cases PREPEND guest/)
set(guest_options -O2 -I${PROJECT_SOURCE_DIR} -Wall -Wextra)
set(guests kernel_empty kernel_far_in_c example_far_array example_overrun)
seg286_guest_program(kernel_empty OUTPUT empty SOURCES guest/empty.cpp)
seg286_guest_program(kernel_far_in_c OUTPUT far_in_c SOURCES guest/far_in_c.c OPTIONS -Wall -Wextra)
foreach(model small middle large)
  seg286_guest_program(kernel_cases_${model} OUTPUT cases_${model} SOURCES ${cases}
                       OPTIONS ${guest_options} --model ${model})
  list(APPEND guests kernel_cases_${model})
endforeach()
seg286_add_test(kernel_test SOURCES boot_test.cpp loader_test.cpp run_guest.cpp trap_test.cpp unix_test.cpp
                LIBRARIES seg286_xout DEPENDS seg286 ${guests})
