// SPDX-License-Identifier: MIT
// Board settings from TOML. docs/reference/board.md lists the keys.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "sc_models/board/settings.hpp"

namespace seg286 {

inline constexpr std::size_t kMaxConfigSize = 1U << 16U;
inline constexpr unsigned kMaxWaitStates = 255;

// Takes one key of the [kernel] table, or throws std::invalid_argument with the cause.
using KernelOptionSink = std::function<void(const std::string& key, const std::string& value)>;

// Changes what `text` sets and leaves the rest. Throws RunError with "NAME:LINE: CAUSE".
void apply_config(std::string_view text, const std::string& name, BoardSettings& board,
                  const KernelOptionSink& kernel_option);

}  // namespace seg286
