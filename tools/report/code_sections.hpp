// SPDX-License-Identifier: MIT
// The parts of the report that are about the program's code.
#pragma once

#include <string>
#include <vector>

#include "tools/inspect/crash_watch.hpp"
#include "tools/profile/profile.hpp"

namespace seg286::inspect {

std::string crashes_html(const std::vector<Crash>& crashes);
// By function, dearest first, with the start-up apart at the end.
std::string profile_html(const Profile& profile, const std::vector<Profile::Spot>& spots);
// The lines that ran, with their costs. `program` is the file whose age the sources are held against.
std::string source_html(const std::vector<Profile::Spot>& spots, const std::vector<Crash>& crashes,
                        const std::string& program);

}  // namespace seg286::inspect
