// SPDX-License-Identifier: MIT
// The instruments on a machine whose kernel tells the host nothing, as the real Xenix does.
#include <gmock/gmock.h>

#include "sc_models/board/bare_board.hpp"
#include "sc_models/board/board.hpp"
#include "tools/inspect/call_recorder.hpp"
#include "tools/tests/workshop.hpp"

namespace seg286::test {
namespace {

// Two processes share one slot of the GDT for their LDTs. The first asks brkctl for a segment, in the large
// model. While it waits, the second makes a call, takes an interrupt and sleeps. Then the kernel moves the
// first one's LDT, adds the segment and returns.
constexpr auto kForeignKernel = R"(
%macro segment_at 3
  dw %2, (%1) & 0xFFFF, (%1) >> 16 | %3 << 8, 0
%endmacro
%macro use_ldt 1
  mov word [0x18 + 2], %1
  mov ax, 0x18
  lldt ax
%endmacro
%macro resume 2
  push 0x47
  push %1
  push 0x3F
  push %2
%endmacro
  mov si, gdt
  mov cx, 0x30
  rep cs movsb
  mov dx, 0x1000 - 0x200
copy_ldt:
  add dh, 2
  mov di, dx
  add di, 0x38
  mov si, ldt
  mov cl, 16
  rep cs movsb
  cmp dh, 0x14
  jne copy_ldt
  mov word [0x802], 0x8000
  mov word [0x804], 0x10
  mov word [0x900], interrupt
  mov word [0x902], 8
  mov word [0x904], 0x8600
  lgdt [cs:gdt_register]
  lidt [cs:idt_register]
  mov al, 1
  lmsw ax
  jmp 8:protected
protected:
  mov ax, 0x20
  ltr ax
  use_ldt 0x1000
  sti
  resume 0x1000, first
  retf

first:
  push 0
  push 0
  push 0
  push 300
  push 2
  call 0x3F:brkctl
  mov ax, 1
  mov bx, 5
  call 0x2B:0
brkctl:
  mov ax, 0x1328
  mov bx, sp
  add bx, 4
  call 0x3F:stub
  retf
stub:
  call 0x2B:0
.back:
  retf
second:
  mov ax, 20
  call 0x2B:0
  mov cx, 400
  loop $
  mov ax, 29
  call 0x2B:0

gate:
  mov cx, 0x10
  mov ds, cx
  cmp ax, 1
  je .exit
  cmp ax, 29
  je .wake_first
  cmp ax, 20
  je .answer
  use_ldt 0x1200
  resume 0x2000, second
  retf
.wake_first:
  mov word [0x1448], 299
  mov word [0x144C], 0xF204
  use_ldt 0x1400
  resume 0x1000 - 18, stub.back
  xor ax, ax
  mov bx, 0x4F
.answer:
  clc
  retf
.exit:
  mov al, [0x700]
  out 0xF4, al
interrupt:
  inc byte [ss:0x700]
  iret

gdt_register: dw 0x2F, 0, 0
idt_register: dw 7, 0x900, 0
gdt: dq 0
  segment_at 0xF0000, 0xFFFF, 0x9A
  segment_at 0, 0xFFFF, 0x92
  segment_at 0, 0x4F, 0x82
  segment_at 0x800, 43, 0x81
  dw gate, 8, 0xE400, 0
ldt:
  segment_at 0xF0000, 0xFFFF, 0xFA
  segment_at 0x30000, 0xFFFF, 0xF2
)";

TEST(ForeignKernel, EachCallGetsItsOwnProcessResultAndDescriptors) {
  const Workshop shop;
  shop.make_rom(kForeignKernel);
  const std::string rom = shop.read("a.rom");
  RunSettings settings;
  settings.rom.assign(rom.begin(), rom.end());
  settings.max_clocks = 20000;
  settings.stimulus.interrupts = {{3500, 0}};
  settings.make_board = [](RunSettings own) { return std::make_unique<BareBoard>(std::move(own)); };
  Board board(settings);
  std::vector<std::string> calls;
  std::vector<inspect::CallRecord> records;
  inspect::CallRecorder recorder([&](const inspect::CallRecord& call) {
    calls.push_back(std::to_string(call.process) + " " + call.text());
    records.push_back(call);
  });
  board.attach(recorder);
  const RunResult result = board.run();
  EXPECT_EQ(result.status, 1) << "it counts the interrupts; " << result.message;
  ASSERT_THAT(calls,
              testing::ElementsAre("2 getpid() = 20", "1 brkctl(BR_NEWSEG, 300, 0000:0000) = 004f:0000",
                                   "1 exit(5) = ?", "2 pause() = ?"));
  ASSERT_EQ(records[1].changes.size(), 1);
  EXPECT_EQ(records[1].changes[0].address, 0x1448);
  EXPECT_EQ(inspect::describe(records[1].changes[0].after), "base 040000 limit 012b data-rw dpl 3");
  EXPECT_LT(records[1].cost.clocks(), 1000) << "without the second process's loop";
}

}  // namespace
}  // namespace seg286::test
