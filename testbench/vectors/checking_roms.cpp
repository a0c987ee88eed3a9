// SPDX-License-Identifier: MIT
#include "testbench/vectors/checking_roms.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "testbench/vectors/evidence.hpp"

namespace seg286::vectors {
namespace {

using protection::Code;
using protection::op::word;

protection::Rom empty_checking_rom() {
  return protection::Rom({
#include "checker.inc"
  });
}

Code expectation(const protection::Result& result) {
  namespace arena = protection::arena;
  const auto catcher =
      std::find(arena::kCaught.begin(), arena::kCaught.end(), result.vector) - arena::kCaught.begin();
  return word(arena::kFirstCatcher + 8 * catcher) +
         word(protection::monitor::kStackTop - (result.error ? 2 : 0)) + word(result.error.value_or(0)) +
         word(result.task) + word(result.status_word) + patches(result.arena, protection::Arena::baseline());
}

Code record(const std::string& label, const protection::Case& item) {
  Code rest;
  rest.bytes.assign(label.begin(), label.end());
  rest = rest + Code{0} + patches(item.arena) + expectation(item.expected);
  return word(2 + rest.size()) + rest;
}

}  // namespace

std::vector<protection::Rom> checking_roms(const std::string& name, const Form& form) {
  std::vector<protection::Rom> roms;
  for (std::size_t index = 0; index < form.cases.size(); ++index) {
    const protection::Case& item = form.cases[index];
    if (item.expected.end != protection::Result::End::kCaught) continue;
    const Code next =
        record(fmt::format("{} {} {}", name, index, assumes_state(item.doubts) ? "(assumed) " : ""), item);
    if (roms.empty() || !roms.back().add(next)) roms.emplace_back(empty_checking_rom()).add(next);
  }
  return roms;
}

}  // namespace seg286::vectors
