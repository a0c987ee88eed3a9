# SPDX-License-Identifier: MIT
# `seg286 study`, and the programs that it runs on the kernel.
seg286_add_library(seg286_study
  SOURCES chart.cpp clock_split.cpp far_pointers.cpp guest_run.cpp host_tool.cpp known_timings.cpp models.cpp nasm.cpp
          segment_forms.cpp segment_loads.cpp snippet_observers.cpp snippets.cpp stage.cpp stopwatch.cpp
          study_command.cpp syscalls.cpp table.cpp timed_run.cpp
  PRIVATE seg286_batch seg286_boot seg286_inspect seg286_run seg286_waves)
# Its time goes to the core, which is optimized elsewhere.
target_compile_options(seg286_study PRIVATE -O0)
seg286_add_command(study seg286_study)
add_subdirectory(floppy)

configure_file(guest/words.c ${SEG286_DATA_DIR}/studies/words.c COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/rtl/microcode/timings.csv ${SEG286_DATA_DIR}/studies/timings.csv COPYONLY)
foreach(name far_pointers syscalls)
  seg286_guest_program(study_${name} OUTPUT ${SEG286_DATA_DIR}/studies/${name} SOURCES guest/${name}.cpp
                       OPTIONS -O2 -Wall -Wextra)
  add_dependencies(seg286_study study_${name})
endforeach()
