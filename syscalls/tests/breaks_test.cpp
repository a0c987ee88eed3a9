// SPDX-License-Identifier: MIT
// The memory calls on the host: the real kernel's recordings, and each personality's own rules.
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "support/testing/files.hpp"
#include "syscalls/shared.hpp"
#include "syscalls/tests/fake_machine.hpp"

namespace seg286::test {
namespace {

using sys::Personality;

sys::Settings settings_for(Personality personality) {
  sys::Settings settings;
  settings.personality = personality;
  return settings;
}

struct Step {
  std::string call;
  std::string answer;
  std::string limits;
};

void expect_steps(sys::Image& image, const std::vector<Step>& steps) {
  for (const Step& step : steps) {
    ASSERT_EQ(make_call(image, step.call), step.answer) << step.call;
    ASSERT_EQ(limits_of(image), step.limits) << step.call;
  }
}

TEST(Recordings, ScoAgreesWithTheRealKernel) {
  std::size_t calls = 0;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("testbench/kernel/recordings"))) {
    SCOPED_TRACE(entry.path());
    std::ifstream file(entry.path());
    std::string line;
    std::getline(file, line);
    FakeMachine machine(settings_for(Personality::kSco));
    sys::Image& image = machine.spawn(line.find("large") != std::string::npos);
    std::vector<Step> steps;
    while (std::getline(file, line)) {
      if (line.front() == '#') continue;
      std::istringstream fields(line);
      Step& step = steps.emplace_back();
      std::getline(std::getline(std::getline(fields, step.call, '\t'), step.answer, '\t'), step.limits);
    }
    expect_steps(image, steps);
    calls += steps.size();
  }
  EXPECT_EQ(calls, 2031U);
}

TEST(Xenix, FollowsItsPagesWhereTheKernelDoesNot) {
  FakeMachine machine;
  expect_steps(machine.spawn(true), {
                                        {"brk 0x47 0x3a01", "errno 22", "47=3a01"},
                                        {"brkctl 2 65536 0", "errno 22", "47=3a01"},
                                        {"brkctl 2 0 0", "004f:0000", "47=3a01"},
                                        {"brkctl 3 0 0", "0047:3a02", "47=3a01"},
                                        {"brkctl 3 65535 0", "004f:0000", "47=3a01 4f=fffe"},
                                        {"brkctl 3 1 0", "004f:ffff", "47=3a01 4f=ffff"},
                                        {"brkctl 3 5 0", "0057:0000", "47=3a01 4f=ffff 57=0004"},
                                        {"brkctl 3 -5 0", "0057:0000", "47=3a01 4f=ffff"},
                                        {"brkctl 3 -65536 0", "0047:3a02", "47=3a01"},
                                        {"brkctl 3 16 0", "0047:3a02", "47=3a11"},
                                        {"sdget 3 100", "004f:0000", "47=3a11 4f=0063"},
                                        {"brkctl 3 -1 0", "errno 22", "47=3a11 4f=0063"},
                                        {"brk 0x47 0x3a02", "errno 22", "47=3a11 4f=0063"},
                                    });
}

TEST(Xenix, LoadedFarDataLiesBelowTheOriginalBreak) {
  for (const Personality personality : {Personality::kXenix, Personality::kSco}) {
    FakeMachine machine(settings_for(personality));
    sys::Image& image = machine.spawn(true);
    make_call(image, "brkctl 2 100 0");
    image.far_floor_slot = image.last;
    image.far_floor = 100;
    const bool sco = personality == Personality::kSco;
    EXPECT_EQ(make_call(image, "brkctl 3 -1 0"), sco ? "004f:0063" : "errno 22");
    EXPECT_EQ(make_call(image, "brk 0x47 0x3a02"), sco ? "0000:0000" : "errno 22");
  }
}

TEST(Xenix, HugeObjectsGrowAndShrinkAsOne) {
  FakeMachine machine;
  expect_steps(machine.spawn(true),
               {
                   {"brkctl 0x42 65536 0", "004f:0000", "47=3a01 4f=ffff"},
                   {"brkctl 0x41 70000 0x4f", "0057:0000", "47=3a01 4f=ffff 57=ffff 5f=116f"},
                   {"brkctl 0x41 1 0x57", "errno 22", "47=3a01 4f=ffff 57=ffff 5f=116f"},
                   {"brkctl 0x41 -70001 0x4f", "004f:ffff", "47=3a01 4f=fffe"},
                   {"brkctl 0x42 3 0", "0057:0000", "47=3a01 4f=fffe 57=0002"},
                   {"brkctl 0x41 2 0x4f", "errno 22", "47=3a01 4f=fffe 57=0002"},
                   {"brkctl 0x44 65535 0x4f", "004f:0000", "47=3a01 57=0002"},
                   {"brkctl 0x42 65537 0", "005f:0000", "47=3a01 57=0002 5f=ffff 67=0000"},
                   {"brkctl 0x44 0 0x5f", "errno 22", "47=3a01 57=0002 5f=ffff 67=0000"},
                   {"brkctl 0x41 5 0x4f", "004f:0000", "47=3a01 4f=0004 57=0002 5f=ffff 67=0000"},
                   {"brkctl 0x41 -5 0x4f", "004f:0000", "47=3a01 57=0002 5f=ffff 67=0000"},
                   {"brkctl 0x42 0x7fffffff 0", "errno 12", "47=3a01 57=0002 5f=ffff 67=0000"},
               });
}

