// SPDX-License-Identifier: MIT
// Reads a system call's arguments and result from the caller's registers and memory, by the Xenix 286
// convention, and spells them as C would.
#pragma once

#include <cstdint>
#include <vector>

#include "sc_models/probes/probe.hpp"
#include "tools/inspect/call_record.hpp"

namespace seg286::inspect {

// Whether the call is there to get or give back memory.
bool is_memory_call(std::uint16_t number);

class CallDecoder {
 public:
  // Fills in the name and the arguments. `environment` is the program's x_renv, if its file is known.
  void enter(const Machine& machine, const SystemCall& call, std::optional<std::uint16_t> environment,
             CallRecord& record);
  // Fills in the result, and the bytes that a read brought.
  void leave(const Machine& machine, CallRecord& record) const;

 private:
  // Where the call puts its bytes, if it does.
  std::uint16_t buffer_selector_ = 0;
  std::uint16_t buffer_offset_ = 0;
};

}  // namespace seg286::inspect
