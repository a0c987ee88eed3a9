// SPDX-License-Identifier: MIT
// Runs our programs on the real Xenix kernel, for studies and tests. One boot serves them all.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sc_models/at/at_board.hpp"
#include "sc_models/board/board.hpp"
#include "tools/boot/init_floppy.hpp"

namespace seg286::boot {

struct XenixRun {
  RunResult result;    // The status is 0 if every job's was.
  std::string output;  // What the jobs wrote to standard output.
};

// `floppy` is SCO's boot floppy. Of `timing`, the memory's size is not used. Throws RunError.
XenixRun run_on_xenix(const std::string& floppy, const std::vector<Job>& jobs, const BoardSettings& timing,
                      const std::function<void(Board&, AtBoard&)>& attach_probes = nullptr);

}  // namespace seg286::boot
