# SPDX-License-Identifier: MIT
# What lets a user look into a run. The traces, the report and the debugger share this folder's library.
seg286_add_library(seg286_inspect
  SOURCES call_decoder.cpp call_recorder.cpp code_map.cpp descriptor.cpp explain_extension.cpp first_segment.cpp
          svg.cpp text.cpp
          ../debugger/connection.cpp ../debugger/gdb_extension.cpp ../debugger/machine_target.cpp
          ../debugger/monitor.cpp ../debugger/packets.cpp ../debugger/posted_writes.cpp ../debugger/session.cpp
          ../debugger/symbol_file.cpp
          ../report/history.cpp ../report/memory_map.cpp ../report/page.cpp ../report/report_extension.cpp
          ../report/timing_diagram.cpp
          ../trace/columns.cpp ../trace/json_lines.cpp ../trace/trace_extension.cpp ../trace/tracers.cpp
  PUBLIC seg286_board seg286_xout
  PRIVATE seg286_run nlohmann_json::nlohmann_json)
# A run without these options spends no time here.
target_compile_options(seg286_inspect PRIVATE -O1)
foreach(extension trace explain report gdb)
  seg286_add_run_extension(${extension} seg286_inspect)
endforeach()
