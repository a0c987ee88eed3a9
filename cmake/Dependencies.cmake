# SPDX-License-Identifier: MIT
# The libraries that several components share. scripts/packages/ names their Debian packages.
find_package(Threads REQUIRED)
if(SKBUILD)
  # The Python module builds nothing that uses it.
  add_library(PkgConfig::SystemC INTERFACE IMPORTED GLOBAL)
else()
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(SystemC REQUIRED IMPORTED_TARGET GLOBAL systemc)
endif()
find_package(fmt REQUIRED)

if(SEG286_BUILD_TOOLS)
  find_package(ZLIB REQUIRED)
  find_package(nlohmann_json REQUIRED)
  find_package(tomlplusplus REQUIRED)
  find_package(CLI11 REQUIRED)
  find_library(SEG286_ZYDIS_LIBRARY Zydis REQUIRED)
  add_library(seg286_zydis INTERFACE)
  target_link_libraries(seg286_zydis INTERFACE ${SEG286_ZYDIS_LIBRARY})
endif()

if(SEG286_BUILD_TESTS)
  find_package(GTest REQUIRED)
  find_package(rapidcheck REQUIRED)
  include(GoogleTest)
endif()
