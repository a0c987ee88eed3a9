// SPDX-License-Identifier: MIT
// What only assembly can see: a handler's frame, the timer's interrupts and the 80287's state.
#include <gmock/gmock.h>

#include "testbench/kernel/run_guest.hpp"

namespace seg286::test {
namespace {

constexpr const char* kHelpers = R"(
  %macro same 2
          cmp %1, %2
          je %%same
          jmp wrong
  %%same:
  %endmacro
  %macro catch 2
          mov ax, 48
          mov bx, %1
          mov cx, %2
          call xenix
  %endmacro
)";

ProcessResult run_with_helpers(const std::string& body, const std::string& entry = "gate") {
  return run_assembly(kHelpers + body, entry);
}

TEST(Handlers, GetTheFrameOfXenixAndMayChangeIt) {
  const std::string body = R"(
          catch 4, handler
          mov [0x10], sp
          mov ax, 0xa0
          mov bx, 0xb0
          mov cx, 0xc0
          mov dx, 0xd0
          mov si, 0x51
          mov di, 0xd1
          mov bp, 0xb9
          push cs
          pop es
          push 0x4603
          popf
  fault:  db 0x0f, 0xff
          same ax, 0x1234
          same bp, 0xb9
          same sp, [0x10]
          jmp over
  frame:  dw 8, 0x3f, 0x0603, 4, 0x47, 0xd1, 0x51, 0xb9, 0, 0xb0, 0xd0, 0xc0, 0xa0, 0x3f, 6, fault, 0x3f, 0x4603
  handler:
          same dx, 0xd0
          mov bp, sp
          lea ax, [bp + 42]
          same ax, [0x10]
          same ax, [bp + 36]
          same word [bp + 38], 0x47
          mov si, bp
          mov di, frame
          mov cx, 18
          cld
          repe cmpsw
          jne wrong
          mov word [bp + 24], 0x1234
          add word [bp + 30], 2
          iret
  over:)";
  for (const char* entry : {"gate", "int"}) {
    const ProcessResult result = run_with_helpers(body, entry);
    EXPECT_EQ(result.status, 0) << entry;
    EXPECT_EQ(result.err, "");
  }
}

TEST(Handlers, CannotGainPrivilegeByTheirFrame) {
  const auto status_after = [](const std::string& change) {
    return run_with_helpers(
               "catch 5, handler\nint3\npushf\npop ax\nand ah, 0x72\nsame ah, 2\nmov ax, es\n"
               "test al, 4\njnz over\nsame ax, 0\njmp over\nhandler: mov bp, sp\nmov word " +
               change + "\niret\nover:")
        .status;
  };
  EXPECT_EQ(status_after("[bp + 34], 0x7000"), 0);
  EXPECT_EQ(status_after("[bp + 26], 0x10"), 0);
  for (const char* change : {"[bp + 32], 0x08", "[bp + 32], 0x3c", "[bp + 32], 0x47", "[bp + 30], 0xffff",
                             "[bp + 38], 0x10", "[bp + 38], 0x44", "[bp + 38], 0x3f"}) {
    EXPECT_EQ(status_after(change), 139) << change;
  }
}

TEST(Handlers, WithNoRoomForTheFrameAProgramGoesOnUnlessItFaulted) {
  EXPECT_EQ(
      run_with_helpers("catch 15, wrong\nmov sp, 20\nmov ax, 37\nmov bx, 2\nmov cx, 15\ncall xenix").status,
      0);
  EXPECT_EQ(run_with_helpers("catch 4, wrong\nmov sp, 20\ndb 0x0f, 0xff").status, 132);
}

// How many the processor has taken when the program has spun for a few ticks after `body`.
int interrupts_after(const std::string& body) {
  const Sandbox sandbox;
  const std::string counters = sandbox.outside() / "counters.json";
  const std::string spin = "\nxor cx, cx\nloop $\nmov ax, 1\nxor bx, bx\ncall xenix";
  EXPECT_EQ(sandbox.run_file(xout::serialize(program_from(body + spin)), {"--counters", counters}).status, 0);
  const std::string text = read_file(counters);
  return std::stoi(text.substr(text.find(':', text.find("\"interrupts\"")) + 1));
}

