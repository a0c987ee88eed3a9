# SPDX-License-Identifier: MIT
# The x.out library, the compiler, and the headers and runtime that it gives to guest code.
seg286_add_library(seg286_xout SOURCES xout/symbols.cpp xout/xout.cpp)
pkg_check_modules(libdw REQUIRED IMPORTED_TARGET GLOBAL libdw libelf)
seg286_add_library(seg286_debug SOURCES xout/debug.cpp PUBLIC seg286_xout PRIVATE PkgConfig::libdw)
seg286_add_test(xout_test ONE_PROCESS SOURCES xout/tests/xout_test.cpp LIBRARIES seg286_debug)

seg286_add_library(seg286_codegen
  SOURCES codegen/allocate.cpp codegen/arrange.cpp codegen/clean_up.cpp codegen/coalesce.cpp
          codegen/extra_segment.cpp codegen/fold.cpp codegen/liveness.cpp codegen/machine.cpp codegen/passes.cpp
          codegen/print.cpp codegen/relays.cpp codegen/spill.cpp)

# Debian's CMake package for LLVM wants many optional libraries, so the two things that we need are found directly.
find_path(SEG286_LLVM_INCLUDE llvm/IR/Module.h HINTS /usr/lib/llvm-19/include NO_CMAKE_SYSTEM_PATH REQUIRED)
find_library(SEG286_LLVM_LIBRARY LLVM-19 HINTS /usr/lib/llvm-19/lib REQUIRED)
seg286_add_library(seg286_translator
  SOURCES dwarf/describe.cpp dwarf/entries.cpp dwarf/frames.cpp dwarf/lines.cpp
          ir/check.cpp ir/expand.cpp ir/far_pointers.cpp ir/floats.cpp ir/frames.cpp ir/huge_pointers.cpp
          ir/large_objects.cpp ir/models.cpp ir/narrow.cpp ir/optimise.cpp ir/program.cpp
          ir/string_loops.cpp ir/struct_arguments.cpp ir/tuning.cpp
          select/arithmetic.cpp select/builder.cpp select/builtins.cpp select/calls.cpp select/conditions.cpp
          select/data.cpp select/memory.cpp select/module.cpp select/segments.cpp select/selector.cpp
          select/stack.cpp select/values.cpp select/word_arithmetic.cpp select/x87.cpp
  PRIVATE seg286_codegen ${SEG286_LLVM_LIBRARY})
target_include_directories(seg286_translator SYSTEM PRIVATE ${SEG286_LLVM_INCLUDE})
# LLVM's headers take far longer to compile than our code, and its passes far longer to run.
target_compile_options(seg286_translator PRIVATE -O0)
set_target_properties(seg286_translator seg286_codegen PROPERTIES UNITY_BUILD ON)
target_compile_options(seg286_codegen PRIVATE -O1)

find_path(SEG286_CLANG_INCLUDE clang/Basic/TargetInfo.h HINTS ${SEG286_LLVM_INCLUDE} NO_DEFAULT_PATH)
find_library(SEG286_CLANG_LIBRARY clang-cpp HINTS ${SEG286_LLVM_INCLUDE}/../lib NO_DEFAULT_PATH)
if(NOT SEG286_CLANG_INCLUDE OR NOT SEG286_CLANG_LIBRARY)
  message(FATAL_ERROR "The compiler needs Clang 19 as a library; install libclang-19-dev and libclang-cpp19-dev.")
endif()
cmake_path(SET clang_resources NORMALIZE ${SEG286_LLVM_INCLUDE}/../lib/clang/19)
seg286_add_library(seg286_front_end
  SOURCES front/clashes.cpp front/front_end.cpp front/keywords.cpp front/syntax.cpp front/target.cpp
  PRIVATE ${SEG286_CLANG_LIBRARY} ${SEG286_LLVM_LIBRARY})
target_include_directories(seg286_front_end SYSTEM PRIVATE ${SEG286_LLVM_INCLUDE})
target_compile_definitions(seg286_front_end PRIVATE SEG286_CLANG_RESOURCES="${clang_resources}")
target_compile_options(seg286_front_end PRIVATE -O0)
set_target_properties(seg286_front_end PROPERTIES UNITY_BUILD ON)

seg286_add_library(seg286_link SOURCES link/layout.cpp link/link.cpp link/object.cpp link/symbols.cpp
                   PUBLIC seg286_xout PRIVATE fmt::fmt ${SEG286_LLVM_LIBRARY})
target_include_directories(seg286_link SYSTEM PRIVATE ${SEG286_LLVM_INCLUDE})
seg286_add_executable(seg286-cc
  SOURCES driver/linking.cpp driver/main.cpp driver/options.cpp driver/tools.cpp driver/workspace.cpp
  LIBRARIES seg286_debug seg286_front_end seg286_link seg286_support seg286_translator Threads::Threads)
target_compile_options(seg286_link PRIVATE -O0)
target_compile_options(seg286-cc PRIVATE -O0)
add_custom_command(TARGET seg286-cc POST_BUILD
  COMMAND ${CMAKE_COMMAND} -E create_symlink seg286-cc $<TARGET_FILE_DIR:seg286-cc>/seg286-c++)
install(TARGETS seg286-cc)
install(FILES $<TARGET_FILE_DIR:seg286-cc>/seg286-c++ TYPE BIN)

set(cxx_library_folders ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
list(FILTER cxx_library_folders INCLUDE REGEX "/c\\+\\+/")
list(JOIN cxx_library_folders ":" cxx_library_folders)
target_compile_definitions(seg286-cc PRIVATE SEG286_CXX_LIBRARY_FOLDERS="${cxx_library_folders}")

include(Guest)
seg286_guest_headers(seg286_compiler_headers include)
seg286_guest_library(seg286_runtime NAME runtime EVERY_MODEL
  SOURCES runtime/blocks.asm runtime/divide.asm runtime/failures.cpp runtime/huge.cpp runtime/new.cpp
          runtime/setjmp.asm runtime/stack.asm
  OPTIONS -Os -Wall -Wextra)
