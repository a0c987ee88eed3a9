// SPDX-License-Identifier: MIT
// The files that `seg286 vectors` writes, and `seg286 verify` on them.
#include <set>

#include "testbench/vectors/tests/commands.hpp"

namespace seg286::vectors {
namespace {

using nlohmann::json;
using testing::HasSubstr;

json tests_of(const std::string& form) { return json::parse(test::read_file(sample() / (form + ".json"))); }

TEST(Vectors, AllPassInBothFormats) {
  const auto result = command({"verify", "--json", sample().path()});
  ASSERT_EQ(result.status, 0) << result.err;
  const json report = json::parse(result.out);
  EXPECT_EQ(report["cycle"], report["tests"]);
  for (const std::string form :
       {"07", "63", "8E", "9A", "C5", "CA", "CD", "CF", "EA", "FF.3", "0F00.3", "0F01.0", "0F02"}) {
    for (const char* ending : {".json", ".MOO"})
      EXPECT_EQ(report["files"][form + ending]["cycle"], kSampleCount) << form;
  }
}

TEST(Vectors, DependOnTheSeedAlone) {
  const auto file = [](const char* seed) {
    const test::TempDir folder;
    EXPECT_EQ(command({"vectors", "--count", "2", "--seed", seed, folder / "new/folder"}).status, 0);
    EXPECT_EQ(command({"verify", folder / "new/folder/8E.json.gz"}).status, 0);
    return test::read_file(folder / "new/folder/8E.MOO.gz");
  };
  const std::string first = file("7");
  EXPECT_EQ(file("7"), first);
  EXPECT_NE(file("8"), first);
}

TEST(Vectors, SayWhatTheyRestOnAndWhichExceptionTheyTake) {
  std::set<std::string> hashes;
  std::set<unsigned> exceptions;
  for (const json& one : tests_of("8E")) {
    EXPECT_TRUE(hashes.insert(one["hash"]).second);
    const json& provenance = one["provenance"];
    EXPECT_EQ(provenance["source"], "model");
    EXPECT_EQ(provenance["cycle_evidence"] == "assumption", !provenance["assumptions"].empty());
    if (!one.contains("exception")) continue;
    EXPECT_EQ(provenance["cycle_evidence"], "assumption");
    exceptions.insert(one["exception"]["number"].get<unsigned>());
    const json pushed_flags = {one["exception"]["flag_address"],
                               one["initial"]["regs"]["flags"].get<unsigned>() & 0xFFU};
    EXPECT_THAT(one["final"]["ram"], testing::Contains(pushed_flags));
  }
  EXPECT_THAT(exceptions, testing::Contains(13));

  const json report = json::parse(command({"verify", "--json", "--no-assumptions", sample() / "8E.MOO"}).out);
  EXPECT_GT(report["left_out"], 0);
  EXPECT_EQ(report["left_out"].get<unsigned>() + report["tests"].get<unsigned>(), kSampleCount);
}

TEST(Vectors, AWrongCacheOrASingleLostClockFailsThem) {
  json good;
  for (const json& one : tests_of("C4")) {
    if (!one.contains("exception") && one["final"]["descriptors"].value("/es/access"_json_pointer, 0) >= 0x80)
      good = one;
  }
  const test::TempDir folder;
  const auto verify = [&](const json& one) {
    return command({"verify", folder.write("C4.json", json::array({one}).dump(1))});
  };
  ASSERT_EQ(verify(good).status, 0);

  json wrong = good;
  wrong["final"]["descriptors"]["es"]["base"] = 0xABCDEF;
  EXPECT_THAT(verify(wrong).out, HasSubstr("ES base: model ABCDEF, ours"));
  wrong = good;
  wrong["final"]["system"]["tr"] = 0x1230;
  EXPECT_THAT(verify(wrong).out, HasSubstr("TR: model 1230, ours 0020"));
  wrong = good;
  wrong["cycles"].erase(wrong["cycles"].size() - 2);
  EXPECT_EQ(verify(wrong).status, 1);
}

TEST(Vectors, NeedOneFolderThatCanBeWritten) {
  const test::TempDir folder;
  EXPECT_THAT(command({"vectors"}).err, HasSubstr("name one folder"));
  const auto result = command({"vectors", folder.write("file", "") + "/below"});
  EXPECT_EQ(result.status, 125);
  EXPECT_THAT(result.err, HasSubstr("cannot create"));
}

}  // namespace
}  // namespace seg286::vectors
