# SPDX-License-Identifier: MIT
# The machine that runs our kernel. It has Board too, which picks this machine or another.
seg286_add_library(seg286_host
  SOURCES ../board/board.cpp call_tracker.cpp host_device.cpp host_files.cpp kernel_options.cpp root.cpp
          system_call_name.cpp xenix_board.cpp
  PRIVATE seg286_board seg286_xout)
if(TARGET seg286_kernel_rom)
  add_dependencies(seg286_host seg286_kernel_rom)
endif()
