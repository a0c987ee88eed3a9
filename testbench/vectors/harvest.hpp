// SPDX-License-Identifier: MIT
// Draws random cases, and sorts their instructions into a set of tests for each form.
#pragma once

#include <map>

#include "testbench/protection/differential/case.hpp"
#include "testbench/verify/trace.hpp"

namespace seg286::vectors {

struct Request {
  std::uint32_t seed = 1;
  std::uint32_t count = 200;         // Of each form; a rare one may get fewer.
  bool without_assumptions = false;  // About the state.
};

struct Form {
  std::vector<verify::Trace> tests;
  std::vector<protection::Case> cases;  // For each test, the case that it was cut from.
};

// By the forms' names. The result depends on nothing but the request.
std::map<std::string, Form> harvest(const Request& request);

}  // namespace seg286::vectors
