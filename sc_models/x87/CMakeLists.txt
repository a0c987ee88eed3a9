# SPDX-License-Identifier: MIT
# The 80287. It is the only user of MPFR.
pkg_check_modules(MPFR REQUIRED IMPORTED_TARGET GLOBAL mpfr>=4.2)
seg286_add_library(seg286_x87
  SOURCES arithmetic.cpp coprocessor.cpp decode.cpp environment.cpp execute.cpp formats.cpp number.cpp
          transcendental.cpp
  PRIVATE PkgConfig::MPFR)

seg286_add_test(x87_tests
  SOURCES tests/board_test.cpp tests/bus_test.cpp tests/host_test.cpp tests/rules_test.cpp
  LIBRARIES seg286_test_roms seg286_x87)
