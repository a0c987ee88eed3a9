// SPDX-License-Identifier: MIT
// One system call from beginning to end: what was asked, what was answered, what changed and what it cost.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "tools/inspect/code_map.hpp"
#include "tools/inspect/descriptor.hpp"

namespace seg286::inspect {

// Of a slot in the calling process's LDT.
struct DescriptorChange {
  std::uint16_t selector = 0;
  std::uint32_t address = 0;
  Descriptor before;
  Descriptor after;

  // "new", "freed", "moved", "grown", "shrunk" or "changed". A segment that moves may change size as well.
  [[nodiscard]] const char* kind() const {
    if (!before.rights().present()) return after.rights().present() ? "new" : "changed";
    if (!after.rights().present()) return "freed";
    if (before.base != after.base) return "moved";
    if (before.limit == after.limit) return "changed";
    return before.limit < after.limit ? "grown" : "shrunk";
  }
};

struct FunctionClocks {
  std::string name;
  std::uint64_t clocks = 0;
};

struct CallRecord {
  std::uint64_t ordinal = 0;
  std::uint64_t clock = 0;
  std::uint16_t process = 0;
  std::uint16_t number = 0;
  std::string name;
  std::vector<std::string> arguments;
  std::string result = "?";            // "12", "004f:0000", "-1 ENOMEM"; "?" if the call did not return.
  std::optional<std::uint32_t> value;  // After success: AX, or BX:AX for a long or a far pointer.
  std::optional<std::uint16_t> error;
  Place origin;   // The innermost of its callers that has a line. Only a trace fills it in.
  Counters cost;  // Without the time of other processes.
  std::vector<DescriptorChange> changes;
  std::vector<FunctionClocks> functions;  // Dearest first. They add up to the call's clocks.

  // "brkctl(BR_NEWSEG, 40000, 0x0000) = 004f:0000"
  [[nodiscard]] std::string text() const;
  // "96% fill, 2% resize": the functions that took most.
  [[nodiscard]] std::string where() const;
};

}  // namespace seg286::inspect
