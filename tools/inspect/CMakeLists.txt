# SPDX-License-Identifier: MIT
# What lets a user look into a run. The traces, the profile, the report and the debugger share this folder's library.
seg286_add_library(seg286_inspect
  SOURCES call_decoder.cpp call_follower.cpp call_recorder.cpp code_map.cpp crash_watch.cpp descriptor.cpp
          explain_extension.cpp first_segment.cpp svg.cpp symbols_extension.cpp text.cpp
          ../profile/callgrind.cpp ../profile/profile.cpp ../profile/profile_extension.cpp
          ../report/code_sections.cpp ../report/history.cpp ../report/memory_map.cpp ../report/page.cpp
          ../report/report_extension.cpp ../report/timing_diagram.cpp
          ../trace/columns.cpp ../trace/csv_records.cpp ../trace/json_records.cpp ../trace/trace_extension.cpp
          ../trace/tracers.cpp
          ../debugger/connection.cpp ../debugger/debugger.cpp ../debugger/frame_window.cpp ../debugger/gdb_extension.cpp
          ../debugger/machine_target.cpp ../debugger/monitor.cpp ../debugger/packets.cpp ../debugger/posted_writes.cpp
          ../debugger/session.cpp ../debugger/symbol_file.cpp
  PUBLIC seg286_board seg286_debug
  PRIVATE seg286_run nlohmann_json::nlohmann_json)
# A run without these options spends no time here.
target_compile_options(seg286_inspect PRIVATE -O1)
foreach(extension trace explain profile report symbols gdb)
  seg286_add_run_extension(${extension} seg286_inspect)
endforeach()
