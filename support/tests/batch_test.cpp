// SPDX-License-Identifier: MIT
// Parallel runs, shards, merging and JUnit output.
#include "support/batch/batch.hpp"

#include <gmock/gmock.h>

#include <csignal>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"

namespace seg286::batch {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Plan squares(size_t count) {
  Plan plan{"squares", "seed 1", {}, [](size_t index) {
              return Outcome{index == 3 ? "three\nis odd" : "", std::to_string(index * index)};
            }};
  for (size_t index = 0; index < count; ++index) plan.names.push_back("case " + std::to_string(index));
  return plan;
}

void save(const Plan& plan, unsigned shard, unsigned shards, const std::string& folder) {
  Settings settings;
  settings.shard = shard;
  settings.shards = shards;
  settings.save_folder = folder;
  run(settings, plan);
}

std::vector<Result> merge(const std::string& folder, const std::string& junit = "") {
  Settings settings;
  settings.merge_folder = folder;
  settings.junit_file = junit;
  return run(settings, {"squares", "", {}, {}});
}

TEST(Batch, ResultsComeInPlanOrderOnAnyNumberOfJobs) {
  for (const unsigned jobs : {1, 3, 20}) {
    Settings settings;
    settings.jobs = jobs;
    const auto results = run(settings, squares(10));
    ASSERT_EQ(results.size(), 10);
    for (size_t i = 0; i < results.size(); ++i) EXPECT_EQ(results[i].outcome.data, std::to_string(i * i));
    EXPECT_EQ(results[3].outcome.failure, "three\nis odd");
  }
}

TEST(Batch, DataLargerThanAPipeArrivesWhole) {
  const std::string large(1 << 20, 'x');
  const auto results = run({}, {"large", "", {"a", "b"}, [&](size_t) { return Outcome{"", large}; }});
  EXPECT_TRUE(results.at(1).outcome.data == large);
}

TEST(Batch, ACaseThatThrowsOrDiesSparesTheOthers) {
  const auto results = run({}, {"mixed", "", {"throws", "dies", "exits", "passes"}, [](size_t index) {
                                  if (index == 0) throw std::runtime_error("bad input");
                                  if (index == 1) std::raise(SIGKILL);
                                  if (index == 2) std::_Exit(0);
                                  return Outcome{"", "fine"};
                                }});
  EXPECT_EQ(results.at(0).outcome.failure, "bad input");
  EXPECT_THAT(results.at(1).outcome.failure, HasSubstr("died"));
  EXPECT_THAT(results.at(2).outcome.failure, HasSubstr("ended early"));
  for (const auto& result : results) EXPECT_EQ(result.aborted, result.name != "passes");
}

TEST(Batch, ShardsMergeToTheUnshardedResult) {
  for (const unsigned shards : {1, 3, 12}) {
    const test::TempDir dir;
    Settings whole;
    whole.junit_file = dir / "whole.xml";
    run(whole, squares(10));
    for (unsigned shard = 1; shard <= shards; ++shard) save(squares(10), shard, shards, dir / "out");
    EXPECT_EQ(merge(dir / "out", dir / "merged.xml").at(9).outcome.data, "81");
    EXPECT_EQ(test::read_file(dir / "merged.xml"), test::read_file(dir / "whole.xml"));
  }
}

TEST(Batch, MergeRefusesMissingForeignAndDamagedShards) {
  const test::TempDir dir;
  const auto merging = [&] { merge(dir / "out"); };
  save(squares(10), 1, 2, dir / "out");
  EXPECT_THAT(merging, ThrowsMessage<std::runtime_error>(HasSubstr("lacks shard 2/2")));
  save(squares(11), 2, 2, dir / "out");
  EXPECT_THAT(merging, ThrowsMessage<std::runtime_error>(HasSubstr("different inputs")));
  dir.write("out/shard-2-of-2.json", "{\"format\": 1, \"ru");
  EXPECT_THAT(merging, ThrowsMessage<std::runtime_error>(HasSubstr("shard-2-of-2.json is damaged")));
}

TEST(Batch, MergeRefusesShardsOfInputsThatHaveChanged) {
  const test::TempDir dir;
  const auto merging = [&] { merge(dir / "out"); };
  Plan plan = squares(4);
  plan.inputs = {dir.write("input", "one")};
  for (const unsigned shard : {1, 2}) save(plan, shard, 2, dir / "out");
  EXPECT_NO_THROW(merging());
  dir.write("input", "two");
  EXPECT_THAT(merging, ThrowsMessage<std::runtime_error>(HasSubstr("shard-1-of-2.json was saved")));
  save(plan, 1, 2, dir / "out");
  EXPECT_THAT(merging, ThrowsMessage<std::runtime_error>(HasSubstr("shard-2-of-2.json was saved")));
  std::filesystem::remove(dir / "input");
  EXPECT_THAT(merging, ThrowsMessage<std::runtime_error>(HasSubstr("contents differ")));
  dir.write("input", "two");
  save(plan, 2, 2, dir / "out");
  std::filesystem::remove(dir / "input");
  EXPECT_NO_THROW(merging());
}

TEST(Batch, MergeRefusesMixedBuildsAndWarnsOfShardsThatNameNone) {
  const test::TempDir dir;
  const auto rename_in = [&](const std::string& file, const std::string& from, const std::string& to) {
    std::string text = test::read_file(dir / file);
    dir.write(file, text.replace(text.find(from), from.size(), to));
  };
  for (const unsigned shard : {1, 2}) save(squares(4), shard, 2, dir / "out");
  rename_in("out/shard-2-of-2.json", R"("build": ")", R"("build": "other)");
  const auto merging = [&] { merge(dir / "out"); };
  EXPECT_THAT(merging, ThrowsMessage<std::runtime_error>(HasSubstr("different builds")));
  rename_in("out/shard-2-of-2.json", R"("origin")", R"("unknown")");
  EXPECT_THAT(merging, ThrowsMessage<std::runtime_error>(HasSubstr("different builds")));
  rename_in("out/shard-1-of-2.json", R"("origin")", R"("unknown")");
  testing::internal::CaptureStderr();
  EXPECT_EQ(merge(dir / "out").size(), 4);
  EXPECT_THAT(testing::internal::GetCapturedStderr(), HasSubstr("warning: the shards in"));
}

TEST(Batch, AShardRemovesItsEarlierResultsBeforeItStarts) {
  const test::TempDir dir;
  save(squares(1), 1, 1, dir / "out");
  save({"squares",
        "",
        {"a"},
        [&](size_t) { return Outcome{"", std::filesystem::is_empty(dir / "out") ? "gone" : "there"}; }},
       1, 1, dir / "out");
  EXPECT_EQ(merge(dir / "out").at(0).outcome.data, "gone");
}

TEST(Batch, JunitKeepsAnyTextAsText) {
  const test::TempDir dir;
  Settings settings;
  settings.junit_file = dir / "out.xml";
  run(settings, {"a&b", "", {"<\"\xC3\xA9\xFF\x01>"}, [](size_t) { return Outcome{"]]></failure>", ""}; }});
  const auto parsed =
      test::run_process({"python3", "-c",
                         "import sys, xml.etree.ElementTree as tree\n"
                         "case = tree.parse(sys.argv[1]).find('testsuite/testcase')\n"
                         "print(ascii([case.get('classname'), case.get('name'), case[0].text]))",
                         settings.junit_file});
  EXPECT_EQ(parsed.out, "['a&b', '<\"\\xe9\\ufffd?>', ']]></failure>']\n") << parsed.err;
}

}  // namespace
}  // namespace seg286::batch
