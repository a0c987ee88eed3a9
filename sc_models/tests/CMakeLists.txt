# SPDX-License-Identifier: MIT
# The tests of sc_models/, rtl/counters/ and rtl/pins/.
if(NOT SEG286_BUILD_TESTS)
  return()
endif()

seg286_core_rtl(core_rtl)
set(pins ${PROJECT_SOURCE_DIR}/rtl/pins)
seg286_verilate(packaged_chip PREFIX Vpackaged_chip TOP packaged_chip WRAPPER packaged_chip.cc
  RTL ${core_rtl} ${pins}/seg286_pins.sv ${pins}/seg286_chip.sv
      ${PROJECT_SOURCE_DIR}/rtl/assertions/seg286_bus_assertions.sv ${CMAKE_CURRENT_SOURCE_DIR}/packaged_chip.sv
  OPTIONS -I${SEG286_MICROCODE_DIR} --inline-mult 0 --assert
  DEPENDS seg286_microcode ${SEG286_MICROCODE_FILES}
  OPTIMIZE -O0)

seg286_add_library(seg286_test_roms SOURCES roms.cpp PUBLIC seg286_board seg286_testing)
target_compile_options(seg286_test_roms PRIVATE -O0)

seg286_add_test(board_tests
  SOURCES bindings_test.cpp counters_test.cpp platform_test.cpp real_machines_test.cpp wiring_test.cpp
  LIBRARIES seg286_test_roms seg286_systemc packaged_chip nlohmann_json::nlohmann_json)
target_compile_definitions(board_tests PRIVATE SC_INCLUDE_DYNAMIC_PROCESSES)