TEST(Xenix, UlimitIsTheMostDataThatFits) {
  FakeMachine machine;
  sys::Image& image = machine.spawn(true);
  EXPECT_EQ(make_call(image, "ulimit 3 0"), "000b:a400");
  // The near segment has 25 pages beside its stack.
  const int room = 0xBA400 - 25 * 512;
  EXPECT_EQ(make_call(image, "brkctl 0x42 " + std::to_string(room + 1) + " 0"), "errno 12");
  EXPECT_EQ(make_call(image, "brkctl 0x42 " + std::to_string(room) + " 0"), "004f:0000");
  EXPECT_EQ(make_call(machine.spawn(false), "ulimit 3 0"), "0000:ffff");
  EXPECT_EQ(make_call(image, "ulimit 2 100"), "0000:0064");
  EXPECT_EQ(make_call(image, "ulimit 2 101"), "errno 1");
}

TEST(Xenix, NewBytesAreZeroedOnlyWhenThePageCountRises) {
  FakeMachine machine;
  sys::Image& image = machine.spawn(false);
  make_call(image, "brkctl 2 100 0");
  std::fill_n(FakeMachine::bytes(image, 0x4F), 100, 7);
  make_call(image, "brkctl 1 -50 0x4f");
  make_call(image, "brkctl 1 100 0x4f");
  EXPECT_EQ(FakeMachine::bytes(image, 0x4F)[99], 7);
  EXPECT_EQ(FakeMachine::bytes(image, 0x4F)[100], 0);
  make_call(image, "brkctl 1 -100 0x4f");
  make_call(image, "brkctl 1 1000 0x4f");
  const std::uint8_t* const bytes = FakeMachine::bytes(image, 0x4F);
  EXPECT_EQ(std::count(bytes, bytes + 1050, 0), 1000);
}

TEST(Utek, RoundsOnlyBrkAndHoldsItToEachLimit) {
  sys::Settings settings = settings_for(Personality::kUtek);
  FakeMachine machine(settings);
  expect_steps(machine.spawn(false), {
                                         {"brkctl 1 1 0x47", "0047:3a02", "47=3a02"},
                                         {"brk 0x47 0x4001", "0000:0000", "47=43ff"},
                                         {"brkctl 1 -1025 0x47", "0047:3fff", "47=3ffe"},
                                         {"brk 0x47 0xfc01", "errno 12", "47=3ffe"},
                                     });
  const std::vector<std::pair<std::uint16_t sys::Settings::*, std::uint16_t>> least_that_works = {
      {&sys::Settings::data_limit, 0x4000},    {&sys::Settings::max_data_size, 0x4000},
      {&sys::Settings::max_stack_size, 0xA00}, {&sys::Settings::max_text_pages, 1},
      {&sys::Settings::swap_pages, 37},
  };
  for (const auto& [limit, least] : least_that_works) {
    for (const int lack : {0, 1}) {
      sys::Settings limited = settings;
      limited.*limit = least - lack;
      FakeMachine tight(limited);
      EXPECT_EQ(make_call(tight.spawn(false), "brk 0x47 0x3c01"), lack == 0 ? "0000:0000" : "errno 12")
          << least;
    }
  }
}

TEST(Moss, ChunksFollowOneAnotherUntilAMappingOrDpmiIntervenes) {
  FakeMachine raw(settings_for(Personality::kMoss));
  expect_steps(raw.spawn(false), {
                                     {"brkctl 1 1001 0x47", "0047:3a02", "47=3dea"},
                                     {"mmap 0xb8000 100", "0047:3e00", "47=3fff"},
                                     {"brkctl 1 1 0x47", "0047:4000", "47=4000"},
                                     {"mmap 0x9fe00 100", "errno 13", "47=4000"},
                                     {"brkctl 1 60000 0x47", "errno 12", "47=4000"},
                                 });
  FakeMachine dpmi(settings_for(Personality::kMossDpmi));
  expect_steps(dpmi.spawn(false), {
                                      {"brkctl 1 510 0x47", "0047:3a02", "47=3bff"},
                                      {"brkctl 1 1 0x47", "0047:3c10", "47=3c10"},
                                  });
}

TEST(SharedData, ANearCopyAndAFarViewShowTheSameBytesAfterAMove) {
  sys::Settings settings;
  settings.memory_pages = 120;
  FakeMachine machine(settings);
  sys::Image& small = machine.spawn(false);
  sys::Image& large = machine.spawn(true);
  ASSERT_EQ(make_call(large, "brkctl 2 10000 0"), "004f:0000");
  ASSERT_EQ(make_call(large, "sdget 3 10000"), "0057:0000");
  FakeMachine::bytes(large, 0x57)[9999] = 42;
  const std::uint16_t page = large.space.page(sys::slot_of(0x57));
  make_call(large, "brkctl 4 10000 0x4f");
  ASSERT_EQ(make_call(large, "brkctl 2 15000 0"), "004f:0000");
  ASSERT_NE(large.space.page(sys::slot_of(0x57)), page);
  make_call(large, "brkctl 4 15000 0x4f");

  ASSERT_EQ(make_call(small, "sdget 1 0"), "0047:3c00");
  EXPECT_EQ(FakeMachine::bytes(small, 0x47)[0x3C00 + 9999], 42);
  FakeMachine::bytes(small, 0x47)[0x3C00] = 43;
  sys::shared::leave_processor(small);
  EXPECT_EQ(FakeMachine::bytes(large, 0x57)[0], 43);
}

}  // namespace
}  // namespace seg286::test
