// SPDX-License-Identifier: MIT
// Makes a test of each RULE in manual/, and keeps docs/appendix/manual-rules.md in step with them.
#include <gmock/gmock.h>

#include <set>
#include <sstream>

#include "support/testing/files.hpp"
#include "testbench/scoreboard/tests/checked_run.hpp"

namespace seg286::test {
namespace {

struct ManualRule {
  std::string name;
  std::vector<std::string> models;
  std::vector<std::string> personalities;
  std::map<std::string, std::uint32_t> limits;
};

std::string between(const std::string& line, char open, char close) {
  const std::size_t start = line.find(open) + 1;
  return line.substr(start, line.find(close, start) - start);
}

ManualRule parse_rule(const std::string& line) {
  ManualRule rule{between(line, '(', ','), {}, {}, {}};
  std::istringstream words(between(line, '"', '"'));
  for (std::string word; words >> word;) {
    if (const std::size_t sign = word.find('='); sign != std::string::npos) {
      rule.limits[word.substr(0, sign)] = std::stoul(word.substr(sign + 1));
    } else {
      (word == "small" || word == "middle" || word == "large" ? rule.models : rule.personalities)
          .push_back(word);
    }
  }
  return rule;
}

std::vector<ManualRule> manual_rules() {
  std::vector<ManualRule> rules;
  for (const std::string page : {"brkctl", "sbrk", "utek", "moss", "sco"}) {
    std::istringstream source(read_file(source_path("testbench/scoreboard/manual/" + page + ".cpp")));
    for (std::string text; std::getline(source, text, '{');) {
      const std::size_t start = text.find("\nRULE(");
      if (start != std::string::npos) rules.push_back(parse_rule(text.substr(start)));
    }
  }
  return rules;
}

class Manual : public testing::TestWithParam<ManualRule> {};

TEST_P(Manual, Holds) {
  const ManualRule& rule = GetParam();
  ASSERT_FALSE(rule.models.empty() || rule.personalities.empty());
  for (const std::string& model : rule.models) {
    for (const std::string& personality : rule.personalities) {
      RunSettings settings = guest_settings("manual_" + model, rule.name);
      settings.kernel.personality = personality;
      settings.kernel.limits = rule.limits;
      const CheckedRun run = run_checked(settings);
      SCOPED_TRACE(model + " model, " + personality + ": " + run.result.message);
      EXPECT_EQ(run.result.status, 0);
      EXPECT_THAT(run.output, testing::EndsWith("passed\n"));
      EXPECT_GT(run.tally.memory_calls, 0U);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, Manual, testing::ValuesIn(manual_rules()),
                         [](const auto& test) { return test.param.name; });

// The tests are in the last column of the page's tables.
TEST(ManualRulesPage, NamesEveryTestAndNoOther) {
  std::set<std::string> named;
  std::istringstream page(read_file(source_path("docs/appendix/manual-rules.md")));
  for (std::string line; std::getline(page, line);) {
    if (line.rfind("| ", 0) != 0 || line == "| Rule | Test |") continue;
    std::istringstream cell(line.substr(line.rfind(" | ")));
    EXPECT_THAT(cell.str(), testing::HasSubstr("`")) << "no test in: " << line;
    for (std::string name; std::getline(cell, name, '`') && std::getline(cell, name, '`');)
      named.insert(name);
  }
  std::set<std::string> existing;
  for (const ManualRule& rule : manual_rules()) existing.insert(rule.name);
  EXPECT_THAT(named, testing::ContainerEq(existing));
}

}  // namespace
}  // namespace seg286::test
