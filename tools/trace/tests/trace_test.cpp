// SPDX-License-Identifier: MIT
// --trace and --explain. The traces are held against the RTL's counters.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <map>
#include <nlohmann/json.hpp>

#include "tools/inspect/code_map.hpp"
#include "tools/inspect/text.hpp"
#include "tools/tests/workshop.hpp"

namespace seg286::test {
namespace {

using Sums = std::map<std::string, std::uint64_t>;
using testing::ContainsRegex;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr auto kSmallRom = R"(
  mov ax, 0x1234
  mov ds, ax
  mov [1], ax
  mov word [cs:0], 0
  xor cx, cx
  mov es, cx
  mov word [es:0], divided
  mov [es:2], cs
  div cl
divided:
  out 0xF4, al
)";

TEST(Trace, CallsAddUpToTheCounters) {
  const Workshop shop;
  shop.seg286({"run", "--trace", "syscalls=t.jsonl", "--counters", "c.json", "subject"});
  std::map<std::string, Sums> sums;
  for (const auto& call : shop.json_lines("t.jsonl")) {
    Sums& sum = sums[call["name"]];
    ++sum["calls"];
    sum["clocks"] += call["clocks"].get<std::uint64_t>();
    sum["descriptor_loads"] += call["descriptor_loads"].get<std::uint64_t>();
    std::uint64_t in_functions = 0;
    for (const auto& function : call["functions"]) in_functions += function["clocks"].get<std::uint64_t>();
    EXPECT_EQ(in_functions, call["clocks"]) << call["name"];
  }
  const nlohmann::json counted = shop.json("c.json")["system_calls"];
  EXPECT_EQ(sums.size(), counted.size());
  EXPECT_EQ(sums["exit"]["calls"], 2);
  for (const auto& [name, sum] : sums) {
    for (const auto& [key, value] : sum) EXPECT_EQ(counted[name][key], value) << name << " " << key;
  }
}

TEST(Trace, LoadsCyclesAndInstructionsAddUpToTheCounters) {
  const Workshop shop;
  std::filesystem::copy_file(source_path("sc_models/bench/roms/rings.asm"), shop / "rings.asm");
  shop.shell(
      "nasm rings.asm -o a.rom\n"
      "seg286 run --rom a.rom --wait-states 2 --trace segments,bus,instructions=t.jsonl --counters c.json");
  Sums sums;
  std::uint64_t next_clock = 0;
  for (const auto& record : shop.json_lines("t.jsonl")) {
    const std::string kind = record["kind"];
    ++sums[kind];
    if (kind == "load") {
      ++sums[record["register"]];
      sums[record["register"].get<std::string>() + " clocks"] += record["clocks"].get<std::uint64_t>();
    } else if (kind == "bus") {
      ++sums[record["cycle"]];
      sums["waits"] += record["wait_states"].get<std::uint64_t>();
    } else if (kind == "instruction") {
      sums["retired"] += record["retired"].get<bool>() ? 1 : 0;
      EXPECT_TRUE(next_clock == 0 || record["clock"] == next_clock) << record;
      next_clock = record["clock"].get<std::uint64_t>() + record["clocks"].get<std::uint64_t>();
    }
  }
  const nlohmann::json counters = shop.json("c.json");
  for (const std::string name : {"ES", "CS", "SS", "DS", "TR"}) {
    EXPECT_GT(sums[name], 0) << name;
    EXPECT_EQ(counters["segments"][name]["loads"], sums[name]) << name;
    EXPECT_EQ(counters["segments"][name]["clocks"], sums[name + " clocks"]) << name;
  }
  EXPECT_EQ(counters["faults"]["13"], sums["fault"]);
  EXPECT_EQ(counters["instructions"], sums["retired"]);
  EXPECT_EQ(counters["wait_clocks"], sums["waits"]);
  EXPECT_EQ(counters["bus_cycles"]["fetch"], sums["fetch"]);
  EXPECT_EQ(counters["bus_cycles"]["memory_read"], sums["read"]);
  EXPECT_EQ(counters["bus_cycles"]["memory_write"], sums["write"]);
}

TEST(Trace, SpellsCallsAndTheirDescriptors) {
  const Workshop shop;
  const std::string text = shop.seg286({"run", "--trace", "syscalls", "subject"}, "a\tb").err;
  for (const char* expected :
       {"brkctl(BR_NEWSEG, 600, 0x0000) = 004f:0000\n", "brkctl(BR_ARGSEG, 3000, 0x004f) = 004f:0258\n",
        "brkctl(BR_NEWSEG, 100000, 0x0000) = -1 EINVAL\n", "004f LDT[9] moved: ", "0057 LDT[10] freed: ",
        R"(read(0, "a\tb", 8) = 3)", R"(open("no \"such\"\nfile", 0, )", ") = -1 ENOENT\n",
        R"(write(1, "<hello>\n", 8) = 8)", "fork() = 3\n", "exit(3) = ?\n"}) {
    EXPECT_THAT(text, HasSubstr(expected));
  }
  EXPECT_THAT(text, ContainsRegex("004f LDT.9. new: empty -> base [0-9a-f]{6} limit 0257 data-rw dpl 3"));
}

