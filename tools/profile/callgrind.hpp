// SPDX-License-Identifier: MIT
// A profile in callgrind's format, for callgrind_annotate and KCachegrind.
#pragma once

#include <string>

#include "tools/profile/profile.hpp"

namespace seg286::inspect {

std::string as_callgrind(Profile& profile, const std::string& command);

}  // namespace seg286::inspect
