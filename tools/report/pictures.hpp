// SPDX-License-Identifier: MIT
// The report's two pictures, as SVG.
#pragma once

#include <string>

#include "tools/inspect/first_segment.hpp"
#include "tools/report/history.hpp"

namespace seg286::inspect {

// Physical addresses upward and steps to the right. Needs at least one span.
std::string draw_memory_map(const SegmentHistory& history);
// A column for each clock of the instruction.
std::string draw_timing_diagram(const CapturedLoad& load);

}  // namespace seg286::inspect
