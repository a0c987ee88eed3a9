// SPDX-License-Identifier: MIT
// Running code against the clock counts of Intel's Programmer's Reference Manual. Each form runs three times
// back to back behind a long multiply, which lets the queues fill. An instruction costs the clocks from its
// first micro-instruction to the next one's. Where `silicon` is given, the traces overrule the manual, and
// docs/reference/accuracy.md lists the difference.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "testbench/core/real_machine.hpp"

namespace seg286::test {
namespace {

struct Form {
  std::string source;  // `%` stands for a memory operand, and `@` for each of a family's mnemonics.
  unsigned intel;
  unsigned silicon = 0;

  [[nodiscard]] unsigned clocks() const { return silicon != 0 ? silicon : intel; }
};

std::string replaced(std::string text, char mark, const std::string& with) {
  const std::size_t at = text.find(mark);
  return at == std::string::npos ? text : text.replace(at, 1, with);
}

// The costs of the last `count` instructions of `body`, before the HLT.
std::vector<unsigned> costs(const std::string& setup, const std::string& body, std::size_t count) {
  RealMachine machine(setup + "|imul ax,ax,1|" + body);
  // With these words, POP SS changes nothing, no divisor is 0 and CX is within bounds.
  for (unsigned offset = 0; offset < 0x20; offset += 2) {
    machine.bench.write_word(RealMachine::kData + offset, 0x4040);
    machine.bench.write_word(RealMachine::kStack + RealMachine::kStackTop + offset, 0x4000);
  }
  machine.run();
  const auto& retired = machine.retired;
  std::vector<unsigned> clocks;
  for (std::size_t i = retired.size() - 1 - count; i + 1 < retired.size(); ++i) {
    clocks.push_back(retired[i + 1].first_clock - retired[i].first_clock);
  }
  return clocks;
}

// The prefetch queue runs dry behind long instructions that are quick, so the cost is that of the first two.
void expect_back_to_back(const std::string& source, unsigned clocks, const std::string& setup = "") {
  const std::vector<unsigned> measured =
      costs("mov cx,0x4040|" + setup, fmt::format("{0}|{0}|{0}", source), 3);
  EXPECT_EQ(measured[0], clocks) << source;
  EXPECT_EQ(measured[1], clocks) << source;
}

// Each memory form also costs one more with base, index and displacement.
void expect_forms(const std::vector<Form>& forms, const std::vector<std::string>& family = {""}) {
  for (const std::string& mnemonic : family) {
    for (const Form& form : forms) {
      const std::string source = replaced(form.source, '@', mnemonic);
      expect_back_to_back(replaced(source, '%', "[bx+2]"), form.clocks());
      if (source.find('%') != std::string::npos) {
        expect_back_to_back(replaced(source, '%', "[bx+si+2]"), form.clocks() + 1);
      }
    }
  }
}

TEST(Timing, Moves) {
  expect_forms({{"mov dx,cx", 2},  {"db 0x8B,0xD1", 2}, {"mov dx,1", 2},     {"db 0xC6,0xC2,1", 2},
                {"mov dx,%", 5},   {"mov %,dl", 3},     {"mov word %,1", 3}, {"mov ax,[2]", 5},
                {"mov [2],ax", 3}, {"mov es,cx", 2},    {"mov es,%", 5},     {"mov dx,es", 2},
                {"mov %,es", 3},   {"les dx,%", 7},     {"lds dx,%", 7},     {"lea dx,%", 3},
                {"xchg dx,cx", 3}, {"xchg ax,dx", 3},   {"xchg dx,%", 5},    {"xlatb", 5},
                {"cbw", 2},        {"cwd", 2},          {"in al,2", 5},      {"in ax,dx", 5},
                {"out 2,ax", 3},   {"out dx,al", 3},    {"nop", 3},          {"wait", 3, 7}});
}

TEST(Timing, Stack) {
  expect_forms({{"push dx", 3},
                {"push es", 3},
                {"push 1", 3},
                {"push 0x1234", 3},
                {"pushf", 3},
                {"push word %", 5, 7},
                {"pop dx", 5},
                {"pop es", 5},
                {"popf", 5, 6},
                {"pusha", 17},
                {"popa", 19},
                {"leave", 5},
                {"enter 4,0", 11},
                {"enter 4,1", 15, 14},
                {"enter 4,2", 20},
                {"enter 4,31", 12 + 4 * 31}});
  // Intel has 5. The address is formed while the stack is read, so three parts cost no more.
  expect_back_to_back("pop word [bx+2]", 7);
  expect_back_to_back("pop word [bx+si+2]", 7);
}

TEST(Timing, Flags) {
  expect_forms({{"@", 2}}, {"clc", "stc", "cmc", "cld", "std", "sti", "lahf", "sahf"});
  expect_forms({{"cli", 3}});
}

TEST(Timing, Arithmetic) {
  expect_forms(
      {{"@ dx,cx", 2}, {"@ dx,%", 7}, {"@ %,dl", 7}, {"@ al,1", 3}, {"@ dx,0x1234", 3}, {"@ word %,1", 7}},
      {"add", "or", "adc", "sbb", "and", "sub", "xor"});
  expect_forms({{"cmp dx,cx", 2},
                {"cmp dx,%", 6, 7},
                {"cmp %,dx", 7, 6},
                {"cmp al,1", 3},
                {"cmp dx,1", 3},
                {"cmp word %,1", 6},
                {"test dx,cx", 2},
                {"test %,dx", 6},
                {"test al,1", 3},
                {"test dx,1", 3},
                {"test byte %,1", 6}});
  expect_forms({{"@ dx", 2}, {"@ dl", 2}, {"@ word %", 7}}, {"inc", "dec", "neg", "not"});
  expect_forms({{"@", 3}}, {"daa", "das", "aaa", "aas"});
  expect_forms({{"aam", 16}, {"aad", 14}, {"bound cx,%", 13}});
}

TEST(Timing, MultiplyAndDivide) {
  expect_forms({{"@ cl", 13}, {"@ cx", 21}, {"@ byte %", 16, 17}, {"@ word %", 24, 25}}, {"mul", "imul"});
  expect_forms({{"imul dx,cx,3", 21},
                {"imul dx,%,0x1234", 24},
                {"div cl", 14},
                {"div cx", 22},
                {"div byte %", 17},
                {"div word %", 25},
                {"idiv cl", 17},
                {"idiv cx", 25},
                {"idiv byte %", 20},
                {"idiv word %", 28}});
}

TEST(Timing, Shifts) {
  for (const std::string op : {"rol", "ror", "rcl", "rcr", "shl", "shr", "sar"}) {
    expect_forms({{"@ dx,1", 2}, {"@ word %,1", 7}, {"@ dx,9", 5 + 9}, {"@ byte %,9", 8 + 9}}, {op});
    expect_back_to_back(op + " dx,cl", 5 + 31, "mov cl,31");
    expect_back_to_back(op + " word [bx],cl", 8 + 2, "mov cl,34");
    expect_back_to_back(op + " word [bx],cl", 6, "mov cl,0");  // Intel has 8, but nothing is written.
  }
}

TEST(Timing, Strings) {
  expect_forms({{"movsw", 5, 7},
                {"cmpsw", 8},
                {"scasw", 7},
                {"lodsw", 5},
                {"stosw", 3},
                {"insw", 5, 7},
                {"outsw", 5}});

  struct Repeated {
    const char* source;
    unsigned none, start, each;  // Intel's start and none are 5, or 4 for STOS.
  };
  for (const auto& [source, none, start, each] : {Repeated{"rep movsw", 7, 6, 4},
                                                  {"rep insw", 7, 6, 4},
                                                  {"rep outsw", 7, 6, 4},
                                                  {"rep stosw", 6, 5, 3},
                                                  {"rep lodsw", 5, 5, 4},
                                                  {"repne cmpsw", 5, 5, 9},
                                                  {"repe scasw", 5, 5, 8}}) {
    for (const unsigned count : {0, 1, 10}) {
      EXPECT_EQ(costs(fmt::format("mov cx,{}", count), source, 1)[0],
                count == 0 ? none : start + each * count)
          << source << " with CX = " << count;
    }
  }
}

TEST(Timing, OddWordsCostTwoMore) {
  for (const auto& [source, clocks] : {std::pair{"mov dx,[bx]", 5 + 2},
                                       {"add dx,[bx]", 7 + 2},
                                       {"les dx,[bx]", 7 + 4},
                                       {"mov dl,[bx]", 5},
                                       {"in ax,1", 5 + 2}}) {
    expect_back_to_back(source, clocks, "inc bx");
  }
  // A write is posted, so its second half costs only the time that it keeps the next request waiting.
  EXPECT_EQ(costs("inc bx", "mov [bx],dx|mov [bx],dx|mov [bx],dx", 3), (std::vector<unsigned>{3, 4, 4}));
  EXPECT_EQ(costs("inc bx", "mov [bx],dx|mov dx,[2]", 2), (std::vector<unsigned>{3, 5 + 1}));
}

// Each transfer leads to `t`. Intel adds m, the bytes of the instruction there.
TEST(Timing, Transfers) {
  const std::string setup =
      "mov word [0],t|mov word [2],cs|mov dx,t|mov cx,2|push 0x800|popf|pushf|push cs|push t|"
      "push ds|xor ax,ax|mov ds,ax|mov word [12],t|mov [14],cs|mov word [16],t|mov [18],cs|pop ds";
  const std::vector<Form> forms = {{"jmp short t", 7},
                                   {"jmp near t", 7},
                                   {"jmp dx", 7},
                                   {"jmp [bx]", 11},
                                   {"jmp 0x1000:t", 11},
                                   {"jmp far [bx]", 15},
                                   {"call t", 7},
                                   {"call dx", 7},
                                   {"call [bx]", 11, 12},
                                   {"call 0x1000:t", 13},
                                   {"call far [bx]", 16},
                                   {"ret", 11, 12},
                                   {"ret 2", 11, 12},
                                   {"retf", 15},
                                   {"retf 2", 15},
                                   {"iret", 17, 18},
                                   {"int 3", 23},
                                   {"int3", 23, 24},
                                   {"jnc t", 7},
                                   {"loop t", 8},
                                   {"xor cx,cx|jcxz t", 8},
                                   {"mov al,0x7F|inc al|into", 24}};
  for (const Form& form : forms) {
    for (const auto& [target, m] : {std::pair{"clc", 1}, {"mov dx,0x1234", 3}}) {
      // In the traces, a CALL pushes IP between the target's first two fetches, which delays a third byte.
      const bool pushes_late = form.source.compare(0, 4, "call") == 0 && form.source != "call [bx]";
      EXPECT_EQ(costs(setup, fmt::format("{}|align 2|t: {}", form.source, target), 2)[0],
                form.clocks() + m + (pushes_late && m > 2 ? 2 : 0))
          << form.source << " to " << target;
    }
  }
  // What counts is decoding steps: a sign extension is one, and so is the wait behind a lone odd byte.
  EXPECT_EQ(costs("", "jmp t|align 2|t: add dx,-1", 2)[0], 7U + 3 + 1);
  EXPECT_EQ(costs("", "jmp t|align 2|nop|t: mov dx,0x1234", 2)[0], 7U + 3 + 1);
  EXPECT_EQ(costs("", "jmp t|align 2|nop|t: clc", 2)[0], 7U + 1);
  expect_forms({{"jc $", 3}, {"jcxz $", 4}, {"loopne $", 4}, {"into", 3}});
}

}  // namespace
}  // namespace seg286::test
