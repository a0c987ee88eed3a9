// SPDX-License-Identifier: MIT
// The self-checking ROMs, on our core and on MAME.
#include <fmt/core.h>

#include "testbench/protection/differential/departures.hpp"
#include "testbench/vectors/checking_roms.hpp"
#include "testbench/vectors/tests/commands.hpp"

namespace seg286::vectors {
namespace {

using protection::Runner;
using testing::HasSubstr;

const std::map<std::string, Form>& forms() {
  static const std::map<std::string, Form> forms = harvest({3, 4, false});
  return forms;
}

// The cases of all forms, as one.
Form mixture() {
  Form all;
  for (const auto& [name, form] : forms()) {
    for (const protection::Case& item : form.cases) {
      if (item.expected.end == protection::Result::End::kCaught) all.cases.push_back(item);
    }
  }
  return all;
}

std::string output_of(Runner runner, const Form& form) {
  std::string output = "\n";
  for (const protection::Rom& rom : checking_roms("mix", form)) output += run_rom(runner, rom);
  return output;
}

TEST(Roms, PassOnOurCore) {
  const Form form = mixture();
  const std::string output = output_of(Runner::kCore, form);
  EXPECT_THAT(output, testing::Not(HasSubstr("FAIL")));
  EXPECT_THAT(output, testing::EndsWith(fmt::format("\nmix {} ok\nPASS\n", form.cases.size() - 1)));
}

TEST(Roms, NameEachCaseThatFailsAndGoOn) {
  Form form = forms().at("8E");
  protection::Arena& memory = form.cases.at(0).expected.arena;
  memory.set_byte(0x211, ~memory.byte(0x211));
  form.cases.at(1).expected.task ^= 8;
  form.cases.at(2).arena.set_word(protection::arena::kIdtRegister, 0);
  EXPECT_EQ(output_of(Runner::kCore, form),
            "\nmix 0 FAIL: wrong word at 30210h\nmix 1 FAIL: wrong exception, error code, task or MSW\n"
            "mix 2 FAIL: shutdown\nmix 3 ok\nFAIL\n");
}

TEST(Roms, AreWrittenByTheCommandAndRunOnTheBoard) {
  const test::TempDir folder;
  folder.write("CF-2.rom", "of an earlier run");
  ASSERT_EQ(command({"vectors", "--count", "2", "--roms", folder.path()}).status, 0);
  EXPECT_FALSE(std::filesystem::exists(folder / "CF-2.rom"));
  const auto result = command({"run", "--max-clocks", "1000000", "--rom", folder / "CF-1.rom"});
  EXPECT_EQ(result.out, "CF 0 ok\nCF 1 ok\nPASS\n");
  EXPECT_EQ(result.status, 0);
}

TEST(Roms, FailOnMameExactlyWhereItIsKnownToDepart) {
  if (!is_installed(Runner::kMame)) GTEST_SKIP() << "MAME is not installed.";
  Form form;
  std::vector<bool> passes;
  for (const protection::Case& item : mixture().cases) {
    const auto predicted = predict(item.arena, departures_of(Runner::kMame));
    if (!predicted) continue;
    form.cases.push_back(item);
    passes.push_back(differences(item.expected, *predicted, {}).empty());
  }
  ASSERT_THAT(passes, testing::IsSupersetOf({false, true}));
  const std::string output = output_of(Runner::kMame, form);
  for (std::size_t i = 0; i < passes.size(); ++i) {
    EXPECT_THAT(output, testing::ContainsRegex(
                            fmt::format("\nmix {} (.assumed. )?{}", i, passes[i] ? "ok" : "FAIL")));
  }
}

}  // namespace
}  // namespace seg286::vectors
