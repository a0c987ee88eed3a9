// SPDX-License-Identifier: MIT
// `seg286 run --rom` as a user sees it: devices, files, exit statuses, and the ways in which a run is cut
// off.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "sc_models/tests/roms.hpp"

namespace seg286::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

constexpr const char* kEndless = "again: mov al, 'x'\n out 0xE9, al\n jmp again";

TEST(Command, PrintsAndExitsThroughThePorts) {
  const RomCommand command(rom_of(R"(
      mov al, 'a'
      out 0xE9, al
      mov ax, 'xb'
      out 0xE8, ax
      mov dx, 0x3F8
      mov al, 'c'
      out dx, al
      mov al, 200
      out 0xF4, al
      out 0xE9, al)"));
  const ProcessResult result = command.run({});
  EXPECT_EQ(result.out, "abc");
  EXPECT_EQ(result.err, "");
  EXPECT_EQ(result.status, 200);
}

TEST(Command, EchoesSerialInputInTheSameClocksHoweverItArrives) {
  const RomCommand command(rom_of(R"(
      mov dx, 0x3FB     ; the divisor is no character
      mov al, 0x80
      out dx, al
      mov dl, 0xF8
      out dx, al
      mov dl, 0xFB
      mov al, 3
      out dx, al
next: mov dl, 0xFD
      in al, dx
      test al, 1
      jz next
      mov dl, 0xF8
      in al, dx
      out dx, al
      sub al, '.'
      jnz next
      out 0xF4, al)"));
  EXPECT_EQ(command.run({"--counters", "file.json"}, "abc.d").out, "abc.");
  EXPECT_EQ(command.shell("(printf a; sleep 0.2; printf bc.) | $RUN --counters pipe.json").out, "abc.");
  EXPECT_EQ(command.read("file.json"), command.read("pipe.json"));
}

TEST(Command, LoadsAndDumpsPhysicalMemory) {
  const RomCommand command(rom_of(R"(
      inc word [0x501]
      mov byte [cs:0], 0   ; the ROM ignores it
      out 0xF4, al)"));
  command.write("in@put+.bin", "\xFF\x01");
  const ProcessResult result =
      command.run({"--load", "in@put+.bin@0x501", "--load", "in@put+.bin@0xEFFFFE", "--dump", "low@02400+4",
                   "--dump", "high@15728638+0x2", "--dump", "rom@0xF0000+1", "--dump", "top@0xFF0000+65536"});
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(command.read("low"), std::string("\0\0\2\0", 4));
  EXPECT_EQ(command.read("high"), "\xFF\x01");
  EXPECT_EQ(command.read("rom"), "\xFF");
  EXPECT_EQ(command.read("top"), command.read("a.rom"));
}

TEST(Command, StopsExactlyAtTheClockLimitAndWritesItsFiles) {
  const RomCommand command(rom_of("mov byte [7], 9\n jmp $"));
  for (const int limit : {0, 1, 70001}) {
    const ProcessResult result =
        command.run({"--max-clocks", std::to_string(limit), "--counters", "c.json", "--dump", "d@7+1"});
    EXPECT_EQ(result.status, 124);
    EXPECT_THAT(result.err, HasSubstr("limit"));
    EXPECT_EQ(json::parse(command.read("c.json"))["clocks"], limit);
  }
  EXPECT_EQ(command.read("d"), "\x09");
}

TEST(Command, AHaltEndsARunThatHasNoLimit) {
  const RomCommand command(rom_of("hlt"));
  const ProcessResult result = command.run({});
  EXPECT_EQ(result.status, 125);
  EXPECT_THAT(result.err, HasSubstr("halted"));
  EXPECT_EQ(command.run({"--max-clocks", "1000"}).status, 124);
}

TEST(Command, AShutdownNamesTheFaultThatLedToIt) {
  for (const auto& [instruction, words] : std::vector<std::pair<std::string, std::string>>{
           {"mov byte [es:bx], 2", "selector 0x002b in ES, offset 0x0100 is past the limit 0x00ff"},
           {"mov ax, [es:bx-1]", "offset 0x00ff starts a word that crosses the limit 0x00ff"},
           {"mov [cs:bx], al", "in CS, offset 0x0100 is in a code segment"},
           {"mov ds, bx", "error code 0x0100: the selector of GDT slot 32"},
           {"int 0x21", "interrupt 0x21"},
           {"div cl", "divide error (vector 0)"},
           {"add word [es:bx], 7", ": add word ptr es:[bx], 0x07\n"},
       }) {
    const ProcessResult result = RomCommand(rings_rom("FATAL=" + instruction)).run({});
    EXPECT_EQ(result.status, 125);
    EXPECT_THAT(result.err, testing::AllOf(HasSubstr("CPU shutdown"), HasSubstr(words)));
  }
}

TEST(Command, NamesTheAccessThatEndsTheOverrunExample) {
  const ProcessResult result =
      run_process({build_path("seg286"), "run", "--check", build_path("examples/overrun")});
  EXPECT_EQ(result.status, 139);
  const int offset = std::stoi(result.out.substr(result.out.find("break at ") + 9), nullptr, 16);
  EXPECT_THAT(result.err,
              HasSubstr(fmt::format("selector 0x0047 in DS, offset {:#06x} is past the limit {:#06x}", offset,
                                    offset - 1)));
  EXPECT_THAT(result.err, testing::ContainsRegex("instruction 003f:.... in main.0x[0-9a-f]+: mov byte ptr"));
}

TEST(Command, NamesTheCauseOfBadInputAndTouchesNoFile) {
  struct Case {
    std::vector<std::string> options;
    int status;
    const char* cause;
  };
  const RomCommand command(rom_of("out 0xF4, al"));
  command.write("short", "abc");
  command.write("old.json", "kept");
  for (Case bad : std::vector<Case>{
           {{"--rom", "missing"}, 127, "missing: No such file"},
           {{"--rom", "short"}, 126, "this file has 3"},
           {{"--rom", "."}, 126, "Is a directory"},
           {{"--rom", "/dev/zero"}, 126, "longer than"},
           {{"--load", "missing@0"}, 127, "missing: No such file"},
           {{"--load", "short"}, 125, "FILE@ADDR"},
           {{"--load", "short@0xEFFFF"}, 125, "which is ROM"},
           {{"--load", "short@0x1000000"}, 125, "0x1000000"},
           {{"--dump", "d@0"}, 125, "FILE@ADDR+LENGTH"},
           {{"--dump", "d@0xFFFFFF+2"}, 125, "past the 16 MiB"},
           {{"--dump", "no/d@0+1"}, 125, "cannot write no/d"},
           {{"--waves", "no/w.fst"}, 125, "cannot write no/w.fst"},
           {{"--counters", "c.txt"}, 125, ".json or .csv"},
           {{"--wait-states", "-1"}, 125, "--wait-states"},
           {{"--max-clocks", "1e6"}, 125, "--max-clocks"},
           {{"--config", "missing.toml"}, 125, "missing.toml"},
           {{"--config", "at-8MHz"}, 125, "at-6mhz, at-8mhz, "},
           {{"--env", "NAME"}, 125, "NAME=VALUE"},
           {{"--waves-at", "call:nonsense"}, 125, "nonsense"},
           {{"--waves-window", "9:1"}, 125, "ends before"},
           {{"--waves-window", "1:9"}, 125, "needs --waves"},
           {{"program"}, 125, "takes no program"},
       }) {
    bad.options.insert(bad.options.begin(), {"--counters", "old.json"});
    const ProcessResult result = command.run(bad.options);
    EXPECT_EQ(result.status, bad.status) << bad.cause;
    EXPECT_THAT(result.err, HasSubstr(bad.cause));
    EXPECT_EQ(result.out, "");
    EXPECT_EQ(command.read("old.json"), "kept") << bad.cause;
  }
}

TEST(Command, TakesAddressesAsTracesPrintThem) {
  const RomCommand command(rom_of("mov byte [0xD038], 7\n mov byte [8], 8\n out 0xF4, al"));
  const ProcessResult result = command.run({"--dump", "hex@00d038+000a", "--dump", "octal@000010+1"});
  EXPECT_EQ(command.read("hex"), '\7' + std::string(9, '\0'));
  EXPECT_EQ(command.read("octal"), "\x08");
  EXPECT_THAT(result.err, testing::MatchesRegex("[^\n]*000010 is octal[^\n]*0x000008[^\n]*0x000010\n"));
}

TEST(Command, RefusesFilesThatCollideByAnyName) {
  const RomCommand command(rom_of("out 0xE9, al\n out 0xF4, al"));
  const std::string rom = command.read("a.rom");
  ASSERT_EQ(
      command.shell("echo '# kept' > old; ln old hard; ln -s old soft; ln -s new dangling; ln -s . here")
          .status,
      0);
  for (const char* options :
       {"--counters new --trace bus=new", "--report new --waves ./new", "--counters dangling --dump new@0+1",
        "--dump new@0+1 --dump here/new@1+1", "--trace bus=hard --report old", "--waves soft --counters old",
        "--config old --counters hard", "--load old@0 --trace bus=soft", "--dump a.rom@0+1",
        "--trace bus=a.rom.sym", "--counters old >> old", "--waves old < hard"}) {
    const ProcessResult result = command.shell(std::string("$RUN ") + options);
    EXPECT_EQ(result.status, 125) << options;
    EXPECT_THAT(result.err, testing::ContainsRegex("both write|overwrit")) << options;
    EXPECT_EQ(result.out, "");
    EXPECT_EQ(command.read("old"), "# kept\n") << options;
    EXPECT_FALSE(std::filesystem::exists(command / "new")) << options;
  }
  EXPECT_EQ(command.read("a.rom"), rom);

  for (const char* options : {"--counters /dev/null --report /dev/null", "--load old@0 --dump soft@0+4",
                              "--trace bus=old --trace instructions=hard"}) {
    EXPECT_EQ(command.shell(std::string("$RUN ") + options).status, 0) << options;
  }
  EXPECT_THAT(command.read("old"), testing::AllOf(HasSubstr("fetch"), HasSubstr("out 0xf4, al")));
  EXPECT_EQ(command.shell("$RUN --counters /dev/stdout > both").status, 0);
  EXPECT_THAT(command.read("both"), testing::StartsWith(std::string("\0{", 2)));
}

TEST(Command, WritesTheSameCountersAsJsonAndCsv) {
  const RomCommand command(rings_rom());
  ASSERT_EQ(command.run({"--counters", "c.json"}).status, kRingsStatus);
  const ProcessResult result = command.run({"--counters", "c.CSV", "--stats"});
  const json counters = json::parse(command.read("c.json"));
  const std::string csv = command.read("c.CSV");
  EXPECT_EQ(counters["faults"], json({{"13", 1}}));
  EXPECT_EQ(counters["system_calls"]["getpid"]["calls"], 2);
  EXPECT_THAT(csv, testing::StartsWith("counter,value\nclocks," + counters["clocks"].dump() + "\n"));
  EXPECT_THAT(csv,
              HasSubstr("\nrings.3.instructions," + counters["rings"]["3"]["instructions"].dump() + "\n"));
  EXPECT_THAT(result.err, HasSubstr("brkctl x 1"));
}

// Runs `script`, which cuts off an endless run, and looks at what is left.
void expect_orderly_end(const std::string& script, int status, const char* message) {
  const RomCommand command(rom_of(kEndless));
  const ProcessResult result =
      command.shell("RUN+=' --counters c.json --waves w.vcd --waves-window :99'\n" + script);
  EXPECT_EQ(result.status, status);
  EXPECT_THAT(result.err, HasSubstr(message));
  EXPECT_GT(json::parse(command.read("c.json"))["clocks"], 0);
  EXPECT_THAT(command.read("w.vcd"), HasSubstr("\n#12375\n"));
}

TEST(Command, CtrlCLeavesItsFiles) {
  expect_orderly_end("$RUN > out & until [ -s out ]; do sleep 0.01; done; kill -INT $!; wait $!", 130,
                     "interrupted");
}

TEST(Command, AClosedPipeLeavesItsFiles) {
  expect_orderly_end("$RUN | head -c 1; exit ${PIPESTATUS[0]}", 141, "standard output was closed");
}

TEST(Command, AFullDiskLeavesItsFiles) {
  expect_orderly_end("$RUN > /dev/full", 125, "standard output: No space left");
}

TEST(Command, AFileThatCannotBeWrittenFailsTheRun) {
  const RomCommand command(rom_of("out 0xF4, al"));
  for (const char* option : {"--counters", "--waves"}) {
    const ProcessResult result = command.run({option, "/dev/full", "--dump", "d@0+3"});
    EXPECT_EQ(result.status, 125);
    EXPECT_THAT(result.err, HasSubstr("/dev/full: No space left"));
    EXPECT_EQ(command.read("d").size(), 3U);
  }
}

TEST(Command, AClosedStandardOutputDoesNotLeakIntoAFile) {
  const RomCommand command(rom_of(kEndless));
  EXPECT_EQ(command.shell("$RUN --max-clocks 200000 --counters c.json >&-").status, 125);
  EXPECT_TRUE(json::accept(command.read("c.json")));
}

TEST(Command, WavesThatRunOutOfRoomEndTheRunInTime) {
  if (!find_tool("fst2vcd")) GTEST_SKIP() << "gtkwave is not installed";
  const RomCommand command(rom_of("again: inc ax\n add [0], ax\n jmp again"));
  const ProcessResult result = command.shell(
      "(ulimit -f 1500; $RUN --waves w.fst; echo status $?); fst2vcd w.fst | grep -m1 '^#125$'");
  EXPECT_THAT(result.err, HasSubstr("limit on a file's size"));
  EXPECT_EQ(result.out, "status 125\n#125\n");
}

TEST(Command, ShowsProgressOnATerminal) {
  if (!find_tool("script")) GTEST_SKIP() << "script, of util-linux, is not installed";
  const ProcessResult result = RomCommand(rom_of("jmp $")).shell(R"sh(
      script -qfc "echo \$\$ > pid; exec $RUN" log > /dev/null &
      for _ in $(seq 600); do grep -qs million log && break; sleep 0.1; done
      kill "$(cat pid)"; wait; cat log)sh");
  EXPECT_THAT(result.out, HasSubstr("million clocks"));
  EXPECT_THAT(result.out, HasSubstr("\r\033[K\rseg286: terminated"));
}

}  // namespace
}  // namespace seg286::test
