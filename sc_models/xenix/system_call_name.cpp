// SPDX-License-Identifier: MIT
// The names of the Xenix system calls.
#include <fmt/core.h>

#include "sc_models/probes/probe.hpp"
#include "syscalls/table.hpp"

namespace seg286 {

std::string system_call_name(std::uint16_t number) {
  if (const sys::Signature* found = sys::find_signature(sys::CallNumber{number})) return found->name;
  if ((number & 0xFFU) == sys::kCxenix) return fmt::format("cxenix {}", number >> 8U);
  if ((number & 0xFFU) == sys::kUtssys) return fmt::format("utssys {}", number >> 8U);
  return fmt::format("call {}", number);
}

}  // namespace seg286
