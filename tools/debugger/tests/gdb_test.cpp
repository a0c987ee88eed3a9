// SPDX-License-Identifier: MIT
// --gdb, with the real gdb at the other end.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tools/tests/workshop.hpp"

namespace seg286::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

class Gdb : public testing::Test {
 protected:
  void SetUp() override {
    if (!find_tool("gdb")) GTEST_SKIP() << "gdb is not installed";
  }

  // Starts the board, runs `script` when it listens on $port, and exits with the board's status.
  [[nodiscard]] ProcessResult beside_board(const std::string& options, const std::string& script) const {
    return shop_.shell(fmt::format(R"(
      : > said
      input=/dev/null; [[ -p keyboard ]] && input=keyboard && exec 7<>keyboard
      timeout 200 seg286 run --gdb 0 {} 2>>said >printed <"$input" & board=$!
      until port=$(grep -o '127.0.0.1:[0-9]*$' said); do kill -0 $board || exit 99; sleep 0.02; done
      port=${{port#*:}}
      {}
      wait $board)",
                                   options, script));
  }

  static std::string gdb(const std::vector<std::string>& commands) {
    std::string line =
        R"(gdb -q -nx -batch -ex 'set disassembly-flavor intel' -ex "target remote 127.0.0.1:$port")";
    for (const std::string& command : commands) line += " -ex '" + command + "'";
    return "timeout --foreground 200 " + line;
  }

  // Presses Ctrl-C in gdb once the shell's `condition` holds. What gdb has printed so far is in the file
  // `log`.
  static std::string interrupted_gdb(const std::vector<std::string>& commands, const std::string& condition) {
    return fmt::format(R"(
      {} >log 2>&1 & debugger=$!
      until {}; do kill -0 $debugger || break; sleep 0.02; done
      kill -INT $debugger; wait $debugger; cat log)",
                       gdb(commands), condition);
  }

  [[nodiscard]] ProcessResult debug(const std::string& options,
                                    const std::vector<std::string>& commands) const {
    return beside_board(options, gdb(commands) + " 2>&1");
  }

  Workshop shop_;
};

TEST_F(Gdb, RealMode) {
  shop_.make_rom(R"(
    mov ax, 0x1234
    mov ds, ax
    mov word [6], 0x5678
    mov bl, 1
    mov al, [6]
    add al, bl
    out 0xF4, al)");
  const ProcessResult run =
      debug("--rom a.rom",
            {"p/x $pc", "stepi", "x/2i $pc", "break *0xfe0f0005", "continue", "p/x $ds",
             "watch *(short*)0x10002346", "continue", "p/x $pc", "delete", "set {char}0x12340006 = 10",
             "set $bx = 7", "set $pc = $pc + 2", "rwatch *(char*)0x12340006", "continue",
             "monitor translate 0x1234:6", "set {char}0xf0000000 = 1", "monitor segments", "continue"});
  for (const char* expected :
       {"$1 = 0xf000fff0", "mov    ax,0x1234", "0xf0000003:\tmov    ds,ax", "$2 = 0x1234",
        "New value = 22136", "$3 = 0xf000000b", "Value = 10", "physical address 012346",
        "Cannot access memory at address 0xf0000000", "DS   1234  base 012340", "exited with code 021"}) {
    EXPECT_THAT(run.out, HasSubstr(expected));
  }
  EXPECT_EQ(run.status, 10 + 7);
}

TEST_F(Gdb, ProtectedMode) {
  const ProcessResult run = debug(
      "subject", {"watch *(short*)0x004f0006", "continue", "delete", "monitor ldt", "break add_to_tally",
                  "continue", "x/dh 0x004f0006", "x/dh 0x004f0e10", "set {short}&tally = 60", "delete",
                  "break leave_kernel", "continue", "monitor segments", "monitor gdt", "monitor idt",
                  "monitor counters", "delete", "continue"});
  for (const char* expected :
       {"0x003f0000 in _start ()", "New value = 7", " in main ()", " in add_to_tally(int) ()", "0x4f0006:\t7",
        "Cannot access memory at address 0x4f0e10", "protected mode, CPL 0", "call-gate dpl 3",
        "\nsegments.ES.loads "}) {
    EXPECT_THAT(run.out, HasSubstr(expected));
  }
  EXPECT_THAT(run.out, ContainsRegex("\n004f  base ...... limit 0257 data-rw dpl 3 accessed\n"));
  EXPECT_THAT(run.out, ContainsRegex("\n05  to 0008:.... (interrupt|trap)-gate dpl 3\n"));
  EXPECT_EQ(run.status, 62);
  EXPECT_EQ(shop_.read("printed"), "<hello>\n");
}

