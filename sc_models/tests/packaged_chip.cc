// SPDX-License-Identifier: MIT
#include "sc_models/tests/packaged_chip.hpp"

#include "Vpackaged_chip__hot.inc"
#include "sc_models/cpu/memory_image.hpp"
#include "sc_models/cpu/single_thread_context.hpp"

namespace seg286::test {

PackagedRun run_packaged_chip(const std::vector<std::uint8_t>& rom, unsigned wait_states,
                              unsigned hold_period) {
  SingleThreadContext context;
  Vpackaged_chip top(&context);
  for (std::size_t i = 0; i < rom.size(); ++i)
    top.rootp->packaged_chip__DOT__memory[kLowRomBase + i] = rom[i];
  top.wait_states_i = static_cast<CData>(wait_states);
  const auto cycle = [&] {
    for (const CData level : {1, 0}) {
      top.clk_i = level;
      top.eval();
    }
  };
  top.reset_i = 1;
  for (int i = 0; i < 17; ++i) cycle();
  top.reset_i = 0;
  PackagedRun run;
  for (; top.done_o == 0 && run.clk_cycles < 100000; ++run.clk_cycles) {
    top.hold_i = hold_period != 0 && run.clk_cycles % hold_period < 11;
    cycle();
  }
  run.wrong_levels = top.wrong_levels_o;
  if (top.done_o != 0) run.status = top.status_o;
  return run;
}

}  // namespace seg286::test
