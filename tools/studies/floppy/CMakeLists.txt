# SPDX-License-Identifier: MIT
# The boot floppy of `seg286 study segment-loads --floppy`: its program, and the experiments, which are assembled
# with the study's forms when the floppy is written.
set(folder ${SEG286_DATA_DIR}/studies/floppy)
set(firmware ${PROJECT_SOURCE_DIR}/firmware)
seg286_guest_program(study_floppy OUTPUT ${folder}/program.rom
  SOURCES ${firmware}/boot_floppy/start.asm ${firmware}/bios/call.asm guest/console.cpp guest/main.cpp
  OPTIONS --rom -Os -I${PROJECT_SOURCE_DIR} -Wall -Wextra)
foreach(name frame points tables timings)
  configure_file(lab/${name}.asm ${folder}/${name}.asm COPYONLY)
endforeach()

target_sources(seg286_study PRIVATE floppy.cpp lab.cpp)
add_dependencies(seg286_study study_floppy)
