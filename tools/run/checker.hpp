// SPDX-License-Identifier: MIT
// How a tool holds a run to the manual pages without knowing the scoreboard, which defines this function.
#pragma once

#include <memory>

#include "sc_models/probes/probe.hpp"

namespace seg286 {

// The probe behind `--check`.
std::unique_ptr<Probe> make_checker();

}  // namespace seg286
