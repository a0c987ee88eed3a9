# SPDX-License-Identifier: MIT
# `seg286 vectors`.
seg286_add_library(seg286_vectors
  SOURCES checking_roms.cpp evidence.cpp forms.cpp harvest.cpp one_step.cpp vectors_command.cpp
  PUBLIC seg286_protection seg286_verify
  PRIVATE seg286_board)
seg286_add_monitor(seg286_vectors checker.asm)
target_compile_options(seg286_vectors PRIVATE -O1)
seg286_add_command(vectors seg286_vectors)

if(SEG286_BUILD_TESTS)
  seg286_guest_program(vectors_guest OUTPUT grow SOURCES tests/grow.cpp OPTIONS -O2)
endif()
seg286_add_test(vectors_tests ONE_PROCESS
  SOURCES tests/outside_core_test.cpp tests/roms_test.cpp tests/vectors_test.cpp
  LIBRARIES seg286_vectors seg286_emulators nlohmann_json::nlohmann_json
  DEPENDS seg286 own_core altered_core vectors_guest)
