# SPDX-License-Identifier: MIT
# `seg286 upload`, the host's end of the serial line to an FPGA. Its tests are in testbench/fpga/.
seg286_add_library(seg286_upload SOURCES output_queue.cpp serial_line.cpp session.cpp upload_command.cpp
                   PUBLIC seg286_support PRIVATE seg286_board)
target_compile_options(seg286_upload PRIVATE -O0)
seg286_add_command(upload seg286_upload)
