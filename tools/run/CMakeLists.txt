# SPDX-License-Identifier: MIT
# `seg286 run`, what `boot` shares with it, and the function with which other components add options to both.
seg286_add_library(seg286_run
  SOURCES board_command.cpp board_options.cpp counter_report.cpp config.cpp counters_extension.cpp
          file_ending.cpp memory_extension.cpp run_command.cpp state_options.cpp stimulus_extension.cpp
  PUBLIC seg286_board
  PRIVATE nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
# None of it runs in every clock.
target_compile_options(seg286_run PRIVATE -O0)
seg286_add_command(run seg286_run)
file(GENERATE OUTPUT extensions.cc INPUT extensions.cpp.in)
target_sources(seg286_run PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/extensions.cc)

# seg286_add_run_extension(NAME [LIBRARY]): see sc_models/run/run_extension.hpp.
function(seg286_add_run_extension name)
  set_property(TARGET seg286_run APPEND PROPERTY SEG286_EXTENSIONS "X(${name})")
  target_link_libraries(seg286_run PRIVATE ${ARGN})
endfunction()
seg286_add_run_extension(memory)
seg286_add_run_extension(counters)
seg286_add_run_extension(stimulus)
