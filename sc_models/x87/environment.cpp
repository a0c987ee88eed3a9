// SPDX-License-Identifier: MIT
#include "sc_models/x87/environment.hpp"

#include "sc_models/x87/formats.hpp"

namespace seg286::x87 {
namespace {

enum Word : unsigned { kControlWord, kStatusWord, kTagWord, kInstructionWords, kOperandWords = 5 };
constexpr std::uint16_t kOpcodeBits = 0x07FF;
constexpr std::uint16_t kTopOfAddress = 0xF000;

// Real mode has a 20-bit address, whose top four bits are the top four of the second word.
void store_pointer(const Pointer& pointer, bool protected_mode, std::uint16_t* words) {
  const std::uint32_t address = pointer.selector * 16U + pointer.offset;
  words[0] = protected_mode ? pointer.offset : address;
  words[1] = protected_mode ? pointer.selector : address >> 4U & kTopOfAddress;
}

Pointer load_pointer(bool protected_mode, const std::uint16_t* words) {
  return {words[0], static_cast<std::uint16_t>(protected_mode ? words[1] : words[1] & kTopOfAddress)};
}

unsigned register_place(unsigned index) {
  return kEnvironmentWords + index * words_in(Format::kTemporaryReal);
}

}  // namespace

void store_environment(const State& state, Words& words) {
  words[kControlWord] = state.control;
  words[kStatusWord] = state.status();
  words[kTagWord] = 0;
  for (unsigned number = 0; number < 8; ++number)
    words[kTagWord] |= static_cast<unsigned>(state.tags[number]) << 2 * number;
  store_pointer(state.instruction, state.protected_mode, &words[kInstructionWords]);
  store_pointer(state.operand, state.protected_mode, &words[kOperandWords]);
  if (!state.protected_mode) words[kInstructionWords + 1] |= state.opcode;
}

void load_environment(State& state, const Words& words) {
  state.control = words[kControlWord];
  state.flags = words[kStatusWord] & (kExceptions | kConditions);
  state.top = words[kStatusWord] >> kTopShift & 7U;
  for (unsigned number = 0; number < 8; ++number)
    state.tags[number] = static_cast<Tag>(words[kTagWord] >> 2 * number & 3U);
  state.instruction = load_pointer(state.protected_mode, &words[kInstructionWords]);
  state.operand = load_pointer(state.protected_mode, &words[kOperandWords]);
  if (!state.protected_mode) state.opcode = words[kInstructionWords + 1] & kOpcodeBits;
}

void store_registers(const State& state, Words& words) {
  Context context(state.control);
  for (unsigned index = 0; index < 8; ++index)
    store(Format::kTemporaryReal, state.st(index), &words[register_place(index)], context);
}

void load_registers(State& state, const Words& words) {
  Context context(state.control);
  for (unsigned index = 0; index < 8; ++index)
    state.registers[state.physical(index)] =
        load(Format::kTemporaryReal, &words[register_place(index)], context);
}

}  // namespace seg286::x87
