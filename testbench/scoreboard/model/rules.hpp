// SPDX-License-Identifier: MIT
// The rules of the memory calls, written from the manual pages and docs/reference/memory-calls.md. A rule
// reads the world and fills in a prediction; nothing changes until the kernel's answer has been seen.
#pragma once

#include "testbench/scoreboard/model/call.hpp"
#include "testbench/scoreboard/model/world.hpp"

namespace seg286::scoreboard {

// What the host said of the path of an sdget: an errno, or the path's number.
struct PathLookup {
  std::uint16_t error = 0;
  std::uint16_t name = 0;
};

// For a call of the running process. Gives nothing if it is not a memory call.
std::optional<Prediction> predict(World& world, std::uint16_t number, Arguments& arguments,
                                  const std::optional<PathLookup>& path);
// Makes the changes of a call that succeeded.
void commit(World& world, const Prediction& prediction);

// What the rules of one call work with.
struct Trial {
  World& world;
  Process& process;
  const Limits& limits;
  Arguments& arguments;
  Prediction& prediction;
  Layout& layout;  // The prediction's.
};

// break_rules.cpp
void predict_brkctl(Trial& trial);
void predict_brk(Trial& trial);

// shared_rules.cpp
void predict_sdget(Trial& trial, const std::optional<PathLookup>& path);
void predict_mmap(Trial& trial);
void predict_sdfree(Trial& trial);
void predict_sdenter(Trial& trial);
void predict_sdleave(Trial& trial);
void predict_sdgetv(Trial& trial);
void predict_sdwaitv(Trial& trial);

// limit_rules.cpp
void predict_stkgrow(Trial& trial);
void predict_ulimit(Trial& trial);
void predict_getrlimit(Trial& trial);
void predict_setrlimit(Trial& trial);
// Gives the near segment a size, limited as the personality wants.
void resize_near(Trial& trial, Size size);
// Adds ENOMEM where the predicted layout does not fit the system's limits.
void apply_limits(Trial& trial);

}  // namespace seg286::scoreboard
