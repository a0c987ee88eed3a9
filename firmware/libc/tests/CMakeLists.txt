# SPDX-License-Identifier: MIT
# The C library against the host's, its headers, and its heap.
if(NOT SEG286_BUILD_TESTS)
  return()
endif()

set(portable guest/portable.c guest/files.c guest/floats.c guest/text.c)
set(programs libc_portable_host libc_containers_host)
add_executable(libc_portable_host ${portable})
target_link_libraries(libc_portable_host PRIVATE m)
add_executable(libc_containers_host guest/containers.cpp)
# They are linted as 286 code.
set_target_properties(${programs} PROPERTIES EXPORT_COMPILE_COMMANDS OFF RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
                      COMPILE_OPTIONS "-O0;-fno-builtin;-fsigned-char;-w")
foreach(model s m l h)
  seg286_guest_program(libc_unix_${model} OUTPUT unix_${model} SOURCES guest/unix.c OPTIONS -M${model} -Os -fno-builtin)
  list(APPEND programs libc_unix_${model})
endforeach()
foreach(model s l h)
  seg286_guest_program(libc_portable_${model} OUTPUT portable_${model} SOURCES ${portable} OPTIONS -M${model} -Os)
  list(APPEND programs libc_portable_${model})
endforeach()
foreach(model s l)
  seg286_guest_program(libc_containers_${model} OUTPUT containers_${model} SOURCES guest/containers.cpp
                       OPTIONS -M${model} -Os)
  list(APPEND programs libc_containers_${model})
endforeach()

seg286_add_test(libc_tests SOURCES ../heap/tests/heap_test.cpp headers_test.cpp library_test.cpp
                DEPENDS seg286 seg286_kernel_rom example_far_array ${programs})
