# SPDX-License-Identifier: MIT
# A libFuzzer program for each of our readers; scripts/fuzz builds and runs them. Each lists its reader's
# sources, so that only those are built with the sanitizers.
option(SEG286_FUZZ "Build the fuzzers, with Clang" OFF)
if(NOT SEG286_FUZZ AND NOT SEG286_BUILD_TESTS)
  return()
endif()

# seg286_add_fuzzer(NAME source...) with sources named from the top of the tree.
function(seg286_add_fuzzer name)
  set(libraries fmt::fmt nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus ZLIB::ZLIB)
  if(SEG286_FUZZ)
    list(TRANSFORM ARGN PREPEND ${PROJECT_SOURCE_DIR}/)
    seg286_add_executable(fuzz_${name} SOURCES ${name}_fuzzer.cpp ${ARGN} LIBRARIES ${libraries})
    set(sanitize -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
    target_compile_options(fuzz_${name} PRIVATE ${sanitize} -O1 -g -UNDEBUG -D_GLIBCXX_ASSERTIONS)
    target_link_options(fuzz_${name} PRIVATE ${sanitize})
  else()
    # An ordinary build only makes sure that the entry point still compiles.
    seg286_add_library(fuzz_${name} SOURCES ${name}_fuzzer.cpp PRIVATE ${libraries})
    target_compile_options(fuzz_${name} PRIVATE -O0)
  endif()
endfunction()

seg286_add_fuzzer(moo testbench/verify/compare.cpp testbench/verify/explain.cpp testbench/verify/moo_reader.cpp
                  testbench/verify/trace_memory.cpp testbench/verify/trace_reader.cpp)
seg286_add_fuzzer(xout toolchain/xout/symbols.cpp toolchain/xout/xout.cpp)
seg286_add_fuzzer(config tools/run/config.cpp support/text_file.cpp)
seg286_add_fuzzer(gdb tools/debugger/packets.cpp tools/debugger/session.cpp)
seg286_add_fuzzer(unpack tools/unpack/file_system.cpp tools/unpack/replace_file.cpp tools/unpack/tar.cpp
                  tools/unpack/tree.cpp)
