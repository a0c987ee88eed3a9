# SPDX-License-Identifier: MIT
# The seg286 program. It is added last, when every component has registered its subcommands.
get_property(commands GLOBAL PROPERTY SEG286_COMMANDS)
get_property(libraries GLOBAL PROPERTY SEG286_COMMAND_LIBRARIES)
foreach(command IN LISTS commands)
  string(APPEND declarations "std::unique_ptr<Command> make_${command}_command();\n")
  string(APPEND registrations "  commands.push_back({\"${command}\", make_${command}_command()});\n")
endforeach()
configure_file(commands.cpp.in commands.cpp @ONLY)

seg286_add_executable(seg286
  SOURCES main.cpp ${CMAKE_CURRENT_BINARY_DIR}/commands.cpp
  LIBRARIES ${libraries} seg286_cli)
target_compile_definitions(seg286 PRIVATE SEG286_DESCRIPTION="${PROJECT_DESCRIPTION}")
