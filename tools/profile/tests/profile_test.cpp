// SPDX-License-Identifier: MIT
// --profile, held against the RTL's counters and read by callgrind_annotate.
#include <gmock/gmock.h>

#include <array>
#include <map>
#include <nlohmann/json.hpp>
#include <sstream>
#include <utility>

#include "tools/tests/workshop.hpp"

namespace seg286::test {
namespace {

using Costs = std::array<std::uint64_t, 5>;

// By function: its own costs, and the counts and clocks of the calls that each other one made of it.
struct CallgrindFile {
  explicit CallgrindFile(const std::string& text) {
    std::string function, callee;
    std::uint64_t count = 0;
    for (const std::string& line : lines_of(text)) {
      if (line.rfind("fn=", 0) == 0) function = name_in(line);
      if (line.rfind("cfn=", 0) == 0) callee = name_in(line);
      if (line.rfind("calls=", 0) == 0) count = std::stoull(line.substr(6));
      if (line.rfind("0x", 0) != 0) continue;
      std::istringstream fields(line.substr(line.find(' ', line.find(' ') + 1)));
      Costs costs{};
      for (std::uint64_t& cost : costs) fields >> cost;
      if (count != 0) {
        calls[function + " > " + callee] += std::exchange(count, 0);
        call_clocks[function + " > " + callee] += costs[0];
        continue;
      }
      for (std::size_t i = 0; i < costs.size(); ++i) total[i] += costs[i];
      own_clocks[function] += costs[0];
    }
  }

  std::string name_in(const std::string& line) {
    const std::size_t open = line.find('('), close = line.find(')');
    return names.try_emplace(line.substr(open, close - open), line.substr(std::min(close + 2, line.size())))
        .first->second;
  }

  Costs total{};
  std::map<std::string, std::uint64_t> own_clocks, calls, call_clocks;
  std::map<std::string, std::string> names;
};

TEST(Profile, AddsUpToTheCountersHoweverTheRunEnds) {
  const Workshop shop;
  for (const char* options : {"subject", "--wait-states 2 subject fault", "--max-clocks 5000 subject",
                              "--max-clocks 5001 subject"}) {
    shop.shell(std::string("seg286 run --profile p --counters c.json ") + options);
    const nlohmann::json counters = shop.json("c.json");
    std::uint64_t cycles = 0;
    for (const auto& count : counters["bus_cycles"]) cycles += count.get<std::uint64_t>();
    EXPECT_EQ(CallgrindFile(shop.read("p")).total,
              (Costs{counters["clocks"], counters["instructions"], cycles, counters["descriptor_loads"],
                     counters["descriptor_load_clocks"]}))
        << options;
  }
}

// With no symbols, a function is what a call leads to. These leave in every way but the usual one.
TEST(Profile, FindsFunctionsAndCallersWithoutSymbols) {
  const Workshop shop;
  shop.make_rom(R"(
  %define at(offset) times offset - ($ - $$) nop
    mov word [0x80], handler
    mov [0x82], cs
    mov cx, 3
    call recurse
    call escape
  escaped:
    call leaf
    call reserve
    call leaf
    out 0xF4, al
  at(0x100)
  recurse:
    dec cx
    jz .end
    call recurse
  .end:
    ret
  at(0x200)
  escape:
    mov bp, sp
    int 0x20
  at(0x300)
  handler:
    lea sp, [bp+2]
    jmp escaped
  at(0x400)
  leaf:
    ret
  at(0x500)
  reserve:
    pop bx
    sub sp, 20
    jmp bx)");
  shop.seg286({"run", "--rom", "a.rom", "--profile", "p"});
  CallgrindFile profile(shop.read("p"));
  const std::string top = "(segment f000) > f000:0";
  using testing::Pair;
  EXPECT_THAT(profile.calls,
              testing::ElementsAre(Pair(top + "100", 1), Pair(top + "200", 1), Pair(top + "400", 2),
                                   Pair(top + "500", 1), Pair("f000:0100 > f000:0100", 2),
                                   Pair("f000:0200 > f000:0300", 1)));
  EXPECT_EQ(profile.call_clocks[top + "100"], profile.own_clocks["f000:0100"]);
  EXPECT_EQ(profile.call_clocks[top + "200"],
            profile.own_clocks["f000:0200"] + profile.own_clocks["f000:0300"]);
  EXPECT_EQ(profile.call_clocks[top + "400"], profile.own_clocks["f000:0400"]);
  EXPECT_LT(profile.call_clocks[top + "500"], 30);
}

TEST(Profile, CallgrindAnnotateReadsIt) {
  if (!find_tool("callgrind_annotate")) GTEST_SKIP() << "valgrind is not installed";
  const Workshop shop;
  const ProcessResult run = shop.shell(
      "seg286 run --profile p subject >/dev/null; callgrind_annotate --tree=caller --threshold=100 p");
  EXPECT_EQ(run.err, "");
  EXPECT_THAT(run.out, testing::ContainsRegex(
                           "< \\(subject\\):main \\(1x\\)[^\n]*\n[^\n]*\\*  \\(subject\\):add_to_tally"));

  // At -O0 each store through a far pointer loads ES.
  const ProcessResult lines = shop.shell(
      "seg286 run --profile p lines >/dev/null; callgrind_annotate --show=Loads --show-percs=no "
      "--threshold=100 p");
  EXPECT_EQ(lines.err, "");
  EXPECT_THAT(lines.out, testing::ContainsRegex("\n +1 +cells\\[2\\] = 7;"));
  EXPECT_THAT(lines.out, testing::ContainsRegex("/\\* call \\*/\n[^\n]*=> [^\n]*lines.c:add_up \\(1x\\)"));
}

}  // namespace
}  // namespace seg286::test
