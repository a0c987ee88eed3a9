# SPDX-License-Identifier: MIT
# The promises to users of earlier releases. Each release has a pack here, made by pack.sh.
if(NOT SEG286_BUILD_TESTS)
  return()
endif()

seg286_add_test(released_api_test ONE_PROCESS SOURCES api_test.cpp LIBRARIES seg286_board DEPENDS example_far_array)

file(GLOB packs CONFIGURE_DEPENDS *.tar.gz)
foreach(pack IN LISTS packs)
  cmake_path(GET pack STEM release)
  foreach(case programs settings options embedding ports)
    add_test(NAME Released.${release}.${case} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/released_test.sh ${case} ${pack}
                                                      ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR})
    set_tests_properties(Released.${release}.${case} PROPERTIES
      LABELS released TIMEOUT 600 ENVIRONMENT CXX=${CMAKE_CXX_COMPILER})
  endforeach()
  set_tests_properties(Released.${release}.embedding PROPERTIES RESOURCE_LOCK install)
endforeach()
