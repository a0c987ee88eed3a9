# SPDX-License-Identifier: MIT
# `--waves` and `--view`, with a second model of the core that can be traced.
seg286_add_verilator_runtime(seg286_fst verilated_fst_c.cpp)
target_link_libraries(seg286_fst PRIVATE seg286_verilated ZLIB::ZLIB)
if(EXISTS ${SEG286_VERILATOR_ROOT}/include/fstcpp)  # The FST writer of recent Verilators.
  find_library(SEG286_LZ4_LIBRARY lz4 REQUIRED)
  target_link_libraries(seg286_fst PRIVATE ${SEG286_LZ4_LIBRARY})
endif()
seg286_add_model(seg286_traced WRAPPER traced_core.cc
  EXTRA_RTL ${CMAKE_CURRENT_SOURCE_DIR}/seg286_segment_view.sv ${CMAKE_CURRENT_SOURCE_DIR}/seg286_view.sv
  OPTIONS --trace-fst --trace-structs --no-trace-params --timescale 1ns/1ns
  OPTIMIZE -O1)
target_link_libraries(seg286_traced PRIVATE seg286_fst)
seg286_add_library(seg286_waves
  SOURCES recorder.cpp trigger.cpp vcd_writer.cpp viewer.cpp waves_extension.cpp
  PRIVATE seg286_board seg286_inspect seg286_run seg286_traced seg286_fst)
seg286_add_run_extension(waves seg286_waves)
