// SPDX-License-Identifier: MIT
// Runs one of the studies' programs (guest/) on the kernel, and times what lies between its markers.
#pragma once

#include <string>
#include <vector>

#include "tools/inspect/call_record.hpp"

namespace seg286::study {

struct Lap {
  Counters cost;
  std::vector<inspect::CallRecord> calls;
};

// `entry` is "gate" or "int". Throws std::runtime_error unless the program exits with 0 after `laps` laps.
std::vector<Lap> run_guest(const std::string& name, const std::vector<std::string>& arguments,
                           std::size_t laps, unsigned wait_states, const std::string& entry = "gate");

// The same on the kernel of SCO's boot floppy, in one boot: a lap for each list of arguments. No interrupt is
// let into a lap unless the kernel waits for one.
std::vector<Lap> run_on_real_kernel(const std::string& floppy, const std::string& name,
                                    const std::vector<std::vector<std::string>>& runs, unsigned wait_states);

}  // namespace seg286::study
