// SPDX-License-Identifier: MIT
// The report as one HTML page, with no script and no reference to anything outside it.
#pragma once

#include <string>

#include "tools/inspect/crash_watch.hpp"
#include "tools/inspect/first_segment.hpp"
#include "tools/profile/profile.hpp"
#include "tools/report/history.hpp"

namespace seg286::inspect {

struct Findings {
  SegmentHistory segments;
  CallHistory calls;
  FirstSegment first_segment;
  Profile profile;
  CrashWatch crashes;
};

std::string report_page(const RunSettings& settings, const RunResult& result, Findings& findings);

}  // namespace seg286::inspect
