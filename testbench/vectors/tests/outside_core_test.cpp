// SPDX-License-Identifier: MIT
// A core from a shared library under the vectors, the silicon traces and the kernel: our own through its
// pins, and the same with seeded bugs.
#include "testbench/vectors/tests/commands.hpp"

namespace seg286::vectors {
namespace {

using nlohmann::json;
using testing::ContainsRegex;
using testing::HasSubstr;

// Runs a subcommand on the example core, or on an alteration of it.
test::ProcessResult on_core(const std::string& alteration, const std::string& subcommand,
                            const std::vector<std::string>& arguments) {
  std::vector<std::string> words = {
      "env",
      "SEG286_ALTERATION=" + alteration,
      test::build_path("seg286"),
      subcommand,
      "--core",
      test::build_path(alteration.empty() ? "examples/own_core.so" : "tests/altered_core.so")};
  words.insert(words.end(), arguments.begin(), arguments.end());
  return test::run_process(words);
}

TEST(OutsideCore, OursPassesTheVectorsOnEveryClockThroughItsPins) {
  const auto result = on_core("", "verify", {"--json", "--every", "13", sample().path()});
  EXPECT_EQ(result.status, 0) << result.err;
  const json report = json::parse(result.out);
  EXPECT_GT(report["tests"], 150);
  EXPECT_EQ(report["cycle"], report["tests"]);
}

TEST(OutsideCore, HasItsRegistersReadThroughThePins) {
  json tests = json::parse(test::read_file(sample() / "0F00.0.json"));
  for (json& one : tests) {
    one["final"]["regs"]["bp"] = 0xDEAD;
    one["final"]["system"]["ldtr"] = 0xBEEF;
  }
  const test::TempDir folder;
  EXPECT_THAT(on_core("", "verify", {folder.write("tests.json", tests.dump())}).out,
              testing::AllOf(HasSubstr("BP: model DEAD, yours"), HasSubstr("LDTR: model BEEF, yours")));
}

TEST(OutsideCore, ASeededBugIsCaughtAndExplained) {
  const auto result = on_core("no-accessed-bit", "verify", {sample() / "8E.MOO"});
  EXPECT_EQ(result.status, 1);
  EXPECT_THAT(result.out, ContainsRegex(R"(\[030...\]: model .[13579BDF], yours .[02468ACE])"));
  EXPECT_THAT(result.out, ContainsRegex("Ts MEMW 030... BHE +Ts MEMW 030... BHE *\n  > +[0-9]+  Tc"));
  EXPECT_THAT(result.out, ContainsRegex("repeat: seg286 verify --core .*altered_core.so'? --test"));
}

TEST(OutsideCore, IsHeldOnlyToWhatItClaims) {
  const std::vector<std::string> arguments = {"--json", sample() / "9A.MOO"};
  const json slow = json::parse(on_core("slow", "verify", arguments).out);
  EXPECT_EQ(slow["state"], kSampleCount);
  EXPECT_EQ(slow["anything_else"], kSampleCount);

  const auto result = on_core("emulator", "verify", arguments);
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(json::parse(result.out)["state"], kSampleCount);
  EXPECT_FALSE(json::parse(result.out).contains("cycle"));
  EXPECT_EQ(json::parse(on_core("real-mode", "verify", arguments).out)["left_out"], kSampleCount);
}

TEST(OutsideCore, ScoresOnSiliconAsOursDoesAndASeededBugDoesNot) {
  const char* chosen = std::getenv("SEG286_TRACES");
  const std::string folder = (chosen != nullptr ? chosen : test::source_path("../shared/silicon-286")) +
                             std::string("/v1_real_mode/");
  if (!std::filesystem::exists(folder))
    GTEST_SKIP() << "There are no silicon traces. Set SEG286_TRACES to a copy of SingleStepTests/80286.";
  std::vector<std::string> arguments = {"--json", "--every", "100"};
  for (const char* form : {"01", "74", "CD", "F7.6", "A5"}) arguments.push_back(folder + form + ".MOO.gz");
  const auto outside = on_core("", "verify", arguments);
  EXPECT_EQ(on_core("real-mode", "verify", arguments).status, 0);
  EXPECT_EQ(on_core("one-megabyte", "verify", arguments).status, 1);
  arguments.insert(arguments.begin(), "verify");
  EXPECT_EQ(outside.out, command(arguments).out);
}

TEST(OutsideCore, RunsTheKernelInAsManyClocksAsOurs) {
  const test::TempDir folder;
  const std::string program = test::build_path("testbench/vectors/grow");
  command({"run", "--wait-states", "1", "--counters", folder / "ours.json", program});
  const unsigned clocks = json::parse(test::read_file(folder / "ours.json"))["clocks"];
  const auto within = [&](unsigned limit) {
    return on_core("", "run", {"--wait-states", "1", "--max-clocks", std::to_string(limit), program});
  };
  const auto pins = within(clocks);
  EXPECT_EQ(pins.status, 7) << pins.err;
  EXPECT_EQ(pins.out, "grown\n");
  EXPECT_EQ(within(clocks - 2).status, 124);
  EXPECT_EQ(on_core("emulator", "run", {"--wait-states", "1", program}).out, pins.out);
  EXPECT_THAT(on_core("", "run", {"--check", program}).err, HasSubstr("shows only its pins"));
  EXPECT_THAT(on_core("real-mode", "run", {program}).err, HasSubstr("does not claim protected mode"));
}

TEST(OutsideCore, ALibraryThatWillNotDoIsNamedWithTheCause) {
  const std::string tests = sample() / "90.MOO";
  EXPECT_EQ(command({"verify", "--core", "gone.so", tests}).status, 127);
  const auto result = command({"verify", "--core", tests, tests});
  EXPECT_EQ(result.status, 126);
  EXPECT_THAT(result.err, HasSubstr("cannot be loaded as a shared library"));
  EXPECT_THAT(on_core("old", "verify", {tests}).err, HasSubstr("version 0 of seg286_core.h"));
  EXPECT_THAT(on_core("nothing", "verify", {tests}).err,
              HasSubstr("neither clock(), nor reset() and step()"));
}

}  // namespace
}  // namespace seg286::vectors
