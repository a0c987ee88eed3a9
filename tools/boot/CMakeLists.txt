# SPDX-License-Identifier: MIT
# `seg286 boot`.
seg286_add_library(seg286_boot
  SOURCES boot_command.cpp keys.cpp screen_painter.cpp script.cpp terminal.cpp
  PUBLIC seg286_at
  PRIVATE seg286_run)
seg286_add_command(boot seg286_boot)
