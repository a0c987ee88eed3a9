// SPDX-License-Identifier: MIT
// The 51 words that LOADALL reads, in the layout of Intel's paper on that instruction.
#pragma once

#include <vector>

#include "sc_models/cpu/cpu_state.hpp"
#include "sc_models/cpu/descriptor.hpp"

namespace seg286::verify {

inline constexpr std::uint32_t kLoadallAddress = 0x800;

// `unused` fills the words of the chip's own registers.
inline std::vector<std::uint16_t> loadall_image(const CpuState& state, std::uint16_t unused = 0) {
  std::vector<std::uint16_t> words(11, unused);
  words[3] = state.msw;
  words.insert(words.end(), {state.segments[kTr].selector, state.flags, state.ip});
  for (const Segment segment : {kLdtr, kDs, kSs, kCs, kEs}) words.push_back(state.segments[segment].selector);
  words.insert(words.end(), state.regs.rbegin(), state.regs.rend());
  for (const Segment segment : {kEs, kCs, kSs, kDs, kGdtr, kLdtr, kIdtr, kTr}) {
    const SegmentState& cache = state.segments[segment];
    const auto entry =
        protection::Descriptor{cache.base, cache.limit, segment < kGdtr ? cache.access : std::uint8_t{0}}
            .words();
    words.insert(words.end(), {entry[1], entry[2], entry[0]});
  }
  return words;
}

}  // namespace seg286::verify
