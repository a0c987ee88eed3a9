# SPDX-License-Identifier: MIT
# The whole project. Each component has a CMakeLists.txt of its own and uses the helpers in cmake/.
cmake_minimum_required(VERSION 3.25)
project(seg286 VERSION 0.1.0 DESCRIPTION "A cycle-accurate 80286 with the Xenix memory calls" LANGUAGES C CXX)

option(SEG286_BUILD_TOOLS "Build the commands, the compiler and the kernel, not only the CPU library"
       ${PROJECT_IS_TOP_LEVEL})
option(SEG286_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SEG286_WERROR "Treat compiler warnings as errors" OFF)
option(SEG286_UNITY "Compile each target as one unit, which makes a first build much faster" OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(Settings)
include(Dependencies)
include(Targets)

add_subdirectory(support)
add_subdirectory(toolchain/microasm)
if(SEG286_BUILD_TOOLS)
  foreach(folder toolchain syscalls firmware examples waves)
    add_subdirectory(${folder})
  endforeach()
endif()
add_subdirectory(sc_models)

# The libraries that other projects link, under the same names whether fetched or installed.
set(SEG286_PUBLIC_LIBRARIES seg286_systemc seg286_bench)
foreach(library IN LISTS SEG286_PUBLIC_LIBRARIES)
  string(REPLACE seg286_ "" name ${library})
  add_library(seg286::${name} ALIAS ${library})
  set_target_properties(${library} PROPERTIES EXPORT_NAME ${name} INTERFACE_COMPILE_FEATURES cxx_std_17)
endforeach()

if(SEG286_BUILD_TOOLS)
  add_subdirectory(tools)
  add_subdirectory(testbench)
  add_subdirectory(tools/main)
  include(Install)
elseif(SKBUILD)
  # pip builds the Python module.
  add_subdirectory(testbench/lockstep)
endif()
