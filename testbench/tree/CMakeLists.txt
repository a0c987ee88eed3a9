# SPDX-License-Identifier: MIT
# Checks of the tree itself: its layers, the links of its manual, and how its scripts install packages.
if(NOT SEG286_BUILD_TESTS)
  return()
endif()

foreach(check layers links)
  add_test(NAME Tree.${check} COMMAND python3 ${CMAKE_CURRENT_SOURCE_DIR}/${check}_test.py ${PROJECT_SOURCE_DIR})
  set_tests_properties(Tree.${check} PROPERTIES LABELS tree)
endforeach()
add_test(NAME Tree.setup COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/setup_test.sh)
set_tests_properties(Tree.setup PROPERTIES LABELS tree)
