# SPDX-License-Identifier: MIT
# The chips, free of SystemC.
seg286_add_library(seg286_devices
  SOURCES archive.cpp disk_controller.cpp display_adapter.cpp dma_controller.cpp dma_system.cpp
          floppy_controller.cpp floppy_transfer.cpp interrupt_controller.cpp interval_timer.cpp keyboard.cpp
          keyboard_controller.cpp real_time_clock.cpp timer_counter.cpp uart.cpp)
