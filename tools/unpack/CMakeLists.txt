# SPDX-License-Identifier: MIT
# The Xenix file system as a library, and `seg286 unpack`.
seg286_add_library(seg286_xenix_fs SOURCES file_system.cpp replace_file.cpp PUBLIC fmt::fmt)
seg286_add_library(seg286_unpack SOURCES tar.cpp tree.cpp unpack_command.cpp write_tree.cpp
                   PUBLIC seg286_support seg286_xenix_fs PRIVATE seg286_board)
target_compile_options(seg286_xenix_fs PRIVATE -O0)
target_compile_options(seg286_unpack PRIVATE -O0)
seg286_add_command(unpack seg286_unpack)

seg286_add_test(unpack_tests ONE_PROCESS SOURCES tests/images.cpp tests/unpack_test.cpp LIBRARIES seg286_unpack
                DEPENDS seg286)
