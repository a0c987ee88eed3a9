# SPDX-License-Identifier: MIT
# libseg286_lockstep.so, with its C header, its DPI package and its Python module.

# The model goes into a shared library here. With the second flag, its code stays that of a program.
foreach(library seg286_verilated seg286_model seg286_model_counting seg286_bench)
  if(TARGET ${library})
    target_compile_options(${library} PRIVATE -fPIC -fno-semantic-interposition)
  endif()
endforeach()

add_library(seg286_lockstep SHARED lockstep.cpp register_names.cpp stepper.cpp)
seg286_configure_target(seg286_lockstep)
target_include_directories(seg286_lockstep INTERFACE include)
target_link_libraries(seg286_lockstep PRIVATE seg286_bench fmt::fmt-header-only)
target_link_options(seg286_lockstep PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
target_compile_options(seg286_lockstep PRIVATE -O1)
set_target_properties(seg286_lockstep PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(SKBUILD)
  install(TARGETS seg286_lockstep LIBRARY DESTINATION seg286 COMPONENT python)
  return()
endif()
install(TARGETS seg286_lockstep)
install(FILES include/seg286_lockstep.h seg286_lockstep_pkg.sv TYPE INCLUDE)

seg286_add_test(lockstep_tests ONE_PROCESS SOURCES tests/lockstep_test.cpp
                LIBRARIES seg286_lockstep seg286_protection seg286_bench)
if(SEG286_BUILD_TESTS)
  add_executable(lockstep_example ${PROJECT_SOURCE_DIR}/examples/lockstep/emulator.c)
  target_compile_options(lockstep_example PRIVATE -Wall -Wextra $<$<BOOL:${SEG286_WERROR}>:-Werror>)
  target_link_libraries(lockstep_example PRIVATE seg286_lockstep)
  set_target_properties(lockstep_example PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  foreach(example c dpi python)
    add_test(NAME Lockstep.${example}
             COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/tests/example_test.sh ${example} ${PROJECT_BINARY_DIR})
    set_tests_properties(Lockstep.${example} PROPERTIES LABELS lockstep_tests SKIP_RETURN_CODE 77 TIMEOUT 900)
  endforeach()
endif()
