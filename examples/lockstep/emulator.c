// SPDX-License-Identifier: MIT
// An emulator of four instructions, in lockstep with seg286. With --bug its PUSH SP is an 8086's.
#include <stdio.h>

#include "seg286_lockstep.h"

enum { kSp = 4, kStart = 0x100, kSteps = 8 };

// MOV SP,800h; MOV AX,1234h; PUSH AX; PUSH SP; POP BX; POP CX; XCHG AX,BX; PUSH AX
static const uint8_t kProgram[] = {0xBC, 0x00, 0x08, 0xB8, 0x34, 0x12, 0x50, 0x54, 0x5B, 0x59, 0x93, 0x50};
static const char* const kNames[8] = {"ax", "cx", "dx", "bx", "sp", "bp", "si", "di"};

static uint8_t memory[0x10001];
static uint16_t regs[8];
static uint16_t ip = kStart;

static uint16_t read_word(uint16_t address) { return memory[address] | memory[address + 1] << 8; }

static void write_byte(seg286_lockstep* model, uint32_t address, uint8_t byte) {
  memory[address] = byte;
  seg286_lockstep_wrote(model, address, byte);
}

static void execute(seg286_lockstep* model, int bug) {
  const uint8_t opcode = memory[ip++];
  uint16_t* reg = &regs[opcode & 7];
  uint16_t value = *reg;
  if (opcode >= 0xB8) {  // MOV
    *reg = read_word(ip);
    ip += 2;
  } else if (opcode >= 0x90) {  // XCHG
    *reg = regs[0];
    regs[0] = value;
  } else if (opcode >= 0x58) {  // POP
    regs[kSp] += 2;
    *reg = read_word(regs[kSp] - 2);
  } else {  // PUSH
    regs[kSp] -= 2;
    if (bug) value = *reg;
    write_byte(model, regs[kSp], value & 0xFF);
    write_byte(model, regs[kSp] + 1, value >> 8);
  }
}

int main(int argc, char** argv) {
  seg286_lockstep* model = seg286_lockstep_new();
  for (unsigned i = 0; i < sizeof kProgram; ++i) {
    memory[kStart + i] = kProgram[i];
    seg286_lockstep_poke(model, kStart + i, kProgram[i]);
  }
  seg286_lockstep_set(model, "cs", 0);
  seg286_lockstep_set(model, "ip", kStart);

  int agree = 1;
  for (int step = 0; step < kSteps && agree; ++step) {
    execute(model, argc > 1);
    seg286_lockstep_step(model);
    for (int i = 0; i < 8; ++i) seg286_lockstep_check(model, kNames[i], regs[i]);
    seg286_lockstep_check(model, "ip", ip);
    agree = seg286_lockstep_check_writes(model);
  }
  if (agree) {
    printf("%d steps agree\n", kSteps);
  } else {
    printf("%s: %s\n", argv[0], seg286_lockstep_difference(model));
  }
  seg286_lockstep_free(model);
  return !agree;
}
