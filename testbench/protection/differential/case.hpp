// SPDX-License-Identifier: MIT
// A random case, with the result that the oracle gives it.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "testbench/protection/differential/result.hpp"
#include "testbench/protection/oracle/machine.hpp"

namespace seg286::protection {

struct Case {
  std::uint64_t number = 0;
  std::string_view scenario;
  Arena arena;
  Result expected;
  Arena open_bits;  // Those that the oracle leaves open.
  std::vector<Fault> faults;
  Doubts doubts;
};

struct Recipe {
  std::optional<unsigned> scenario;  // Else one is drawn.
  unsigned handler_percent = 40;     // Of exceptions that go to a handler in the arena, and not to a catcher.
};

// A case depends on nothing but the arguments.
Case make_case(std::uint32_t seed, std::uint32_t number, const Recipe& recipe = {});

// The oracle at the subject's first instruction. It refers to `arena`.
oracle::Machine enter_subject(const Arena& arena, const Departures& departures = {});
bool has_ended(const oracle::Machine& machine);

// How a machine with these departures ends the case. Nothing if they lead it out of the arena or into a loop.
std::optional<Result> predict(const Arena& arena, const Departures& departures);

// The descriptors, registers and code of a case, and the exceptions that it should raise.
std::string describe(const Case& item);

}  // namespace seg286::protection
