// SPDX-License-Identifier: MIT
// The second Verilated build of the core, which can write its signals to an FST file.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "sc_models/cpu/core.hpp"

namespace seg286 {

class TracedCore : public Core {
 public:
  virtual void open(const std::string& path) = 0;
  // Writes the present clock, with its inputs set. The times are in nanoseconds.
  virtual void dump(std::uint64_t start, std::uint64_t middle) = 0;
  virtual void close(std::uint64_t end) = 0;
};

std::unique_ptr<TracedCore> make_traced_core();

}  // namespace seg286
