// SPDX-License-Identifier: MIT
// A core from a shared library, behind the interface of our own. It shows only its pins: it has no events,
// its state() is blank, and it counts only clocks and bus cycles.
#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "sc_models/cpu/core.hpp"
#include "testbench/verify/include/seg286_core.h"

namespace seg286::verify {

class CoreError : public std::runtime_error {
 public:
  explicit CoreError(const std::string& message, bool missing = false)
      : std::runtime_error(message), missing_(missing) {}
  bool missing() const { return missing_; }

 private:
  bool missing_;
};

// It stays loaded until the process ends.
class CoreLibrary {
 public:
  // Throws CoreError.
  explicit CoreLibrary(std::string path);

  const std::string& path() const { return path_; }
  const seg286_core& functions() const { return *functions_; }
  bool claims(unsigned any) const { return (functions_->claims & any) != 0; }

 private:
  std::string path_;
  const seg286_core* functions_ = nullptr;
};

// Just out of reset.
std::unique_ptr<Core> make_outside_core(const CoreLibrary& library);

}  // namespace seg286::verify
