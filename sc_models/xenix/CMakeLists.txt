# SPDX-License-Identifier: MIT
# The host-file device.
seg286_add_library(seg286_host SOURCES host_device.cpp host_files.cpp kernel_options.cpp root.cpp PRIVATE fmt::fmt)
if(TARGET seg286_kernel_rom)
  add_dependencies(seg286_host seg286_kernel_rom)
endif()