TEST(Trace, ReadsTheArgumentListsOfLargeModelPrograms) {
  const Workshop shop;
  const std::string text = shop.seg286({"run", "--trace", "syscalls", "subject-large"}, "xy").err;
  EXPECT_THAT(text, HasSubstr("brkctl(BR_ARGSEG, 3000, 004f:0000) = 004f:0258\n"));
  EXPECT_THAT(text, HasSubstr(R"(read(0, "xy", 8) = 2)"));
  EXPECT_THAT(text, HasSubstr(R"(write(1, "<hello>\n", 8) = 8)"));
}

TEST(Trace, NamesTheRefusedAccessAndTheFunction) {
  const Workshop shop;
  EXPECT_EQ(shop.seg286({"run", "--trace", "segments=t.txt", "subject", "fault"}).status, 139);
  EXPECT_THAT(
      shop.read("t.txt"),
      ContainsRegex(" 2    3 003f:.... fault ES   004f +- +- +...... 0e0f  f3 +-  main\\+0x[0-9a-f]+  "
                    "; #GP vector 13 error 0000 offset 0e10\n"));
}

TEST(Trace, NamesTheFunctionsOfTheProgramAndOfTheKernel) {
  const Workshop shop;
  shop.seg286({"run", "--trace", "instructions=t.txt", "subject"});
  const std::string text = shop.read("t.txt");
  EXPECT_THAT(text, HasSubstr(" <add_to_tally>"));
  EXPECT_THAT(text, HasSubstr(" leave_kernel+0x"));
}

TEST(Trace, AndTheFaultsMessageNameTheLine) {
  const Workshop shop;
  const auto at = [](const char* comment) {
    return fmt::format(" at lines.c:{}", Workshop::line_of(comment));
  };
  const ProcessResult run =
      shop.seg286({"run", "--trace", "syscalls,segments=t", "--trace", "segments=t.jsonl", "lines", "crash"});
  EXPECT_THAT(run.err, ContainsRegex("in add_up\\+0x[0-9a-f]+" + at("load") + ": "));
  const std::string text = shop.read("t");
  EXPECT_THAT(text, HasSubstr("= 004f:0000  ;" + at("segment") + "\n"));
  EXPECT_THAT(text, ContainsRegex("load  ES   004f[^\n]*  ;" + at("store") + "\n"));
  EXPECT_THAT(text, HasSubstr("offset 0014" + at("load") + "\n"));
  const std::vector<nlohmann::json> records = shop.json_lines("t.jsonl");
  const auto fault =
      std::find_if(records.begin(), records.end(), [](const auto& one) { return one["kind"] == "fault"; });
  ASSERT_NE(fault, records.end());
  EXPECT_EQ((*fault)["line"], Workshop::line_of("load"));
  EXPECT_TRUE(std::filesystem::equivalent((*fault)["file"].get<std::string>(),
                                          source_path("tools/tests/guest/lines.c")));
  const std::string window =
      fmt::format("{}:{}", (*fault)["clock"].get<int>() - 50, (*fault)["clock"].get<int>());
  EXPECT_THAT(shop.seg286({"run", "--trace", "instructions", "--trace-window", window, "lines", "crash"}).err,
              ContainsRegex("not completed[^\n]*" + at("load") + "\n"));
}

TEST(Trace, ShortensTheNamesOfTemplates) {
  EXPECT_EQ(inspect::short_name("_ZN1a1fILt7ELt0EEEjl"), "a::f<7, 0>");
  EXPECT_EQ(inspect::short_name("_ZN1a1gEl"), "a::g");
  EXPECT_EQ(inspect::short_name("_Znwj"), "operator new");
}

