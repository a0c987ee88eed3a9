// SPDX-License-Identifier: MIT
// The command-line parser, on a command made for the purpose.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/batch/batch.hpp"
#include "support/cli/parse.hpp"
#include "support/cli/printed_number.hpp"

namespace seg286::cli {
namespace {

using Words = std::vector<std::string>;

struct Probe : Command {
  bool operand_ends_options = false;
  bool quiet = false;
  uint8_t waits = 0;
  std::string colour;
  Words loads;
  Words operands;
  batch::Settings batch;

  Description describe() const override { return {"Probe", {"[options] WORD..."}, "", operand_ends_options}; }
  void declare(Options& options) override {
    options.flag("--quiet", quiet, "Say less");
    options.number("--waits", "N", waits, "Wait states");
    options.choice("--colour", "NAME", colour, {"red", "blue"}, "Colour");
    options.list("--load", "FILE", loads, "Load a file");
    options.list("--also", "FILE", loads, "Load another");
    batch.declare(options);
  }
  int run(const Words& words) override {
    operands = words;
    return 7;
  }
};

TEST(Cli, ValuesComeInTheOrderOfTheCommandLine) {
  Probe probe;
  ASSERT_EQ(execute("probe", probe, {"--also", "a", "--load", "", "--quiet", "--also=c", "--load", "-d"}), 7);
  EXPECT_EQ(probe.loads, (Words{"a", "", "c", "-d"}));
}

TEST(Cli, OptionsAndOperandsMix) {
  Probe probe;
  ASSERT_EQ(execute("probe", probe,
                    {"a", "--load", "[x,y]", "--waits=0x10", "b", "--load", "z", "--quiet", "--shard",
                     "08/12", "--", "--c"}),
            7);
  EXPECT_EQ(probe.operands, (Words{"a", "b", "--c"}));
  EXPECT_EQ(probe.loads, (Words{"[x,y]", "z"}));
  EXPECT_EQ(probe.waits, 16);
  EXPECT_TRUE(probe.quiet);
  EXPECT_EQ(probe.batch.shard, 8);
}

TEST(Cli, AProgramsArgumentsPassUntouched) {
  const Words program = {"sed", "--quiet", "-h", "", "--", "[a,b]", "-", "++"};
  for (Words words : {Words{"--waits", "1"}, Words{"--"}}) {
    Probe probe;
    probe.operand_ends_options = true;
    words.insert(words.end(), program.begin(), program.end());
    ASSERT_EQ(execute("probe", probe, words), 7);
    EXPECT_EQ(probe.operands, program);
    EXPECT_FALSE(probe.quiet);
  }
}

TEST(Cli, MistakesAreNamed) {
  const std::vector<std::pair<Words, std::string>> mistakes = {
      {{"--nope"}, "unknown option --nope"},
      {{"--waits", "256"}, "--waits: 256 is not between 0 and 255"},
      {{"--waits", "-1"}, "--waits: '-1' is not a whole number"},
      {{"--waits"}, "--waits"},
      {{"--colour", "green"}, "'green' is not one of red, blue"},
      {{"--shard", "0/4"}, "0 is not between 1 and 4"},
      {{"--shard", "3"}, "is not K/N"},
  };
  for (const auto& [words, message] : mistakes) {
    Probe probe;
    testing::internal::CaptureStderr();
    EXPECT_EQ(execute("probe", probe, words), kUsageStatus);
    EXPECT_THAT(testing::internal::GetCapturedStderr(), testing::HasSubstr(message));
  }
}

TEST(Cli, CountsMayBeGroupedAsReportsPrintThem) {
  EXPECT_EQ(parse_number("1,234,567"), 1234567U);
  EXPECT_EQ(parse_number("124,833"), 124833U);
  for (const char* text : {"1,23", "1234,567", ",123", "1,", "0,123", "1,,234", "0x1,000", ""}) {
    EXPECT_THROW(parse_number(text), UsageError) << text;
  }
}

// Returns the warning.
std::string read_printed(const std::string& text, PrintedNumber& number) {
  testing::internal::CaptureStderr();
  number = parse_printed_number("--at", text, 4, 0xFFFF);
  return testing::internal::GetCapturedStderr();
}

TEST(Cli, APrintedSelectorIsReadRightOrBothReadingsAreShown) {
  for (unsigned selector = 0; selector <= 0xFFFF; selector += selector < 0x120 ? 1 : 397) {
    const std::string text = fmt::format("{:04x}", selector);
    PrintedNumber number;
    const std::string warning = read_printed(text, number);
    EXPECT_EQ(number.as_printed.value_or(number.value), selector);
    if (number.value == selector) {
      EXPECT_EQ(warning, "");
    } else {
      EXPECT_EQ(number.value, parse_number(text));
      EXPECT_THAT(warning, testing::HasSubstr(fmt::format("means 0x{:04x}", number.value)));
      EXPECT_THAT(warning, testing::HasSubstr("write 0x" + text));
    }
  }
}

TEST(Cli, OtherSpellingsOfASelectorNeedNoWarning) {
  PrintedNumber number;
  for (const char* text : {"79", "0x4f", "0x004F", "4f", "4Fh"}) {
    EXPECT_EQ(read_printed(text, number), "");
    EXPECT_EQ(number.value, 0x4FU) << text;
  }
  for (const char* text : {"", "h", "1e6", "1000f", "-1", "0x", "4g"}) {
    EXPECT_THROW(parse_printed_number("--at", text, 4, 0xFFFF), UsageError) << text;
  }
}

}  // namespace
}  // namespace seg286::cli
