// SPDX-License-Identifier: MIT
// The way into the kernel and out: the call convention, faults, and programs that try to trip it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "testbench/kernel/run_guest.hpp"

namespace seg286::test {
namespace {

using testing::HasSubstr;

// Leaves the selector of a new segment of 4,096 bytes in DI.
constexpr const char* kNewSegment =
    "mov ax, 0x1328\nmov bx, 2\nmov cx, 4096\nxor si, si\ncall xenix\nmov di, bx\n";
constexpr const char* kFreeSegment = "mov ax, 0x1328\nmov bx, 4\nmov cx, 4096\n";

TEST(Traps, BothEntriesKeepTheConvention) {
  const std::string body = R"(
  %macro expect 2
          cmp %1, %2
          je %%same
          jmp wrong
  %%same:
  %endmacro
  %macro expect_flags 1
          pushf
          pop cx
          and cx, 0x7641
          expect cx, %1
  %endmacro
          mov bp, 0x1111
          mov si, 0x2222
          mov di, 0x3333
          mov dx, 0x4444
          mov bx, 0x1002
          stc
          std
          call xenix + 2        ; stkgrow
          expect_flags 0x0640
          expect ax, 0x1002
          expect bx, 0x4444
          expect dx, 0x4444
          mov ax, 0xff06        ; close, with AH ignored
          mov bx, 50
          cld
          call xenix
          expect_flags 0x0241
          expect ax, 9
          expect bx, 50
          expect dx, 0x4444
          mov ax, 20            ; getpid
          call xenix
          expect bx, 1
          expect dx, 1
          mov ax, 0x86          ; a list beyond the stack segment
          mov bx, 0xffff
          call xenix
          expect ax, 14
          push 1                ; a read into the text
          push cs
          push 0
          push 0
          mov bx, sp
          mov ax, 0x83
          call xenix
          expect ax, 14
          mov word [bx], 1      ; a write from the kernel's data
          mov word [bx + 4], 0x10
          mov ax, 0x84
          call xenix
          expect ax, 14
          expect bp, 0x1111
          expect si, 0x2222
          expect di, 0x3333)";
  for (const char* entry : {"gate", "int"}) EXPECT_EQ(run_assembly(body, entry).status, 0) << entry;
}

TEST(Traps, FaultsBecomeSignals) {
  const std::vector<std::pair<std::string, int>> faults = {
      {"div cx", 132},
      {"db 0x0f, 0xff", 132},
      {"int3", 133},
      {"push 0x100\npopf\nnop", 133},
      {"mov al, 0x7f\ninc al\ninto", 139},
      {"mov ax, 20\nbound ax, [0x100]", 139},
      {"mov ax, 20\nint 5\nbound ax, [es:0x100]", 139},
      {"mov ax, 20\nint 5\nbound si, [0x100]", 0},
      {"hlt", 139},
      {"cli", 139},
      {"out 0xf4, al", 139},
      {"int 0x21", 139},
      {"push 0x10\npop ds", 139},
      {"push 0x148\npop es", 139},
      {"push 0x4f\npop es", 139},
      {"mov sp, 1\npush ax", 139},
      {"mov [cs:0], al", 139},
      {"push 0x4002\npopf\niret", 139},
  };
  for (const auto& [code, status] : faults) EXPECT_EQ(run_assembly(code).status, status) << code;
}

TEST(Traps, TheGateGivesNoPrivilege) {
  // NT and TF are in force on entry, and the parameter word asks for IOPL 3.
  const std::string enter = "mov ax, 20\npush 0x7002\npush 0x4102\npopf\ncall 0x128:0\n";
  EXPECT_EQ(run_assembly(enter + "pushf\npop ax\ntest ah, 0x70\njnz wrong").status, 0);
}

TEST(Traps, AFreedSelectorNeverReturnsToRing3) {
  const std::string hold = std::string(kNewSegment) + "mov ds, di\nmov es, di\n" + kFreeSegment;
  EXPECT_EQ(run_assembly(hold + "call xenix\nmov ax, ds\nmov bx, es\nor ax, bx\njnz wrong").status, 0);
  const ProcessResult stack =
      run_assembly(std::string(kNewSegment) + "mov ss, di\nmov sp, 100\n" + kFreeSegment + "int 5");
  EXPECT_EQ(stack.status, 139) << stack.err;
}

TEST(Traps, NoCacheIsStaleAfterAMoveOrAShrink) {
  // The second segment stands in the way of the first.
  const std::string moved = std::string(kNewSegment) + "mov es, di\nmov byte [es:7], 42\n" + kNewSegment +
                            "mov di, es\nmov ax, 0x1328\nmov bx, 1\nmov cx, 4096\ncall xenix\n";
  EXPECT_EQ(
      run_assembly(moved + "inc byte [es:7]\nmov es, di\ncmp byte [es:7], 43\njne wrong\nmov al, [es:8191]")
          .status,
      0);
  EXPECT_EQ(
      run_assembly(moved + "mov ax, 0x1328\nmov bx, 1\nmov cx, -1\ndec si\ncall xenix\nmov al, [es:8191]")
          .status,
      139);
}

TEST(Traps, ACallAtTheEndOfTheTextKillsOnlyTheProgram) {
  EXPECT_EQ(Sandbox().run_file(xout::serialize(program_from("mov ax, 20\nint 5"))).status, 139);
}

TEST(Traps, RandomCodeNeverHarmsTheKernel) {
  const Sandbox sandbox;
  xout::File file = program_from("times 1024 nop");
  std::vector<std::uint8_t>& text = file.segments[0].bytes;
  std::mt19937 random(286);
  for (int round = 0; round < 20; ++round) {
    for (std::size_t at = 0x80; at < text.size(); ++at) text[at] = random();
    for (std::size_t at = 0x84; at < text.size() - 1; at += 2 + random() % 16)
      text[at] = 0xCD, text[at + 1] = 5;
    const ProcessResult result = sandbox.run_file(xout::serialize(file), {"--max-clocks", "400000"});
    EXPECT_GE(result.status, 0);
    EXPECT_THAT(result.err, testing::Not(testing::ContainsRegex("kernel failure|shut|check"))) << round;
  }
}

}  // namespace
}  // namespace seg286::test
