# SPDX-License-Identifier: MIT
# What all host programs share.
seg286_add_library(seg286_support SOURCES data_dir.cpp process.cpp progress_bar.cpp text_file.cpp cli/file_uses.cpp
                   cli/options.cpp cli/printed_number.cpp PUBLIC fmt::fmt)
file(RELATIVE_PATH bin_to_data ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/seg286)
target_compile_definitions(seg286_support PRIVATE SEG286_BIN_TO_DATA="${bin_to_data}")
target_compile_definitions(seg286_support PUBLIC SEG286_VERSION="${PROJECT_VERSION}")

if(SEG286_BUILD_TESTS)
  seg286_add_library(seg286_testing
    SOURCES testing/main.cpp testing/files.cpp testing/process.cpp
    PUBLIC GTest::gtest GTest::gmock rapidcheck seg286_support Threads::Threads)
  target_compile_options(seg286_testing PRIVATE -O0)
  # A program with a main() of its own may use the other files.
  set_source_files_properties(testing/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  target_compile_definitions(seg286_testing PRIVATE SEG286_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endif()

if(SEG286_BUILD_TOOLS)
  seg286_add_library(seg286_cli SOURCES cli/parse.cpp PUBLIC seg286_support PRIVATE CLI11::CLI11)
  target_compile_options(seg286_cli PRIVATE -O0)

  seg286_add_library(seg286_batch
    SOURCES batch/batch.cpp batch/fingerprint.cpp batch/junit.cpp batch/process_pool.cpp batch/shard_files.cpp
    PUBLIC seg286_support PRIVATE nlohmann_json::nlohmann_json ZLIB::ZLIB)
  target_compile_options(seg286_batch PRIVATE -O0)

  seg286_add_test(support_tests ONE_PROCESS
    SOURCES tests/batch_test.cpp tests/cli_test.cpp tests/text_file_test.cpp
    LIBRARIES seg286_batch seg286_cli)
endif()
