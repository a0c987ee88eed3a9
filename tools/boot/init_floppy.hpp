// SPDX-License-Identifier: MIT
// A copy in memory of SCO Xenix's boot floppy, on which the kernel starts our programs in place of its own.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "sc_models/at/media.hpp"

namespace seg286::boot {

struct Job {
  std::string program;  // The host path of an x.out.
  std::vector<std::string> arguments;
};

// A single job is the first process. Throws RunError for a wrong floppy or program.
std::shared_ptr<Medium> floppy_with_jobs(const Medium& floppy, const std::vector<Job>& jobs);

}  // namespace seg286::boot
