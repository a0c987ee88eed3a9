// SPDX-License-Identifier: MIT
// The real-mode instructions other than arithmetic, and the exceptions. A case is a program and what must
// hold when it halts: registers, `vector` (-1 for none), `stack0` upward, and words such as `ds:10`, all in
// hex.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <map>
#include <sstream>

#include "testbench/core/real_machine.hpp"

namespace seg286::test {
namespace {

struct Case {
  const char* source;
  const char* expected;
};

int observe(RealMachine& machine, const std::string& name) {
  static const std::map<std::string, Register> registers = {
      {"ax", kAx}, {"cx", kCx}, {"dx", kDx}, {"bx", kBx}, {"sp", kSp}, {"bp", kBp}, {"si", kSi}, {"di", kDi}};
  static const std::map<std::string, Segment> segments = {{"es", kEs}, {"cs", kCs}, {"ss", kSs}, {"ds", kDs}};
  const CpuState state = machine.state();
  if (name == "vector") return machine.handler() ? static_cast<int>(*machine.handler()) : -1;
  if (name == "flags") return state.flags;
  if (name.compare(0, 5, "stack") == 0) return machine.stacked(std::stoul(name.substr(5)));
  if (registers.count(name) != 0) return state.regs[registers.at(name)];
  const SegmentState& segment = state.segments[segments.at(name.substr(0, 2))];
  if (name.size() == 2) return segment.selector;
  return machine.bench.read_word(segment.base + std::stoul(name.substr(3), nullptr, 16));
}

void check(const std::vector<Case>& cases) {
  for (const auto& [source, expected] : cases) {
    RealMachine machine(source);
    // A port reads as its own number, and DS:0 starts with the bytes 10h, 11h, 12h and so on.
    machine.bench.hooks().input = [](const BusCycle& cycle) { return cycle.address; };
    for (std::uint8_t i = 0; i < 32; ++i) machine.bench.memory()[RealMachine::kData + i] = 0x10 + i;
    ASSERT_EQ(machine.run(), Bench::Stop::kHalt) << source;
    std::istringstream claims(expected);
    for (std::string name, value; std::getline(claims >> std::ws, name, '=') && claims >> value;) {
      EXPECT_EQ(observe(machine, name), std::stoi(value, nullptr, 16)) << name << " after " << source;
    }
  }
}

TEST(Instructions, Moves) {
  check({
      {"mov ax,0x1234|mov bl,ah|mov ch,0x56|db 0x8B,0xD0|db 0xC7,0xC6,1,2", "bx=12 cx=5600 dx=1234 si=201"},
      {"mov ax,[1]|mov bh,[4]|mov [es:3],ax|mov [es:6],bh|mov word [es:8],7", "es:3=1211 es:6=14 es:8=7"},
      {"mov bx,2|mov si,4|mov di,6|mov ax,[bx+si]|mov cx,[bx+di+1]|mov dx,[si-2]", "ax=1716 cx=1A19 dx=1312"},
      {"mov bp,2|mov di,2|mov word [bp+di+0x100],5|mov [bp],di|mov ax,[ds:bp]", "ss:104=5 ss:2=2 ax=1312"},
      {"mov ax,ds|mov es,ax|mov [8],ss|mov ds,[8]|mov bx,[es:0]", "es=2000 ds=4000 bx=1110"},
      {"les bx,[0]|lds si,[5]", "bx=1110 es=1312 si=1615 ds=1817"},
      {"mov bx,1|mov cx,2|xchg bx,cx|xchg ax,bx|xchg cl,[1]", "ax=2 bx=0 cx=11 ds:0=110"},
      {"mov bx,0xFFFF|mov si,3|lea ax,[bx+si+5]", "ax=7"},
      {"mov bx,2|mov ax,0x503|xlatb", "ax=515"},
      {"mov al,0x80|cbw|cwd", "ax=FF80 dx=FFFF"},
      {"stc|db 0xD6|mov bl,al|clc|db 0xD6", "bx=FF ax=0"},
      {"mov dx,0x3F8|in ax,dx|mov bx,ax|in al,0x42", "bx=3F8 ax=342"},
      {"sgdt [0]|lidt [8]|sidt [es:0]|smsw ax|smsw [6]", "ds:0=FFFF ds:4=FF00 es:0=1918 es:4=FF1C ax=FFF0"},
  });
}

TEST(Instructions, Flags) {
  check({
      {"stc|std|sti", "flags=603"},
      {"stc|std|sti|cmc|cld|cli", "flags=2"},
      {"mov ah,0xFF|sahf|mov ah,0|lahf", "flags=D7 ax=D700"},
      {"push 0xFEFF|popf|pushf", "flags=ED7 stack0=ED7"},
  });
}

TEST(Instructions, Stack) {
  check({
      {"push -2|push 0x1234|push ds|push word [0]", "stack0=1110 stack1=2000 stack2=1234 stack3=FFFE"},
      {"push sp|db 0xFF,0xF4", "stack0=FFE stack1=1000"},
      {"push 1|push 2|push 3|push 4|pop ax|pop es|pop word [0]|db 0x8F,0xC3",
       "ax=4 es=3 ds:0=2 bx=1 sp=1000"},
      {"push 0x800|pop sp", "sp=800"},
      {"mov ax,1|mov cx,2|mov dx,3|mov bx,4|mov bp,6|mov si,7|mov di,8|pusha",
       "stack0=8 stack1=7 stack2=6 stack3=1000 stack4=4 stack5=3 stack6=2 stack7=1"},
      {"push ds|pop ss|mov sp,1|popa", "di=1211 si=1413 bp=1615 sp=11 bx=1A19 dx=1C1B cx=1E1D ax=201F"},
      {"mov bp,5|enter 6,0", "bp=FFE sp=FF8 ss:FFE=5"},
      {"mov bp,5|enter 6,1", "bp=FFE sp=FF6 ss:FFE=5 ss:FFC=FFE"},
      {"push 7|push 8|push 9|mov bp,0x1000|enter 2,3",
       "bp=FF8 sp=FF0 ss:FF8=1000 ss:FF6=7 ss:FF4=8 ss:FF2=FF8"},
      {"enter 0,33", "sp=FFC"},
      {"mov bp,5|enter 6,2|leave", "bp=5 sp=1000"},
  });
}

TEST(Instructions, Transfers) {
  check({
      {"jmp short a|inc ax|a: jmp near b|inc ax|b: mov bx,c|jmp bx|inc ax|c: inc cx", "ax=0 cx=1"},
      {"mov word [0],a|jmp [0]|inc ax|a: jmp 0x0FFF:b+16|inc ax|b:", "ax=0 cs=FFF"},
      {"mov word [0],a+32|mov word [2],0xFFE|jmp far [0]|inc ax|a:", "ax=0 cs=FFE"},
      {"call a|a: mov bx,b|call bx|b: mov word [0],c|call [0]|c:", "stack0=12 stack1=8 stack2=3"},
      {"call 0x0FFF:a+16|a: mov word [0],b|mov word [2],0x1000|call far [0]|b:",
       "stack0=25 stack1=FFF stack2=5 stack3=1000 cs=1000"},
      {"push a|ret|inc ax|a: push b|ret 4|inc ax|b:", "ax=0 sp=1004"},
      {"push 0x0FFF|push a+16|retf 2|inc ax|a:", "ax=0 sp=1002 cs=FFF"},
      {"push 0x0401|push 0x0FFF|push a+16|iret|inc ax|a:", "ax=0 sp=1000 cs=FFF flags=403"},
      {"mov cx,5|a: inc ax|loop a|jcxz b|inc ax|b: inc cx|jcxz c|inc bx|c:", "ax=5 bx=1"},
      {"mov cx,9|a: inc ax|cmp ax,3|loopne a", "ax=3 cx=6"},
      {"mov cx,9|a: inc ax|test ax,4|loope a", "ax=4 cx=5"},
  });
}

TEST(Instructions, ConditionalJumps) {
  for (unsigned code = 0; code < 16; ++code) {
    RealMachine machine(Bytes{static_cast<std::uint8_t>(0x70 + code), 1, 0x40});  // Over INC AX.
    for (unsigned bits = 0; bits < 32; ++bits) {
      const auto bit = [&](unsigned index) { return (bits >> index & 1U) != 0; };
      const bool cf = bit(0), pf = bit(1), zf = bit(2), sf = bit(3), of = bit(4);
      const bool conditions[] = {of, cf, zf, cf || zf, sf, pf, sf != of, zf || sf != of};
      machine.initial.flags =
          (cf ? 1 : 0) | (pf ? 4 : 0) | (zf ? 0x40 : 0) | (sf ? 0x80 : 0) | (of ? 0x800 : 0);
      machine.bench.reset(machine.initial);
      machine.bench.run(100);
      EXPECT_EQ(machine.state().regs[kAx] == 0, conditions[code / 2] != (code % 2 != 0))
          << code << ", " << bits;
    }
  }
}

TEST(Instructions, Strings) {
  check({
      {"movsb|movsw", "es:0=1110 es:2=12 si=3 di=3"},
      {"mov cx,3|inc si|rep movsw", "es:0=1211 es:4=1615 es:6=0 cx=0 si=7 di=6"},
      {"std|mov si,4|mov di,4|mov cx,2|rep movsb", "es:2=1300 es:4=14 si=2 di=2"},
      {"mov ax,0x1234|stosb|mov cx,2|rep stosw", "es:0=3434 es:3=1234 di=5 cx=0"},
      {"lodsw|mov bx,ax|mov cx,3|rep lodsb|cs lodsb", "bx=1110 si=6 ax=1100 cx=0"},
      {"mov cx,3|rep lodsw", "ax=1514"},
      {"cmpsb", "flags=2 si=1 di=1"},
      {"movsw|xor si,si|xor di,di|mov cx,9|repe cmpsb", "cx=6 si=3 flags=6"},
      {"mov cx,2|repne cmpsw", "cx=0 di=4"},
      {"mov al,1|scasb", "flags=2 di=1"},
      {"push ds|pop es|mov al,0x13|mov cx,9|repne scasb", "cx=5 di=4 flags=46"},
      {"mov cx,4|repe scasw", "cx=0 di=8"},
      {"mov dx,0x1234|insw|mov cx,2|rep insb", "es:0=1234 es:2=3434 di=4"},
      {"rep movsb|rep stosb|rep lodsb|rep insb|rep outsb|repe cmpsb|repe scasb", "si=0 di=0 cx=0"},
  });
}

TEST(Instructions, Output) {
  RealMachine machine(
      "mov al,'a'|out 0xE9,al|mov dx,0xE9|inc ax|out dx,al|mov si,t|cs outsb|mov cx,2|"
      "rep cs outsb|hlt|t: db 'cde'");
  machine.run();
  EXPECT_EQ(machine.bench.console(), "abcde");
}

TEST(Exceptions, Software) {
  check({
      {"sti|int 0x21", "vector=21 stack0=3 stack1=1000 stack2=202 flags=2"},
      {"int3", "vector=3 stack0=1"},
      {"into|mov al,0x7F|inc al|into", "vector=4 stack0=6"},
      {"mov word [0],-5|mov ax,-5|bound ax,[0]|mov ax,0x1312|bound ax,[0]", "vector=-1"},
      {"mov word [0],-5|mov ax,-6|bound ax,[0]", "vector=5 stack0=9"},
      {"mov ax,0x1313|bound ax,[0]", "vector=5 stack0=3"},
  });
}

TEST(Exceptions, FaultsNameTheFirstPrefix) {
  check({
      {"nop|es div cl", "vector=0 stack0=1"},
      {"aam 0", "vector=0 stack0=0"},
      {"nop|db 0x26,0x64", "vector=6 stack0=1"},
      {"db 0x8E,0xC8", "vector=6"},
      {"db 0x8D,0xC0", "vector=6"},
      {"db 0xFF,0xD8", "vector=6"},
      {"lldt ax", "vector=6"},
      {"nop|mov ax,[0xFFFF]", "vector=D stack0=1 ax=0 sp=FFA"},
      {"mov bp,0xFFFF|mov [bp],ax", "vector=D"},
      {"times 9 db 0x26|nop", "vector=-1"},
      {"nop|times 10 db 0x26|nop", "vector=D stack0=1"},
      {"mov byte [cs:0xFFFF],0xB0|jmp 0xFFFF", "vector=D stack0=FFFF"},
      {"mov word [0],0x23|mov word [2],0|mov word [4],0|lidt [0]|int 9", "vector=8 sp=FFA"},
  });
}

// What Intel tells a handler to undo, as the traces show it.
TEST(Exceptions, StringFaultsLeaveRegistersMoved) {
  check({
      {"mov si,0xFFFF|movsw", "vector=D si=1 di=0"},
      {"mov di,0xFFFF|movsw", "vector=D si=2 di=1"},
      {"mov si,0xFFFD|mov cx,9|rep movsw", "vector=D si=1 di=2 cx=7"},
      {"mov di,0xFFFD|mov cx,9|rep movsw", "vector=D si=4 di=1 cx=6"},
      {"mov di,0xFFFD|mov cx,9|rep stosw", "vector=D di=1 cx=6"},
      {"mov di,0xFFFF|mov cx,9|repe cmpsw", "vector=D si=0 di=1 cx=9"},
      {"mov sp,0xFFFB|popa", "vector=D sp=FFF5"},
  });
}

// As trace 1982 of C6 shows.
TEST(Exceptions, TooLongAnInstructionOnBytesMovesItsFrameAsBytes) {
  RealMachine machine("times 0x102 nop|times 6 db 0x26|mov byte [0],0");
  machine.bench.load(0x1000 + 0x134, {0xF4});
  machine.run();
  ASSERT_EQ(machine.data_cycles().size(), 5U);
  for (const BusCycle& cycle : machine.data_cycles()) EXPECT_EQ(cycle.size(), 1U);
  EXPECT_EQ(machine.state().segments[kCs].selector, 0x0100);  // The vector is F000:0034, and IP was 0102h.
  EXPECT_EQ(machine.state().ip, 0x0135);
}

TEST(RealMode, AFarJumpLiftsTheLimitForFetchingButNotForData) {
  RealMachine machine("jmp 0x1000:a|times 0x40 nop|a: mov bx,1|mov ax,[cs:0x1F]");
  machine.initial.segments[kCs].limit = 0x1F;
  machine.run();
  EXPECT_EQ(machine.state().regs[kBx], 1);
  EXPECT_EQ(machine.handler(), 13U);
}

TEST(Coprocessor, MachineStatusWord) {
  check({
      {"fld1|fld dword [0]|wait", "vector=-1"},
      {"mov ax,4|lmsw ax|wait|fld1", "vector=7 stack0=7"},
      {"mov word [0],8|lmsw [0]|wait|fld dword [0]", "vector=7 stack0=C"},
      {"mov ax,10|lmsw ax|wait", "vector=7 stack0=6"},
      {"mov ax,10|lmsw ax|clts|wait", "vector=-1"},
  });
}

TEST(Coprocessor, IsToldTheOpcodeAndBothAddresses) {
  RealMachine machine("nop|es fld dword [0x1234]");
  machine.run();
  std::vector<std::pair<unsigned, unsigned>> writes;
  for (const BusCycle& cycle : machine.data_cycles()) writes.emplace_back(cycle.address, cycle.value());
  EXPECT_EQ(writes,
            (decltype(writes){{0xF8, 0x06D9}, {0xFC, 1}, {0xFC, 0x1000}, {0xFC, 0x1234}, {0xFC, 0x3000}}));
}

}  // namespace
}  // namespace seg286::test
