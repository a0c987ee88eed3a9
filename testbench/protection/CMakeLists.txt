# SPDX-License-Identifier: MIT
# The oracle of protected mode and its random cases; the tests, and the differential campaign against other emulators.
find_program(SEG286_NASM nasm REQUIRED)

# seg286_add_monitor(TARGET SOURCE) assembles a file that includes monitor.asm into NAME.inc, the body of a C++ array.
function(seg286_add_monitor target source)
  cmake_path(GET source STEM name)
  set(here ${CMAKE_CURRENT_FUNCTION_LIST_DIR})
  add_custom_command(
    OUTPUT ${name}.inc
    COMMAND ${SEG286_NASM} -Werror -I${here}/differential/ -o ${name}.bin ${CMAKE_CURRENT_SOURCE_DIR}/${source}
    COMMAND ${CMAKE_COMMAND} -DINPUT=${name}.bin -DOUTPUT=${name}.inc -P ${here}/ListBytes.cmake
    DEPENDS ${source} ${here}/differential/monitor.asm ${here}/ListBytes.cmake
    VERBATIM)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${name}.inc)
  target_include_directories(${target} SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
endfunction()

seg286_add_library(seg286_protection
  SOURCES oracle/instructions.cpp oracle/machine.cpp oracle/returns.cpp oracle/segments.cpp oracle/stack.cpp
          oracle/system.cpp oracle/tasks.cpp oracle/transfers.cpp
          differential/arena.cpp differential/builder.cpp differential/case.cpp differential/result.cpp
          differential/rom.cpp differential/scenarios.cpp
  PUBLIC fmt::fmt)
seg286_add_monitor(seg286_protection differential/reporter.asm)
target_compile_options(seg286_protection PRIVATE -O1)

if(NOT SEG286_BUILD_TESTS)
  return()
endif()

seg286_add_library(seg286_emulators
  SOURCES differential/campaign.cpp differential/departures.cpp differential/machines.cpp
  PUBLIC seg286_protection seg286_bench seg286_testing)
target_compile_options(seg286_emulators PRIVATE -O0)

seg286_add_executable(seg286-differential SOURCES differential/main.cpp
  LIBRARIES seg286_emulators seg286_batch seg286_cli)
target_compile_options(seg286-differential PRIVATE -O0)

# A quick sample. Other cases than the long campaign's, which has seed 1.
foreach(emulator mame bochs)
  add_test(NAME differential_${emulator}
           COMMAND seg286-differential --against ${emulator} --seed 2 --cases 2000 --jobs 1)
  set_tests_properties(differential_${emulator} PROPERTIES SKIP_REGULAR_EXPRESSION "is not installed" TIMEOUT 600)
endforeach()

seg286_add_test(protection_tests ONE_PROCESS COVERS_MICROCODE
  SOURCES tests/bus_sequence_test.cpp tests/exhaustive_test.cpp tests/interrupt_test.cpp tests/loadall_test.cpp
          tests/lockstep.cpp tests/mistakes_test.cpp tests/random_test.cpp tests/rig.cpp tests/segment_test.cpp
          tests/stack_test.cpp tests/string_test.cpp tests/system_test.cpp tests/task_test.cpp
          tests/path_setup.cpp tests/paths.cpp tests/timing_test.cpp tests/transfer_test.cpp
  LIBRARIES seg286_protection seg286_bench)

# CTest runs the tests marked COVERS_MICROCODE between these two.
seg286_add_executable(seg286-microcode-coverage SOURCES coverage/main.cpp LIBRARIES seg286_bench seg286_cli)
target_compile_options(seg286-microcode-coverage PRIVATE -O0)
add_test(NAME microcode_coverage_reset COMMAND ${CMAKE_COMMAND} -E rm -rf ${SEG286_COVERAGE_DIR})
set_tests_properties(microcode_coverage_reset PROPERTIES FIXTURES_SETUP no_coverage_records)
add_test(NAME microcode_coverage
         COMMAND seg286-microcode-coverage ${SEG286_MICROCODE_DIR}/microcode.lst ${SEG286_COVERAGE_DIR})
set_tests_properties(microcode_coverage PROPERTIES FIXTURES_REQUIRED coverage_records)