TEST(Trace, KeepsItsColumns) {
  const Workshop shop;
  shop.make_rom(kSmallRom);
  shop.seg286(
      {"run", "--rom", "a.rom", "--trace", "instructions=i", "--trace", "bus=b", "--trace", "segments=s"});
  const std::vector<std::string> instructions = lines_of(shop.read("i"));
  EXPECT_EQ(instructions.at(0),
            "#    clock  pid ring cs:ip     clocks  bytes          symbol                       instruction");
  EXPECT_EQ(instructions.at(3).substr(10),
            "    0    0 f000:0003      2  8ed8           -                            mov ds, ax             "
            "          ; ds=1234");
  EXPECT_THAT(instructions.at(10), ContainsRegex("div cl +; not completed sp=fffa"));
  EXPECT_THAT(shop.read("b"), testing::StartsWith("#    clock cycle    address data waits ring flags\n"));
  EXPECT_THAT(shop.read("b"), HasSubstr(" write    012341    34     0    0 -\n"));
  EXPECT_THAT(shop.read("b"), HasSubstr(" write    012342    12     0    0 -\n"));
  EXPECT_THAT(
      shop.read("s"),
      HasSubstr(" f000:0003 set   DS   1234     -         -          012340 ffff  93          -  -\n"));
  EXPECT_THAT(shop.read("s"), HasSubstr("; #DE vector 0\n"));
}

TEST(Trace, AWindowIsAPartOfTheWhole) {
  const Workshop shop;
  shop.make_rom(kSmallRom);
  shop.seg286({"run", "--rom", "a.rom", "--trace", "bus,instructions,segments=all.jsonl"});
  const std::vector<nlohmann::json> all = shop.json_lines("all.jsonl");
  const int first = all.at(12)["clock"], last = all.at(30)["clock"];
  shop.seg286({"run", "--rom", "a.rom", "--trace", "bus=part.jsonl", "--trace",
               "instructions,segments=./part.jsonl", "--trace-window", fmt::format("{}:{}", first, last)});
  std::vector<nlohmann::json> expected;
  std::copy_if(all.begin(), all.end(), std::back_inserter(expected),
               [&](const auto& record) { return record["clock"] >= first && record["clock"] <= last; });
  EXPECT_GT(expected.size(), 10);
  EXPECT_EQ(shop.json_lines("part.jsonl"), expected);
}

// Python's reader stands in for a spreadsheet.
TEST(Trace, CsvSaysWhatJsonSays) {
  if (!find_tool("python3")) GTEST_SKIP() << "python3 is not installed";
  const Workshop shop;
  shop.write("read.py",
             "import csv, json\nprint(json.dumps(list(csv.DictReader(open('t.csv', encoding='utf-8')))))");
  const auto compare = [&](const std::string& kinds, const std::string& options) {
    const ProcessResult run = shop.shell(fmt::format(
        "seg286 run --trace {0}=t.csv --trace {0}=t.jsonl {1} subject fault >/dev/null; python3 read.py",
        kinds, options));
    const nlohmann::json rows = nlohmann::json::parse(run.out);
    std::vector<nlohmann::json> records = shop.json_lines("t.jsonl");
    ASSERT_EQ(rows.size(), records.size());
    ASSERT_GT(rows.size(), 10);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (const nlohmann::json refused = records[i]["refused"]; refused.is_object())
        records[i].update(refused);
      records[i].erase("refused");
      for (const auto& [key, value] : records[i].items()) {
        const std::string field = rows[i].at(key);
        if (value.is_string()) {
          EXPECT_EQ(field, (field.rfind("'-1 E", 0) == 0 ? "'" : "") + value.get<std::string>());
        } else {
          EXPECT_EQ(field.empty() ? nlohmann::json() : nlohmann::json::parse(field), value) << key;
        }
      }
    }
  };
  compare("syscalls,segments", "");
  compare("bus", "--max-clocks 100");
  compare("instructions", "--max-clocks 200");
}

TEST(Trace, WarnsOfAnEndingThatMisleads) {
  const Workshop shop;
  shop.make_rom(kSmallRom);
  for (const std::string name : {"t.json", "t.TSV", "t.csv.gz", "t.vcd"}) {
    EXPECT_THAT(shop.seg286({"run", "--rom", "a.rom", "--trace", "bus=" + name}).err,
                ContainsRegex("warning.*plain text"));
    EXPECT_THAT(shop.read(name), testing::StartsWith("#    clock"));
  }
  for (const std::string name : {"t", "t.txt", "t.log", "t.CSV", "t.jsonl"}) {
    EXPECT_EQ(shop.seg286({"run", "--rom", "a.rom", "--trace", "bus=" + name}).err, "");
  }
  EXPECT_THAT(shop.seg286({"run", "--rom", "a.rom", "--profile", "p.json"}).err,
              HasSubstr("callgrind's format"));
}

