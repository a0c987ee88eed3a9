// SPDX-License-Identifier: MIT
// The model alone, with no kernel, against the calls that were recorded on the real Xenix kernel.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <sstream>

#include "support/testing/files.hpp"
#include "testbench/scoreboard/model/rules.hpp"

namespace seg286::scoreboard {
namespace {

constexpr Selector kNear = 0x47;
constexpr Size kListOffset = 0x100;

// The process that made the recordings.
World recorded_world(bool large_data) {
  RunSettings settings;
  settings.kernel.personality = "sco";
  World world{Limits(settings)};
  world.switch_to(2, 0);
  Layout layout;
  layout.large_data = large_data;
  layout.near = kNear;
  layout.stack_foot = 0x3002;
  layout.stack_top = layout.floor = 0x3A02;
  layout.set(0x3F, 0x100, Kind::kText);
  layout.set(kNear, layout.floor);
  world.running().reshape(layout);
  return world;
}

// AX, and then the arguments in the large form, which every model may use.
std::vector<Size> recorded_words(const std::string& call, bool large_data) {
  std::istringstream text(call);
  std::string name;
  text >> name;
  std::vector<Size> given;
  for (std::string word; text >> word;) given.push_back(std::stoll(word, nullptr, 0));
  if (name == "brkctl") return {kBrkctl, given[0], given[1], given[1] >> 16U, 0, given[2]};
  if (name == "brk") return {kBrk, given[1], large_data ? given[0] : kNear};
  if (name == "stkgrow") return {kStkgrow, given[0]};
  if (name == "sdget") return {kSdget, 0, kNear, given[0], given[1] - 1, 0666};
  return {kSdfree, given[1], given[0]};
}

// The answer and the limits, in the recordings' form.
std::string replay(World& world, const std::string& call) {
  const Layout& layout = world.running().layout;
  const std::vector<Size> words = recorded_words(call, layout.large_data);
  const Request request{static_cast<std::uint16_t>(words[0] | 0x80U), {kListOffset}, kNear};
  Arguments arguments(request, layout, [&](Address address) {
    const Size offset = address.offset - kListOffset;
    return offset < 0 ? 0 : words.at(1 + offset / 2) >> (8 * (offset % 2));
  });
  const Prediction prediction = predict(world, request.number(), arguments, PathLookup{}).value();
  if (!prediction.refused()) commit(world, prediction);

  std::string line =
      prediction.refused()
          ? fmt::format("errno {}", *prediction.errors.begin())
          : fmt::format("{:04x}:{:04x}", prediction.second_result.value_or(0xDDDD), prediction.result);
  EXPECT_LE(prediction.errors.size() + prediction.excuses.size(), 1U) << call;
  for (const Selector selector : layout.selectors()) {
    if (selector < kNear || selector > 0x7F) continue;
    line +=
        fmt::format("{}{:x}={:04x}", selector == kNear ? '\t' : ' ', selector, layout.at(selector).size - 1);
  }
  return line;
}

TEST(Model, AgreesWithTheRealKernel) {
  int calls = 0;
  for (const auto& file :
       std::filesystem::directory_iterator(test::source_path("testbench/kernel/recordings"))) {
    std::istringstream lines(test::read_file(file.path()));
    std::string line;
    std::getline(lines, line);
    World world = recorded_world(line.find("large") != std::string::npos);
    while (std::getline(lines, line)) {
      if (line[0] == '#') continue;
      const std::string call = line.substr(0, line.find('\t'));
      ASSERT_EQ(call + '\t' + replay(world, call), line) << file.path();
      ++calls;
    }
  }
  EXPECT_GE(calls, 2031);
}

}  // namespace
}  // namespace seg286::scoreboard
