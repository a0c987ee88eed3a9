# SPDX-License-Identifier: MIT
# `cmake --install` and the Debian package. The compiler installs itself and its libraries.
include(CMakePackageConfigHelpers)
set(package_files ${CMAKE_CURRENT_LIST_DIR}/package)

install(TARGETS seg286)
install(DIRECTORY ${SEG286_DATA_DIR}/ DESTINATION ${SEG286_INSTALL_DATA_DIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
# What the manual's links lead to outside docs/.
install(DIRECTORY waves DESTINATION ${CMAKE_INSTALL_DOCDIR} FILES_MATCHING PATTERN *.png)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR})

# The examples: their sources, and the programs built from them.
install(DIRECTORY examples DESTINATION ${SEG286_INSTALL_DATA_DIR}
        REGEX "examples/CMakeLists.txt$|embed/build" EXCLUDE)
get_property(examples DIRECTORY examples PROPERTY BUILDSYSTEM_TARGETS)
foreach(example IN LISTS examples)
  get_target_property(program ${example} SEG286_OUTPUT)
  if(program)
    install(FILES ${program} DESTINATION ${SEG286_INSTALL_DATA_DIR}/examples)
  endif()
endforeach()

# Manual pages.
get_property(commands GLOBAL PROPERTY SEG286_COMMANDS)
list(TRANSFORM commands PREPEND seg286- OUTPUT_VARIABLE subcommands)
set(programs seg286 seg286-cc seg286-c++)
set(pages ${programs} ${subcommands})
list(JOIN pages , see_also)
find_package(Python3 REQUIRED)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/man1)
set(page_files)
foreach(page IN LISTS pages)
  set(command ${PROJECT_BINARY_DIR}/${page})
  if(page IN_LIST subcommands)
    string(REPLACE seg286- "${PROJECT_BINARY_DIR}/seg286;" command ${page})
  endif()
  set(file ${PROJECT_BINARY_DIR}/man1/${page}.1)
  add_custom_command(OUTPUT ${file}
    COMMAND Python3::Interpreter ${package_files}/manual_page.py --version ${PROJECT_VERSION}
            --see-also ${see_also} ${file} ${command}
    DEPENDS ${package_files}/manual_page.py seg286 seg286-cc
    COMMENT "Writing the manual page of ${page}" VERBATIM)
  list(APPEND page_files ${file})
endforeach()
add_custom_target(manual_pages ALL DEPENDS ${page_files})
install(FILES ${page_files} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

foreach(program IN LISTS programs)
  install(FILES ${package_files}/completion.bash RENAME ${program}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()

# The CMake package: the public libraries, whatever of ours they link, and their headers.
set(pending ${SEG286_PUBLIC_LIBRARIES})
set(exported)
while(pending)
  list(POP_FRONT pending library)
  if(library MATCHES "^seg286_" AND NOT library IN_LIST exported)
    list(APPEND exported ${library})
    get_target_property(linked ${library} LINK_LIBRARIES)
    list(APPEND pending ${linked})
  endif()
endwhile()
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/seg286)
install(TARGETS ${exported} EXPORT seg286Targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/seg286)
install(EXPORT seg286Targets NAMESPACE seg286:: DESTINATION ${package_dir})
install(DIRECTORY sc_models/bench sc_models/cpu sc_models/pins
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/seg286/sc_models FILES_MATCHING PATTERN *.hpp)
install(FILES sc_models/board/memory.hpp sc_models/board/settings.hpp
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/seg286/sc_models/board)
install(FILES sc_models/devices/wiring.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/seg286/sc_models/devices)
write_basic_package_version_file(seg286ConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${package_files}/seg286Config.cmake ${PROJECT_BINARY_DIR}/seg286ConfigVersion.cmake
        DESTINATION ${package_dir})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The seg286 maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "A Verilated 80286 in a SystemC board, a kernel for it, and a C++ compiler.")
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "clang-19, nasm")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gdb, gtkwave, libsystemc-dev")
include(CPack)
