# SPDX-License-Identifier: MIT
# `seg286 study`, and the programs that it runs on the kernel.
seg286_add_library(seg286_study
  SOURCES chart.cpp far_pointers.cpp guest_run.cpp nasm.cpp segment_forms.cpp segment_loads.cpp snippets.cpp
          stage.cpp stopwatch.cpp study_command.cpp syscalls.cpp table.cpp
  PRIVATE seg286_batch seg286_inspect seg286_run)
# Its time goes to the core, which is optimized elsewhere.
target_compile_options(seg286_study PRIVATE -O0)
seg286_add_command(study seg286_study)
add_subdirectory(floppy)

foreach(name far_pointers syscalls)
  seg286_guest_program(study_${name} OUTPUT ${SEG286_DATA_DIR}/studies/${name} SOURCES guest/${name}.cpp
                       OPTIONS -O2 -Wall -Wextra)
  add_dependencies(seg286_study study_${name})
endforeach()
