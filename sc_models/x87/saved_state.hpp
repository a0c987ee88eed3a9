// SPDX-License-Identifier: MIT
// The 80287's fields in a saved state, which is taken only between its instructions.
#pragma once

#include "sc_models/devices/archive.hpp"
#include "sc_models/x87/coprocessor.hpp"

namespace seg286::x87 {

// One that waits for addresses has been given an opcode by hand, and may wait for ever.
inline bool at_rest(const Coprocessor& chip) { return chip.save().phase <= Coprocessor::Phase::kAddresses; }

inline void state(const Archive& archive, Coprocessor& chip) {
  Coprocessor::Snapshot snapshot;
  snapshot.state = chip.save().state;
  snapshot.error = chip.save().error;
  State& state = snapshot.state;
  for (std::size_t i = 0; i < state.registers.size(); ++i) {
    const Archive part = archive.part("register", i);
    part.field("significand", state.registers[i].significand);
    part.field("exponent", state.registers[i].biased_exponent, Real::kSpecialExponent);
    part.field("negative", state.registers[i].negative);
    part.field("tag", state.tags[i], Tag::kEmpty);
  }
  archive.field("control", state.control);
  archive.field("flags", state.flags);
  archive.field("top", state.top, 7);
  archive.field("protected_mode", state.protected_mode);
  archive.field("opcode", state.opcode, 0x7FF);
  archive.field("instruction_offset", state.instruction.offset);
  archive.field("instruction_selector", state.instruction.selector);
  archive.field("operand_offset", state.operand.offset);
  archive.field("operand_selector", state.operand.selector);
  archive.field("error", snapshot.error);
  if (archive.is_restoring()) chip.restore(snapshot);
}

}  // namespace seg286::x87
