// SPDX-License-Identifier: MIT
// A run's counters as text. docs/use/inspect.md describes the fields.
#pragma once

#include <string>

#include "sc_models/probes/counter_split.hpp"

namespace seg286 {

std::string counters_as_json(const Counters& total, const CounterSplit& split, double clock_mhz);
// The same values, one a row, under their paths: "rings.3.clocks".
std::string counters_as_csv(const Counters& total, const CounterSplit& split, double clock_mhz);
// The totals alone, as "name value" lines.
std::string counters_as_list(const Counters& total);
// A short table for people.
std::string counters_as_table(const Counters& total, const CounterSplit& split, double clock_mhz);

}  // namespace seg286