TEST(Timer, LeavesALoneProgramAlone) {
  const int undisturbed = interrupts_after("mov ax, 20\ncall xenix");
  EXPECT_EQ(interrupts_after("mov ax, 27\nmov bx, 9\ncall xenix"), undisturbed);
  EXPECT_GE(interrupts_after("mov ax, 2\ncall xenix"), undisturbed + 2);
}

TEST(Timer, StrayInterruptsDoNoHarm) {
  const std::string program =
      xout::serialize(program_from("xor cx, cx\nloop $\nmov ax, 1\nmov bx, 7\ncall xenix"));
  EXPECT_EQ(Sandbox()
                .run_file(program, {"--nmi", "300000", "--intr", "400000:0x40", "--intr", "500000:0x20"})
                .status,
            7);
}

TEST(FloatingPoint, InterruptsBecomeInstructions) {
  const ProcessResult result = run_with_helpers(R"(
          mov word [0x10], 6
  load:   db 0xcd, 0xf7, 0x06, 0x10, 0          ; fild word [0x10]
  times_: db 0xcd, 0xf8, 0xde, 0x0e, 0x10, 0    ; fimul word [es:0x10]
  store:  db 0xcd, 0xfa, 0x07, 0x1e, 0x10, 0    ; fistp word [ss:0x10]
  finish: int 0xf9
          same word [0x10], 36
          same word [cs:load], 0xdf9b
          same word [cs:times_ + 1], 0xde26
          same word [cs:store + 1], 0xdf36
          same word [cs:finish], 0x909b
          fnstcw [0x10]
          same word [0x10], 0x1332)");
  EXPECT_EQ(result.status, 0) << result.err;
}

TEST(FloatingPoint, AnErrorIsSigfpeWithItsStatusWord) {
  const std::string divide = "fld1\nfldz\nfdivp\nwait\n";
  EXPECT_EQ(run_with_helpers(divide).status, 136);
  const ProcessResult caught = run_with_helpers("catch 8, handler\n" + divide +
                                                "jmp wrong\nhandler: int 0xfb\nand al, 0x84\nsame al, 0x84");
  EXPECT_EQ(caught.status, 0) << caught.err;
  // The error waits while the kernel serves a call.
  EXPECT_EQ(run_with_helpers("fld1\nfldz\nfdivp\nmov ax, 20\ncall xenix\nwait").status, 136);
  EXPECT_EQ(
      run_with_helpers("fld1\nmov ax, ds\nlsl bx, ax\nfstp tword [bx - 3]\nmov ax, 20\ncall xenix\nwait")
          .status,
      139);
}

TEST(FloatingPoint, EachProcessHasItsOwnState) {
  // Both add up their own step on the chip's stack, through several turns.
  const ProcessResult result = run_with_helpers(R"(
          fld1
          mov ax, 2
          call xenix
          mov si, bx
          add bx, 2
          mov [0x10], bx
          mov cx, 4000
  again:  fiadd word [0x10]
          loop again
          fistp word [0x12]
          wait
          imul ax, [0x10], 4000
          inc ax
          same ax, [0x12]
          test si, si
          jz over
          mov ax, 7
          call xenix
          same bx, 0
  over:)");
  EXPECT_EQ(result.status, 0) << result.err;
}

TEST(FloatingPoint, IsNamedWhereThereIsNoCoprocessor) {
  const Sandbox sandbox;
  const std::string config = sandbox.outside().write("bare.toml", "coprocessor = false\n");
  for (const char* code : {"int 0xf1", "db 0xd9, 0xe8"}) {
    const ProcessResult result = sandbox.run_file(xout::serialize(program_from(code)), {"--config", config});
    EXPECT_EQ(result.status, 136);
    EXPECT_THAT(result.err, testing::HasSubstr("floating point"));
  }
}

}  // namespace
}  // namespace seg286::test
