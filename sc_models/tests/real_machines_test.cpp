// SPDX-License-Identifier: MIT
// Running code against a real machine: the times that Michael Abrash measured with his Zen timer on a 10 MHz
// AT clone with one wait state (Zen of Assembly Language, chapters 3 and 15). The loops are ours.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>

#include "sc_models/tests/roms.hpp"

namespace seg286::test {
namespace {

constexpr double kCloneMhz = 10, kRefreshMicroseconds = 15.085;

// The one fitted figure.
unsigned preset_hold_clocks() {
  const std::string preset = read_file(source_path("sc_models/presets/at-8mhz.toml"));
  const std::string key = "hold_clocks = ";
  return std::stoul(preset.substr(preset.rfind(key) + key.size()));
}

// The clocks between two port writes around `code`, which begins at an address of that parity.
std::uint64_t clocks_around(const std::string& setup, const std::string& code, bool odd) {
  RunSettings settings = settings_for(
      rom_of(fmt::format("mov ax, 0x1000\n mov ds, ax\n mov es, ax\n cld\n {}\n align 2\n {}\n"
                         "out 0x80, al\n jmp short start\n start: {}\n out 0x80, al\n out 0xF4, al",
                         setup, odd ? "nop" : "", code)));
  settings.board.memory_wait_states = 1;
  settings.board.refresh_period = std::lround(kRefreshMicroseconds * kCloneMhz);
  settings.board.refresh_clocks = preset_hold_clocks();
  Board board(settings);
  CycleLog log;
  board.attach(log);
  board.run();
  std::vector<std::uint64_t> marks;
  for (const BusCycle& cycle : log.cycles) {
    if (cycle.is_io()) marks.push_back(cycle.clock);
  }
  return marks.at(1) - marks.at(0);
}

double microseconds(const std::string& setup, const std::string& code, bool odd = false) {
  return static_cast<double>(clocks_around(setup, code, odd) - clocks_around(setup, "", odd)) / kCloneMhz;
}

TEST(RealMachines, AbrashsLoopsAreWithinTwoPerCent) {
  struct Loop {
    const char *setup, *code;
    bool odd;
    double measured;
  };
  for (const Loop& loop : {Loop{"", "times 1000 mov word [0x100], 0", true, 1270},
                           {"mov si, 1\n mov di, 1\n mov cx, 1000", "rep movsw", false, 1270},
                           {"mov si, 0\n mov di, 0\n mov cx, 1000", "rep movsw", false, 640},
                           {"mov si, 0\n mov di, 0\n mov cx, 2048", "rep movsw", false, 1310},
                           {"", "times 1000 add dx, 0x100", false, 640},
                           {"", "times 1000 add word [0x100], 0x100", true, 1800},
                           {"mov cx, 1000", "loop $", false, 1250}}) {
    const double predicted = microseconds(loop.setup, loop.code, loop.odd);
    fmt::print("{:36} measured {:4} predicted {:4.0f}\n", loop.code, loop.measured, predicted);
    EXPECT_NEAR(predicted, loop.measured, 0.02 * loop.measured) << loop.code;
  }
  // The book says only that this takes over 1,400.
  const double odd_loop = microseconds("mov cx, 1000", "loop $", true);
  fmt::print("loop $ at an odd address: predicted {:4.0f}\n", odd_loop);
  EXPECT_GT(odd_loop, 1400);
  EXPECT_LT(odd_loop, 1500);
}

}  // namespace
}  // namespace seg286::test
