# SPDX-License-Identifier: MIT
# What a person runs. tools/main comes last of all, from the top of the tree.
add_subdirectory(run)
foreach(folder unpack boot waves inspect studies upload tests)
  add_subdirectory(${folder})
endforeach()
