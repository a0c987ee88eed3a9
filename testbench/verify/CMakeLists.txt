# SPDX-License-Identifier: MIT
# `seg286 verify`, and the ratchet that runs it on the silicon traces.
seg286_add_library(seg286_verify
  SOURCES baseline.cpp broken_captures.cpp compare.cpp cpu_states.cpp explain.cpp file_result.cpp flag_masks.cpp
          json_reader.cpp moo_reader.cpp outside_core.cpp pin_replay.cpp replay.cpp report.cpp stepped_core.cpp
          suite.cpp trace_memory.cpp trace_reader.cpp trace_writer.cpp verify_command.cpp verify_file.cpp
  PUBLIC seg286_model seg286_batch
  PRIVATE nlohmann_json::nlohmann_json ZLIB::ZLIB Threads::Threads ${CMAKE_DL_LIBS})
seg286_add_command(verify seg286_verify)
install(FILES include/seg286_core.h TYPE INCLUDE)

seg286_add_library(seg286_core_extension SOURCES core_extension.cpp PRIVATE seg286_board seg286_verify)
target_compile_options(seg286_core_extension PRIVATE -O0)
seg286_add_run_extension(core seg286_core_extension)

# The same command with nothing else linked in, for a short loop while working on the core.
seg286_add_executable(seg286-verify SOURCES verify_main.cpp LIBRARIES seg286_verify seg286_cli)
set_target_properties(seg286-verify PROPERTIES EXCLUDE_FROM_ALL ON)

seg286_add_test(verify_tests
  SOURCES tests/command_test.cpp tests/compare_test.cpp tests/moo_reader_test.cpp tests/recorded_trace.cpp
          tests/silicon_test.cpp
  LIBRARIES seg286_verify ZLIB::ZLIB nlohmann_json::nlohmann_json
  DEPENDS seg286-verify)

set(SEG286_TRACES ${PROJECT_SOURCE_DIR}/../shared/silicon-286 CACHE PATH
    "A copy of SingleStepTests/80286; the environment variable of this name overrides it")
if(SEG286_BUILD_TESTS)
  target_compile_definitions(verify_tests PRIVATE SEG286_TRACES="${SEG286_TRACES}")
endif()
add_custom_target(update-silicon-baseline
  COMMAND seg286-verify --brief --every 4 --write-baseline ${CMAKE_CURRENT_SOURCE_DIR}/baseline.txt ${SEG286_TRACES}
  USES_TERMINAL VERBATIM)

# The example of an outside core as build/examples/own_core.so, and the same with seeded bugs.
if(SEG286_BUILD_TESTS)
  seg286_core_rtl(rtl)
  seg286_verilate(own_core_model PREFIX Vseg286_core TOP seg286_core WRAPPER tests/own_core.cc RTL ${rtl}
                  OPTIONS -I${SEG286_MICROCODE_DIR} -I${SEG286_CORE_DIR}
                  DEPENDS seg286_microcode ${SEG286_MICROCODE_FILES} OPTIMIZE -Og -fPIC -fvisibility=hidden)
  add_library(own_core MODULE ${PROJECT_SOURCE_DIR}/examples/own-core/core.cpp)
  seg286_configure_target(own_core)
  target_include_directories(own_core PRIVATE include)
  target_include_directories(own_core SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/own_core_model.verilated)
  target_link_libraries(own_core PRIVATE own_core_model seg286_verilated)
  set_target_properties(own_core PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/examples)

  add_library(altered_core MODULE tests/altered_core.cpp)
  seg286_configure_target(altered_core)
  target_compile_definitions(altered_core PRIVATE SEG286_OWN_CORE="$<TARGET_FILE:own_core>")
  set_target_properties(altered_core PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
endif()
