# SPDX-License-Identifier: MIT
# The microcode assembler, and the target seg286_microcode, which runs it on rtl/microcode/.
seg286_add_library(seg286_microasm
  SOURCES assembler.cpp decode_tables.cpp package.cpp source.cpp step.cpp text.cpp
  PUBLIC fmt::fmt)
target_compile_options(seg286_microasm PRIVATE -O0)
seg286_add_executable(seg286-microasm SOURCES main.cpp LIBRARIES seg286_microasm seg286_support)

set(folder ${PROJECT_BINARY_DIR}/microcode)
set(outputs ${folder}/seg286_microcode.svh ${folder}/seg286_decode_tables.svh ${folder}/microcode.lst)
set(SEG286_MICROCODE_DIR ${folder} CACHE INTERNAL "")
set(SEG286_MICROCODE_FILES ${outputs} CACHE INTERNAL "")

set(package ${PROJECT_SOURCE_DIR}/rtl/core/seg286_uop_pkg.sv)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/rtl/microcode/*.uc)
list(TRANSFORM sources PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE source_paths)
add_custom_command(
  OUTPUT ${outputs}
  COMMAND seg286-microasm ${package} ${folder} ${sources}
  DEPENDS seg286-microasm ${package} ${source_paths}
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  COMMENT "Assembling the microcode"
  VERBATIM)
add_custom_target(seg286_microcode ALL DEPENDS ${outputs})

seg286_add_test(microasm_test ONE_PROCESS SOURCES tests/microasm_test.cpp LIBRARIES seg286_microasm)
