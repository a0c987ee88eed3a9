# SPDX-License-Identifier: MIT
"""Runs tiny_core in lockstep with seg286, under cocotb and Icarus Verilog. +bug turns its bug on."""

import sys
from pathlib import Path
from typing import Any

import cocotb
from cocotb.triggers import Timer
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner
from seg286 import Lockstep

# MOV SP,800h; MOV AX,1234h; PUSH AX; PUSH SP; POP BX; POP CX; XCHG AX,BX; PUSH AX
PROGRAM = bytes.fromhex("BC0008 B83412 50 54 5B 59 93 50")
STEPS = 8
NAMES = ["ax", "cx", "dx", "bx", "sp", "bp", "si", "di"]


@cocotb.test()
async def follows_the_model(core: Any) -> None:
    memory = bytearray(0x10000)
    memory[0x100 : 0x100 + len(PROGRAM)] = PROGRAM
    model = Lockstep()
    model.load(0x100, PROGRAM)
    ip, sp = 0x100, 0
    model["cs"], model["ip"] = 0, ip
    core.bug_i.value = "bug" in cocotb.plusargs

    for _ in range(STEPS):
        core.code_i.value = int.from_bytes(memory[ip : ip + 3], "little")
        core.stack_i.value = int.from_bytes(memory[sp : sp + 2], "little")
        for level in (0, 1):
            core.clk_i.value = level
            await Timer(1)
        registers = {name: int(core.regs_o.value) >> 16 * i & 0xFFFF for i, name in enumerate(NAMES)}
        ip, sp = int(core.ip_o.value), registers["sp"]
        if core.pushed_o.value:
            memory[sp : sp + 2] = word = int(core.pushed_word_o.value).to_bytes(2, "little")
            model.wrote(sp, word)

        model.step()
        model.check(ip=ip, **registers)
        model.check_writes()
    cocotb.log.info("%d steps agree", STEPS)


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(sources=[Path(__file__).with_name("tiny_core.v")], hdl_toplevel="tiny_core")
    results = runner.test(test_module="cocotb_test", hdl_toplevel="tiny_core", plusargs=sys.argv[1:])
    sys.exit(get_results(results)[1])
