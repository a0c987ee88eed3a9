// SPDX-License-Identifier: MIT
// The top level with small ROMs, driven and watched at its pins.
#include <gtest/gtest.h>

#include <utility>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"
#include "testbench/fpga/serial_converter.hpp"
#include "tools/upload/session.hpp"

namespace seg286::fpga {
namespace {

constexpr unsigned kByteClocks = 500;
constexpr unsigned kDeafClocks = 60000;  // of echo.asm

std::string guest_rom(const std::string& name) { return test::build_path("testbench/fpga/" + name + ".rom"); }

struct WiredBoard {
  explicit WiredBoard(const std::string& name) {
    const std::string rom = test::read_file(guest_rom(name));
    board = make_ulx3s({rom.begin(), rom.end()});
  }

  // Returns what arrives meanwhile.
  std::string run(unsigned clocks) {
    for (; clocks != 0; --clocks) {
      converter.clock(pins);
      board->clock(pins);
    }
    return std::exchange(converter.received(), {});
  }

  std::string hold_line_low(unsigned clocks) {
    pins.to_board = false;
    const std::string meanwhile = run(clocks);
    pins.to_board = true;
    return meanwhile + run(kDeafClocks);
  }

  std::unique_ptr<Ulx3s> board;
  SerialConverter converter{upload::kDefaultBaud};
  Pins pins;
};

TEST(FpgaPins, CountsTheSameClocksAsTheSystemCBoard) {
  const auto expected =
      test::run_process({test::build_path("seg286"), "run", "--rom", guest_rom("counters")});
  ASSERT_EQ(expected.status, 0x5A);
  ASSERT_EQ(expected.out.size(), 8 + 64 * 8);
  WiredBoard wired("counters");
  EXPECT_EQ(wired.run(600 * kByteClocks), expected.out);
  EXPECT_EQ(wired.pins.leds, 0x5A);
  EXPECT_TRUE(wired.pins.wifi_gpio0);
}

TEST(FpgaPins, ReceivesEveryByteThreePercentOffItsRate) {
  std::string bytes;
  for (unsigned byte = 0; byte < 256; ++byte) bytes += static_cast<char>(byte);
  for (const double rate : {0.97, 1.0, 1.03}) {
    WiredBoard wired("echo");
    EXPECT_EQ(wired.run(kDeafClocks), ">");
    wired.converter.set_baud(rate * upload::kDefaultBaud);
    wired.converter.send(bytes);
    EXPECT_EQ(wired.run(300 * kByteClocks), bytes) << rate;
  }
}

TEST(FpgaPins, KeepsFifteenBytesForABusyProcessor) {
  WiredBoard wired("echo");
  wired.run(100);
  wired.converter.send("abcdefghijklmnopqrstuvwxyz");
  EXPECT_EQ(wired.run(2 * kDeafClocks), ">abcdefghijklmno");
}

TEST(FpgaPins, IsResetByABreakButNotByLess) {
  WiredBoard wired("echo");
  wired.run(kDeafClocks);
  EXPECT_EQ(wired.hold_line_low(10), "") << "a glitch";
  EXPECT_EQ(wired.hold_line_low(kByteClocks * 14 / 10), "") << "a byte with no stop bit";
  EXPECT_EQ(wired.hold_line_low(10 * kByteClocks), std::string("\0>", 2));
}

TEST(FpgaPins, IsResetByItsButton) {
  WiredBoard wired("echo");
  wired.run(kDeafClocks);
  wired.pins.button_pressed = true;
  EXPECT_EQ(wired.run(kDeafClocks), "");
  wired.pins.button_pressed = false;
  EXPECT_EQ(wired.run(kDeafClocks), ">");
}

}  // namespace
}  // namespace seg286::fpga
