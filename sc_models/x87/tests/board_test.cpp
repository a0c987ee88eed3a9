// SPDX-License-Identifier: MIT
// The 80287 beside the real core, in both bindings.
#include <gtest/gtest.h>

#include "sc_models/tests/roms.hpp"

namespace seg286::test {
namespace {

RunResult run_with_coprocessor(const std::string& code, std::optional<bool> present, bool pin_level = false) {
  RunSettings settings = settings_for(rom_of("xor ax, ax\nmov ds, ax\nmov ss, ax\nmov sp, 0x8000\n" + code));
  settings.board.coprocessor = present;
  settings.board.pin_level = pin_level;
  settings.max_clocks = 20000;
  return Board(settings).run();
}

TEST(Coprocessor, IsAbsentFromTheBareBoardUnlessAskedFor) {
  const std::string probe = "fninit\nfnstcw [0x500]\nmov al, [0x501]\nout 0xF4, al";
  EXPECT_EQ(run_with_coprocessor(probe, std::nullopt).status, 0xFF);
  EXPECT_EQ(run_with_coprocessor(probe, true).status, 0x03);
}

TEST(Coprocessor, ComputesThroughMemoryAndASavedState) {
  const std::string code = R"(
    mov word [0x501], 1764
    fild word [0x501]
    fstp tword [0x511]
    fld tword [0x511]
    fsave [0x600]
    fldpi
    frstor [0x600]
    fsqrt
    fistp dword [0x520]
    fwait
    mov al, [0x520]
    out 0xF4, al)";
  const RunResult result = run_with_coprocessor(code, true);
  EXPECT_EQ(result.status, 42);
  const RunResult on_pins = run_with_coprocessor(code, true, true);
  EXPECT_EQ(on_pins.status, 42);
  EXPECT_EQ(on_pins.counters.clocks(), result.counters.clocks());
}

TEST(Coprocessor, ReportsAnUnmaskedExceptionAtTheNextWait) {
  const std::string code = R"(
    mov word [16 * 4], handler
    mov [16 * 4 + 2], cs
    mov word [0x500], 0x1332
    fldcw [0x500]
    fld1
    fldz
culprit: fdivp
    fwait
    hlt
handler: fnstenv [0x600]
    fwait
    mov al, [0x602]
    cmp word [0x606], culprit
    je .found
    mov al, 0
.found: out 0xF4, al)";
  EXPECT_EQ(run_with_coprocessor(code, true).status, 0x84);
}

}  // namespace
}  // namespace seg286::test
