// SPDX-License-Identifier: MIT
#include "sc_models/devices/real_time_clock.hpp"

#include <gtest/gtest.h>

#include "sc_models/devices/tests/fake_board.hpp"

namespace seg286::test {
namespace {

struct Rtc : testing::Test {
  using Date = std::vector<int>;  // Year, month, day, weekday, hour, minute, second.
  static constexpr std::array<int, 7> kAddresses{9, 8, 7, 6, 4, 2, 0};

  int get(int address) {
    clock.select(address);
    return clock.read();
  }
  void set(int address, int value) {
    clock.select(address);
    clock.write(value);
  }
  Date after_a_second(int mode, const Date& date) {
    set(0x0B, mode);
    for (std::size_t i = 0; i < date.size(); ++i) set(kAddresses[i], date[i]);
    board.run(1000 * kMillisecond);
    Date later;
    for (const int address : kAddresses) later.push_back(get(address));
    return later;
  }

  FakeBoard board;
  Wire irq;
  RealTimeClock clock{board.time, irq.line(), {0, 0, 0, 0, 0, 0, 1, 1, 1, 0, 0x20, 0x02, 0, 0x80}};
};

TEST_F(Rtc, CountsTheCalendarInEachFormat) {
  EXPECT_EQ(after_a_second(0x02, {0x99, 0x12, 0x31, 7, 0x23, 0x59, 0x59}), (Date{0, 1, 1, 1, 0, 0, 0}));
  EXPECT_EQ(after_a_second(0x06, {88, 2, 28, 1, 23, 59, 59}), (Date{88, 2, 29, 2, 0, 0, 0}));
  EXPECT_EQ(after_a_second(0x06, {89, 2, 28, 1, 23, 59, 59}), (Date{89, 3, 1, 2, 0, 0, 0}));
  EXPECT_EQ(after_a_second(0x06, {89, 8, 30, 1, 23, 59, 59}), (Date{89, 8, 31, 2, 0, 0, 0}));
  EXPECT_EQ(after_a_second(0x06, {89, 9, 30, 1, 23, 59, 59}), (Date{89, 10, 1, 2, 0, 0, 0}));
  EXPECT_EQ(after_a_second(0x00, {1, 1, 1, 1, 0x11, 0x59, 0x59}), (Date{1, 1, 1, 1, 0x92, 0, 0}));
  EXPECT_EQ(after_a_second(0x00, {1, 1, 1, 1, 0x91, 0x59, 0x59}), (Date{1, 1, 2, 2, 0x12, 0, 0}));
}

TEST_F(Rtc, KeepsSummerTime) {
  EXPECT_EQ(after_a_second(0x07, {84, 4, 29, 1, 1, 59, 59})[4], 3);
  EXPECT_EQ(after_a_second(0x07, {84, 10, 28, 1, 1, 59, 59})[4], 1);
  EXPECT_EQ(after_a_second(0x07, {84, 10, 28, 1, 1, 59, 59})[4], 2);
}

TEST_F(Rtc, WarnsOfAnUpdateAndStandsStillWhileSet) {
  board.run(997 * kMillisecond);
  EXPECT_EQ(get(0x0A), 0x20);
  board.run(kMillisecond);
  EXPECT_EQ(get(0x0A), 0xA0);
  set(0x0B, 0x92);
  EXPECT_EQ(std::tuple(get(0x0A), get(0x0B)), std::tuple(0x20, 0x82));
  board.run(5000 * kMillisecond);
  EXPECT_EQ(get(0), 0);
}

TEST_F(Rtc, TheFirstUpdateIsHalfASecondAfterTheDividersReset) {
  set(0x0A, 0x70);
  board.run(3000 * kMillisecond);
  set(0x0A, 0x20);
  board.run(499 * kMillisecond);
  EXPECT_EQ(get(0), 0);
  board.run(2 * kMillisecond);
  EXPECT_EQ(get(0), 1);
}

TEST_F(Rtc, InterruptsPeriodicallyOnceItsFlagsAreRead) {
  set(0x0A, 0x26);
  set(0x0B, 0x42);
  for (int i = 0; i < 1000; ++i) {
    board.run(500 * kMicrosecond);
    const int flags = irq.level ? 0xC0 : 0;
    ASSERT_EQ(get(0x0C), flags);
  }
  EXPECT_EQ(irq.rises, 512U);
  board.run(100 * kMillisecond);
  EXPECT_EQ(irq.rises, 513U);
}

TEST_F(Rtc, TheAlarmMayIgnoreFields) {
  set(1, 0x03);
  set(3, 0xC0);
  set(5, 0xFF);
  set(0x0B, 0x22);
  board.run(2900 * kMillisecond);
  EXPECT_FALSE(irq.level);
  board.run(200 * kMillisecond);
  EXPECT_TRUE(irq.level);
  EXPECT_EQ(get(0x0C), 0xB0);
  EXPECT_FALSE(irq.level);
}

TEST_F(Rtc, HasRamAndTwoRegistersThatCannotBeWritten) {
  for (const int address : {0x0C, 0x0D, 0xBF}) set(address, 0x5A);
  EXPECT_EQ(std::tuple(get(0x0C), get(0x0D), get(0x3F)), std::tuple(0, 0x80, 0x5A));
}

}  // namespace
}  // namespace seg286::test