TEST_F(Gdb, StopsAtAFaultAndRetriesAfterAChange) {
  const ProcessResult run = debug("subject fault", {"continue", "x/i $pc", "set $es = 0x57", "set $es = 0x3f",
                                                    "continue", "info registers es", "continue"});
  EXPECT_THAT(run.out, ContainsRegex("SIGSEGV[^=]*=> [^\n]*<main\\+[0-9]+>:\tmov +WORD PTR es:"));
  EXPECT_THAT(run.out, HasSubstr("Could not write register"));
  EXPECT_THAT(run.out, ContainsRegex("SIGSEGV.*SIGSEGV.*\nes +0x3f"));
  EXPECT_THAT(run.out, HasSubstr("terminated with signal SIGSEGV"));
  EXPECT_EQ(run.status, 139);
}

TEST_F(Gdb, TellsASignalFromAnExitStatus) {
  EXPECT_THAT(debug("subject kill", {"continue"}).out, HasSubstr("terminated with signal SIGTERM"));
  EXPECT_THAT(debug("subject 139", {"continue"}).out, HasSubstr("exited with code 0213"));
  EXPECT_THAT(debug("--max-clocks 900000 subject spin", {"continue"}).out, HasSubstr("stopped at the limit"));
}

TEST_F(Gdb, UnwindsCodeThatHasNoDebuggingInformation) {
  shop_.make_rom(R"(
    mov sp, 0x1000
    call outer
    out 0xF4, al
    times 0x10 - ($ - $$) nop
  outer:
    push ax
    call 0xF000:inner
    call 0xF000:inner
    pop bx
    ret
    times 0x20 - ($ - $$) nop
  inner:
    pusha
    popa
    inc ax
    retf)");
  ProcessResult run = debug("--rom a.rom", {"tbreak *0xf0000021", "continue", "bt", "finish", "p/x $pc",
                                            "nexti", "p/x $pc", "continue"});
  EXPECT_THAT(run.out, ContainsRegex("#1  0xf0000016 [^#]*#2  0xf0000006 .*= 0xf0000016.*= 0xf000001b"));
  EXPECT_EQ(run.status, 2);

  run = debug("subject", {"break main", "continue", "break *leave_kernel", "continue", "bt", "kill"});
  EXPECT_THAT(run.out, ContainsRegex("#0  0x0008.... in leave_kernel .*#.  0x003f.... in main "));
}

TEST_F(Gdb, FollowsTheSourceAndShowsItsVariables) {
  const auto at = [&](const char* comment) { return std::to_string(Workshop::line_of(comment)); };
  for (const char* program : {"lines", "lines-large"}) {
    const ProcessResult run = debug(program, {"break lines.c:" + at("segment"),
                                              "continue",
                                              "next",
                                              "next",
                                              "p cells[2]",
                                              "p *near_pair",
                                              "p argv[0]",
                                              "step",
                                              "until " + at("summed"),
                                              "bt",
                                              "p sum",
                                              "p *cells@3",
                                              "up",
                                              "p pair.low",
                                              "down",
                                              "finish",
                                              "next",
                                              "set var pair.low = 20",
                                              "step",
                                              "continue"});
    for (const std::string& expected : std::vector<std::string>{
             "Breakpoint 1, main \\(argc=1, [^\n]*lines.c:" + at("segment"),
             "/\\* store \\*/\n[^\n]*/\\* call \\*/\n\\$1 = 7\n", "\\$2 = \\{low = 3, high = 100000\\}",
             "\\$3 = 0x[0-9a-f]+ \"" + std::string(program) + "\"",
             "add_up \\(cells=0x[0-9a-f]+0000, count=10\\) at [^\n]*lines.c:" + at("entered"),
             "#1 [^\n]* in main [^\n]*lines.c:" + at("call"), "\\$4 = 70007\n\\$5 = \\{0, 0, 7\\}",
             "\\$6 = 3\n", "Value returned is \\$7 = 70007\n[^\n]*/\\* write \\*/\n"}) {
      EXPECT_THAT(run.out, ContainsRegex(expected)) << program;
    }
    EXPECT_EQ(run.status, 20 + 7) << program;
  }
}

TEST_F(Gdb, StopsAHaltedProcessorWhichCanThenGoOn) {
  shop_.make_rom("mov al, 9\n hlt\n hlt\n out 0xF4, al");
  for (const std::string options : {"--rom a.rom", "--rom a.rom --pin-level"}) {
    const ProcessResult run = beside_board(
        options,
        interrupted_gdb({"continue", "p/x $pc", "set $pc = 0xf0000004", "continue"}, "grep -qs halted log"));
    EXPECT_THAT(run.out, ContainsRegex("SIGINT.*= 0xf0000003")) << options;
    EXPECT_EQ(run.status, 9) << options;
    std::filesystem::remove(shop_ / "log");
  }
  EXPECT_EQ(debug("--rom a.rom", {"detach"}).status, 125);
  EXPECT_THAT(shop_.read("said"), HasSubstr("halted with CS:IP at f000:0003"));
}

