// SPDX-License-Identifier: MIT
// Fuzzes the reader of board settings, from the bytes of the file on. What it accepts must be a possible
// board.
#include <cstdlib>

#include "support/text_file.hpp"
#include "tools/run/config.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  seg286::BoardSettings board;
  try {
    seg286::apply_config(seg286::decode_text({reinterpret_cast<const char*>(data), size}), "board.toml",
                         board, [](const std::string& /*key*/, const std::string& /*value*/) {});
  } catch (const std::runtime_error&) {
    return 0;  // A refusal is a right answer.
  }
  bool possible = board.clock_mhz > 0 && board.memory_size <= seg286::kAddressSpace &&
                  board.memory_wait_states <= seg286::kMaxWaitStates &&
                  (board.refresh_period == 0 || board.refresh_clocks < board.refresh_period);
  for (const auto& region : board.regions) {
    possible = possible && uint64_t{region.start} + region.size <= seg286::kAddressSpace;
  }
  if (!possible) std::abort();
  return 0;
}