TEST(Trace, NamesTheCauseOfAFailure) {
  const Workshop shop;
  const std::string program = shop.read("subject");
  const std::vector<std::pair<std::vector<std::string>, std::string>> mistakes{
      {{"--trace", "calls"}, "'calls' is not a trace; there are syscalls"},
      {{"--trace", "bus="}, "names no file"},
      {{"--trace", "bus=nowhere/t"}, "nowhere/t"},
      {{"--trace", "bus=./subject"}, "would be overwritten"},
      {{"--trace", "bus=/dev/full"}, "No space left"},
      {{"--report", "subject"}, "would be overwritten"},
      {{"--profile", "subject"}, "would be overwritten"},
      {{"--report", "r.pdf"}, "must end in .html"},
      {{"--trace-window", "1:2"}, "needs --trace"},
      {{"--trace", "bus", "--trace-window", "2:1"}, "ends before it begins"}};
  for (auto [arguments, cause] : mistakes) {
    arguments.insert(arguments.begin(), "run");
    arguments.emplace_back("subject");
    const ProcessResult result = shop.seg286(arguments);
    EXPECT_EQ(result.status, 125) << cause;
    EXPECT_THAT(result.err, HasSubstr(cause));
  }
  EXPECT_EQ(shop.read("subject"), program);
}

// Each row of the explanation's two tables must be a cycle of the bus trace.
TEST(Explain, ShowsTheCyclesThatWriteAndLoadTheDescriptor) {
  for (const char* wait_states : {"0", "5"}) {
    const Workshop shop;
    const ProcessResult run = shop.seg286({"run", "--explain", "--wait-states", wait_states, "--trace",
                                           "syscalls=c.jsonl", "--trace", "bus=b.txt", "subject"});
    EXPECT_EQ(run.status, kSubjectStatus);
    EXPECT_THAT(run.err, HasSubstr("    brkctl(BR_NEWSEG, 600, 0x0000) = 004f:0000\n"));
    EXPECT_THAT(run.err, ContainsRegex("003f:....  main\\+0x[0-9a-f]+  (mov es|les)"));
    const nlohmann::json call = shop.json_lines("c.jsonl").at(0);
    const std::uint32_t descriptor = call["descriptors"][0]["address"];

    std::vector<std::string> kinds;
    for (const std::string& line : lines_of(shop.read("b.txt"))) {
      std::uint64_t clock = 0;
      std::uint32_t address = 0;
      std::string kind, data;
      if (!(std::istringstream(line) >> clock >> kind >> std::hex >> address >> data)) continue;
      if (clock < call["clock"] || address - descriptor >= 8 || kinds.size() == 8) continue;
      const bool by_kernel = line.back() == '-';
      if (by_kernel && kind == "read") continue;
      kinds.push_back(kind);
      EXPECT_THAT(run.err, HasSubstr(fmt::format("{}  {}{:06x}   {:>4}", inspect::grouped(clock),
                                                 by_kernel ? "" : fmt::format("{:7}", kind), address, data)));
    }
    EXPECT_THAT(kinds, ElementsAre("write", "write", "write", "write", "read", "read", "read", "write"));
  }
}

TEST(Explain, TheThreeMeasuresOfALoadAreThoseOfTheTraces) {
  const Workshop shop;
  const ProcessResult run =
      shop.shell("seg286 run --explain --trace segments=s.jsonl subject 2>&1 >/dev/null | tr '\\n' ' '");
  const std::vector<nlohmann::json> loads = shop.json_lines("s.jsonl");
  const auto load = std::find_if(loads.begin(), loads.end(),
                                 [](const auto& one) { return one["selector"] == 0x4F && one["ring"] == 3; });
  ASSERT_NE(load, loads.end());
  const int clock = (*load)["clock"];
  shop.seg286({"run", "--trace", "instructions=i.jsonl", "--trace-window",
               fmt::format("{}:{}", clock - 100, clock - 1), "subject"});
  std::vector<int> said;  // Elapsed, waiting, execution; before, load, after.
  std::istringstream words(run.out.substr(run.out.find("The instruction had")));
  for (std::string word; said.size() < 6 && words >> word;) {
    if (std::isdigit(word[0]) != 0) said.push_back(std::stoi(word));
  }
  EXPECT_EQ(shop.json_lines("i.jsonl").back()["clocks"], said.at(0));
  EXPECT_EQ((*load)["clocks"], said.at(4));
  EXPECT_EQ(said.at(0), said.at(1) + said.at(2));
  EXPECT_EQ(said.at(2), said.at(3) + said.at(4) + said.at(5));
}

TEST(Explain, SaysSoWhenThereIsNothingToTell) {
  const Workshop shop;
  shop.make_rom(kSmallRom);
  EXPECT_THAT(shop.seg286({"run", "--explain", "--rom", "a.rom"}).err, HasSubstr("No memory call"));
}

}  // namespace
}  // namespace seg286::test
