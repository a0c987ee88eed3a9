// SPDX-License-Identifier: MIT
// The personality and the limits that the user chose, with the defaults of docs/reference/kernel.md.
#pragma once

#include "sc_models/board/settings.hpp"
#include "testbench/scoreboard/model/abi.hpp"

namespace seg286::scoreboard {

enum class Personality : std::uint8_t { kXenix, kSco, kUtek, kMoss, kMossDpmi };

struct Limits {
  explicit Limits(const RunSettings& settings);

  [[nodiscard]] bool sco() const { return personality == Personality::kSco; }
  [[nodiscard]] bool utek() const { return personality == Personality::kUtek; }
  [[nodiscard]] bool dpmi() const { return personality == Personality::kMossDpmi; }
  [[nodiscard]] bool moss() const { return personality == Personality::kMoss || dpmi(); }

  Personality personality = Personality::kXenix;
  Size ram_end;
  Size memory_pages;
  Size process_pages;
  Size swap_pages;
  Size ldt_slots;
  Size page_size;
  Size data_limit;
  Size max_data_size;
  Size max_stack_size;
  Size max_text_pages;
};

}  // namespace seg286::scoreboard
