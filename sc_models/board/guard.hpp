// SPDX-License-Identifier: MIT
// Turns an exception from a probe or a device into the end of the run, where it would end the process.
#pragma once

#include <exception>

#include "sc_models/board/machine.hpp"

namespace seg286 {

// The status that `error` gives a run.
inline int status_of(const std::exception& error) {
  const auto* run_error = dynamic_cast<const RunError*>(&error);
  return run_error != nullptr ? run_error->status() : exit_status::kFailure;
}

// Calls `action`. If that throws, stops the run and returns false.
template <class Action>
bool guard(Machine& machine, Action action) {
  try {
    action();
    return true;
  } catch (const std::exception& error) {
    machine.stop(status_of(error), error.what());
    return false;
  }
}

}  // namespace seg286
