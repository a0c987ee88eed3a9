// SPDX-License-Identifier: MIT
// What one operation reads of the control word, and the exceptions that it raises.
#pragma once

#include <array>
#include <cstdint>

#include "sc_models/x87/state.hpp"

namespace seg286::x87 {

class Context {
 public:
  explicit Context(std::uint16_t control) : control_(control) {}

  [[nodiscard]] Rounding rounding() const { return static_cast<Rounding>(control_ >> kRoundingShift & 3U); }
  [[nodiscard]] bool affine() const { return (control_ & kAffine) != 0; }
  // Bits of significand. Intel reserves the setting 1; we take it as full precision.
  [[nodiscard]] unsigned precision() const {
    constexpr std::array<unsigned, 4> kBits{24, 64, 53, 64};
    return kBits[control_ >> kPrecisionShift & 3U];
  }
  [[nodiscard]] bool masks(std::uint16_t exception) const { return (control_ & exception) != 0; }

  // Once an operation has been refused, it goes no further and so raises nothing more.
  void raise(std::uint16_t exceptions) { raised_ |= refused() ? 0 : exceptions; }
  Real invalid() {
    raise(kInvalid);
    return Real::indefinite();
  }
  [[nodiscard]] std::uint16_t raised() const { return raised_; }
  [[nodiscard]] std::uint16_t unmasked() const { return raised_ & ~control_; }
  // These three are found before the operation. Unmasked, they leave the stack as it was.
  [[nodiscard]] bool refused() const { return (unmasked() & (kInvalid | kDenormal | kZeroDivide)) != 0; }

 private:
  std::uint16_t control_;
  std::uint16_t raised_ = 0;
};

}  // namespace seg286::x87