TEST_F(Gdb, StopsAGuestThatWaitsForInput) {
  shop_.make_rom(
      "out 0xE9, al\n mov dx, 0x3FD\n poll: in al, dx\n test al, 1\n jz poll\n mov dl, 0xF8\n in al, dx\n "
      "out 0xF4, al");
  shop_.shell("mkfifo keyboard");
  const ProcessResult run = beside_board(
      "--rom a.rom",
      interrupted_gdb({"continue", "x/i $pc", "set $ax = 1", "shell printf A > keyboard", "continue"},
                      "[[ -s printed ]]"));
  EXPECT_THAT(run.out, ContainsRegex("SIGINT.*in +al,dx.*Could not write register"));
  EXPECT_EQ(run.status, 'A');
}

TEST_F(Gdb, AttachesAgainAfterDisconnectAndAfterDetach) {
  const ProcessResult run = beside_board(
      "subject spin", gdb({"break add_to_tally", "continue", "monitor clock", "disconnect"}) +
                          " 2>&1 | grep -E '^[0-9]+$' > first\n" + gdb({"monitor clock", "detach"}) +
                          " > second 2>&1\n" + gdb({"break add_to_tally", "continue", "kill"}));
  EXPECT_THAT(shop_.read("first"), testing::MatchesRegex("[0-9]+\n"));
  EXPECT_THAT(shop_.read("second"), HasSubstr("\n" + shop_.read("first")));
  EXPECT_THAT(run.out, HasSubstr("Breakpoint 1, "));
  EXPECT_EQ(run.status, 137);
}

TEST_F(Gdb, LookingCostsNoClock) {
  shop_.seg286({"run", "--counters", "alone.json", "subject"});
  const ProcessResult run = debug("--check --gdb-from-reset --counters watched.json subject",
                                  {"stepi 30", "break main", "continue", "stepi 50", "awatch *(short*)&tally",
                                   "continue", "info registers", "detach"});
  EXPECT_THAT(run.out, HasSubstr("0xf000fff0"));
  EXPECT_THAT(run.out, HasSubstr("in add_to_tally"));
  EXPECT_EQ(run.status, kSubjectStatus);
  EXPECT_EQ(shop_.json("watched.json"), shop_.json("alone.json"));
}

// With wait states, each of these instructions ends long before its write does.
TEST_F(Gdb, SeesAWriteAsSoonAsItsInstructionEnds) {
  shop_.make_rom(R"(
    mov si, 0x11
    mov di, 0x21
    mov ax, 0x0102
    mov [si], ax
    mov [0x30], al
    movsw
    mov [0x40], ax
    mov al, [0x40]
    out 0xF4, al)");
  for (const char* options :
       {"--wait-states 0", "--wait-states 1", "--wait-states 7", "--wait-states 3 --pin-level"}) {
    const ProcessResult run =
        debug(std::string(options) + " --rom a.rom",
              {"stepi 5", "x/xh 0x11", "stepi", "x/xb 0x30", "stepi", "x/xh 0x21", "watch *(char*)0x41",
               "continue", "p/x $pc", "set {char}0x40 = 9", "continue"});
    for (const char* expected : {"0x11:\t0x0102", "0x30:\t0x02", "0x21:\t0x0102", "$1 = 0xf0000012"}) {
      EXPECT_THAT(run.out, HasSubstr(expected)) << options;
    }
    EXPECT_EQ(run.status, 9) << options;
  }
}

TEST_F(Gdb, InterruptsAndKillsARunningProgram) {
  const ProcessResult run = beside_board("subject spin", R"(
    gdb -q -nx -batch -ex "target remote 127.0.0.1:$port" -ex continue -ex kill 2>&1 & debugger=$!
    until [[ -s printed ]]; do kill -0 $debugger || break; sleep 0.02; done
    kill -INT $debugger)");
  EXPECT_THAT(run.out, HasSubstr("SIGINT"));
  EXPECT_EQ(run.status, 137);
}

TEST_F(Gdb, ListensOnLoopbackOnlyAndOutlastsStrangers) {
  const ProcessResult run = beside_board("subject", R"(
    awk -v port=$(printf %04X $port) '$2 ~ ":" port "$" && $4 == "0A" { sub(/:.*/, "", $2); print $2 }' /proc/net/tcp
    seg286 run --gdb $port subject 2>&1
    : <>/dev/tcp/127.0.0.1/$port
    (trap '' PIPE; printf 'POST / HTTP/1.0\r\n\r\n$k#6b') >/dev/tcp/127.0.0.1/$port
    printf '+$m0,' >/dev/tcp/127.0.0.1/$port)");
  EXPECT_THAT(run.out, testing::MatchesRegex(
                           "0100007F\nseg286: cannot listen on 127.0.0.1:[0-9]+: Address already in use\n"));
  EXPECT_THAT(shop_.read("said"), HasSubstr("gdb has gone"));
  EXPECT_EQ(run.status, kSubjectStatus);
}

TEST_F(Gdb, TheWaitForItCanBeEnded) {
  EXPECT_EQ(beside_board("subject", "kill -TERM $board").status, 128 + 15);
}

}  // namespace
}  // namespace seg286::test
