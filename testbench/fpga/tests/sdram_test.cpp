// SPDX-License-Identifier: MIT
// The SDRAM controller against the model of the chip, and that model's checks.
#include <gmock/gmock.h>

#include <stdexcept>

#include "testbench/fpga/tests/sdram_bench.hpp"

namespace seg286::fpga {
namespace {

TEST(Sdram, KeepsEveryByteAndEveryRule) { EXPECT_EQ(exercise_sdram(66e6, 20000), 0U); }

TEST(Sdram, TheModelRefusesAClockThatIsTooFastOrTooSlow) {
  using testing::HasSubstr;
  using testing::ThrowsMessage;
  EXPECT_THAT([] { exercise_sdram(70e6, 1); }, ThrowsMessage<std::logic_error>(HasSubstr("power-up")));
  EXPECT_THAT([] { exercise_sdram(60e6, 20000); }, ThrowsMessage<std::logic_error>(HasSubstr("overdue")));
}

}  // namespace
}  // namespace seg286::fpga
