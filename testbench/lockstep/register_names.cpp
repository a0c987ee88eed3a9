// SPDX-License-Identifier: MIT
#include "testbench/lockstep/register_names.hpp"

#include <map>
#include <string>

#include "sc_models/cpu/descriptor.hpp"

namespace seg286::lockstep {
namespace {

using Registers = std::map<std::string, NamedRegister, std::less<>>;

// `place` gives a reference into a state, const or not.
template <class Place>
NamedRegister at(unsigned bits, Place place) {
  return {bits, [place](const CpuState& state) -> std::uint32_t { return place(state); },
          [place](CpuState& state, std::uint32_t value) { place(state) = value; }};
}

void add_segment(Registers& all, const std::string& name, unsigned i) {
  NamedRegister& base = all[name + ".base"] =
      at(24, [i](auto& state) -> auto& { return state.segments[i].base; });
  NamedRegister& limit = all[name + ".limit"] =
      at(16, [i](auto& state) -> auto& { return state.segments[i].limit; });
  if (i >= kGdtr) return;
  NamedRegister& access = all[name + ".access"] =
      at(8, [i](auto& state) -> auto& { return state.segments[i].access; });
  const auto if_valid = [i](std::uint32_t otherwise) {
    return [i, otherwise](const CpuState& state) {
      return protection::Rights{state.segments[i].access}.present() ? ~0U : otherwise;
    };
  };
  base.meaningful = limit.meaningful = if_valid(0);
  access.meaningful = if_valid(protection::kPresent);
  all[name] = {16, [i](const CpuState& state) { return state.segments[i].selector; },
               [i](CpuState& state, std::uint32_t value) {
                 state.segments[i].selector = value;
                 if (i <= kDs && (state.msw & 1U) == 0) state.segments[i].base = value << 4U;
               }};
}

Registers all_registers() {
  constexpr std::array<const char*, 8> kGeneral = {"ax", "cx", "dx", "bx", "sp", "bp", "si", "di"};
  constexpr std::array<const char*, 8> kSegments = {"es", "cs", "ss", "ds", "ldtr", "tr", "gdtr", "idtr"};
  Registers all = {{"ip", at(16, [](auto& state) -> auto& { return state.ip; })},
                   {"flags", at(16, [](auto& state) -> auto& { return state.flags; })},
                   {"msw", at(16, [](auto& state) -> auto& { return state.msw; })},
                   {"cpl", at(2, [](auto& state) -> auto& { return state.cpl; })}};
  for (unsigned i = 0; i < 8; ++i) {
    all[kGeneral[i]] = at(16, [i](auto& state) -> auto& { return state.regs[i]; });
    add_segment(all, kSegments[i], i);
  }
  return all;
}

}  // namespace

const NamedRegister* find_register(const char* name) {
  static const Registers all = all_registers();
  const auto found = all.find(std::string_view(name != nullptr ? name : ""));
  return found != all.end() ? &found->second : nullptr;
}

}  // namespace seg286::lockstep
