# SPDX-License-Identifier: MIT
# The chips, free of SystemC.
seg286_add_library(seg286_devices
  SOURCES archive.cpp disk_controller.cpp display_adapter.cpp dma_controller.cpp dma_system.cpp
          floppy_controller.cpp floppy_transfer.cpp interrupt_controller.cpp interval_timer.cpp keyboard.cpp
          keyboard_controller.cpp real_time_clock.cpp timer_counter.cpp uart.cpp)

seg286_add_test(device_tests ONE_PROCESS
  SOURCES tests/disk_controller_test.cpp tests/display_test.cpp tests/dma_test.cpp tests/floppy_test.cpp
          tests/interrupt_controller_test.cpp tests/interval_timer_test.cpp tests/keyboard_test.cpp
          tests/real_time_clock_test.cpp tests/serial_test.cpp
  LIBRARIES seg286_devices)
