# SPDX-License-Identifier: MIT
# seg286-campaign, its random program, and a quick sample of each campaign.

# Data begins above the text's size, so that the host can also make a combined I/D file of it.
set(data_origin 10240)
seg286_guest_program(campaign_program OUTPUT random_program
  SOURCES guest/machine.asm guest/main.cpp guest/memory_calls.cpp guest/wild_children.cpp
  OPTIONS -nostdlib -Os -Wall -Wextra -I${PROJECT_SOURCE_DIR} --data-origin ${data_origin})

seg286_add_executable(seg286-campaign
  SOURCES main.cpp program.cpp scenario.cpp
  LIBRARIES seg286_scoreboard seg286_xout seg286_batch seg286_cli seg286_testing)
target_compile_options(seg286-campaign PRIVATE -O1)
target_compile_definitions(seg286-campaign PRIVATE SEG286_RANDOM_DATA_ORIGIN=${data_origin}
                           SEG286_RANDOM_PROGRAM="$<TARGET_PROPERTY:campaign_program,SEG286_OUTPUT>")
add_dependencies(seg286-campaign campaign_program)

add_test(NAME campaign.memory COMMAND seg286-campaign memory --cases 12 --jobs 1)
add_test(NAME campaign.syscalls COMMAND seg286-campaign syscalls --cases 4 --jobs 1)
add_test(NAME campaign.bytes COMMAND seg286-campaign bytes --cases 6 --jobs 1)
set_tests_properties(campaign.memory PROPERTIES FAIL_REGULAR_EXPRESSION "(memory call|preemptions) +0\n")
set_tests_properties(campaign.memory campaign.syscalls campaign.bytes PROPERTIES LABELS campaign TIMEOUT 600)
