// SPDX-License-Identifier: MIT
// Prepares a rig for the path that a name describes. Every transfer and every handler goes to kTarget.
#pragma once

#include <optional>

#include "testbench/protection/tests/paths.hpp"

namespace seg286::protection {

class PathSetup {
 public:
  static constexpr Byte kIntrVector = 20;

  PathSetup(std::string name, const Conditions& conditions, Rig& rig, PathRun& run);

  // The instruction of the path's variant `index`, or nothing if it has no more. An interrupt has no bytes.
  std::optional<Code> variant(unsigned index);
  // Whether the name has these words, between underscores.
  [[nodiscard]] bool says(const std::string& words) const;

 private:
  using Variants = std::vector<std::function<Code()>>;

  Variants variants();
  Variants segment_loads();
  Variants selector_tests();
  Variants faults();
  Variants fixed_forms();
  Code far_transfer();
  Code far_return();
  Code loadall();

  void aim_handlers();
  Word task(Type type = kTss);
  Word described(Word selector, const std::string& place = "descriptor");
  op::Operand operand(const Words& words);
  [[nodiscard]] unsigned count() const;

  std::string name_;
  Conditions given_;
  Rig& rig_;
  PathRun& run_;
};

}  // namespace seg286::protection
