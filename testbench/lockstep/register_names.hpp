// SPDX-License-Identifier: MIT
// Finds a part of the processor's state by the name that seg286_lockstep.h gives it.
#pragma once

#include <cstdint>
#include <functional>

#include "sc_models/cpu/cpu_state.hpp"

namespace seg286::lockstep {

struct NamedRegister {
  unsigned bits;
  std::function<std::uint32_t(const CpuState&)> get;
  std::function<void(CpuState&, std::uint32_t)> set;
  // The bits that have a meaning in this state, if not all do.
  std::function<std::uint32_t(const CpuState&)> meaningful{};
};

// Null if there is none.
const NamedRegister* find_register(const char* name);

}  // namespace seg286::lockstep
