// SPDX-License-Identifier: MIT
// Faults of the rig that captured the traces. Such a test is still run and still counts as a miss: evidence
// only moves the miss out of "anything else".
#pragma once

#include <functional>
#include <string>

#include "testbench/verify/compare.hpp"

namespace seg286::verify {

// Returns the evidence, or nothing. Where a capture contradicts itself, that one point is mended, and the
// evidence stands only if the core then `matches`.
std::string evidence_of_broken_capture(const Trace& trace, const Verdict& verdict,
                                       const std::function<bool(const Trace& mended)>& matches);

}  // namespace seg286::verify
