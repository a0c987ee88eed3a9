# SPDX-License-Identifier: MIT
"""The Wishbone and AXI4-Lite wrappers under cocotb's bus models, with random stalls and a rival master.

As a script, given the exported core's folder, the ROM and a scratch folder, it runs each in Icarus.
"""

import os
import random
import sys
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge
from cocotb_tools.runner import get_results, get_runner
from cocotbext.axi import AxiLiteBus, AxiLiteSlave
from cocotbext.wishbone.monitor import WishboneSlave

IO = 0x1000000
FAILING_PORT = IO + 0x20
COUNTER = 0x203  # A word that straddles two bus words.


class Space:
    """Memory and ports, as a target of AxiLiteSlave."""

    def __init__(self):
        self.bytes = bytearray(IO + 0x10000)
        self.bytes[0xF0000:0x100000] = self.bytes[0xFF0000:IO] = Path(os.environ["ROM"]).read_bytes()
        self.finished = False

    def store(self, address, data):
        self.bytes[address : address + len(data)] = data
        self.finished |= address == IO + 0xF4

    def load(self, address, length):
        return int.from_bytes(self.bytes[address : address + length], "little")

    async def write(self, address, data):
        self.store(address, data)

    async def read(self, address, length):
        if address == FAILING_PORT:
            raise LookupError("nothing there")
        return bytes(self.bytes[address : address + length])


async def run_rom(dut, space, clock, reset, active, lock):
    """Runs exercise.asm. Whenever the bus is not locked, a rival may add to the ROM's counter."""
    dut.intr_i.value, dut.nmi_i.value, dut.vector_i.value = 1, 0, 0x20
    reset.value = int(not active)
    rivals = acknowledges = 0
    for _ in range(6000):
        await FallingEdge(clock)
        if not lock.value and random.random() < 0.3:
            space.store(COUNTER, (space.load(COUNTER, 2) + 1).to_bytes(2, "little"))
            rivals += 1
        if dut.inta_o.value:
            acknowledges += 1
            dut.intr_i.value = 0
        if space.finished:
            break
    assert space.finished
    assert space.bytes[0x100:0x10E].hex(" ") == "11 22 33 44 55 66 77 88 00 dd ff ff 99 00"
    assert space.bytes[IO + 0x12 : IO + 0x16].hex(" ") == "00 dd 10 00"
    assert (space.load(COUNTER, 2), acknowledges) == (rivals + 12, 1)


async def enter_reset(clock, reset, active):
    reset.value = active
    Clock(clock, 10, "ns").start()
    await ClockCycles(clock, 3)


@cocotb.test()
async def wishbone(dut):
    space = Space()
    lanes = len(dut.wb_sel_o)

    def reads():
        while True:
            yield space.load(int(dut.wb_adr_o.value), lanes)

    def replies():
        while True:
            address = int(dut.wb_adr_o.value)
            for lane in range(lanes):
                if dut.wb_we_o.value and dut.wb_sel_o.value[lane]:
                    space.store(address + lane, bytes([int(dut.wb_dat_o.value) >> 8 * lane & 0xFF]))
            yield 2 if address == FAILING_PORT else 1

    names = {name: f"{name}_o" for name in ("cyc", "stb", "we", "adr", "sel")}
    names |= {"datwr": "dat_o", "datrd": "dat_i", "ack": "ack_i", "err": "err_i"}
    await enter_reset(dut.clk_i, dut.rst_i, 1)
    stalls = iter(lambda: random.choice([0, 0, 1, 4]), None)
    WishboneSlave(
        dut, "wb", dut.clk_i, signals_dict=names, datgen=reads(), ackgen=replies(), waitreplygen=stalls
    )
    await run_rom(dut, space, dut.clk_i, dut.rst_i, 1, dut.wb_lock_o)


@cocotb.test()
async def axi_lite(dut):
    space = Space()
    await enter_reset(dut.aclk, dut.aresetn, 0)
    target = AxiLiteSlave(AxiLiteBus.from_prefix(dut, "m_axi"), dut.aclk, target=space)
    writer, reader = target.write_if, target.read_if
    for channel in (
        writer.aw_channel,
        writer.w_channel,
        writer.b_channel,
        reader.ar_channel,
        reader.r_channel,
    ):
        channel.set_pause_generator(iter(lambda: random.random() < 0.4, None))
    await run_rom(dut, space, dut.aclk, dut.aresetn, 0, dut.lock_o)


def main(export, rom, scratch):
    sources = [export / name for name in ["seg286_core.v", *(export / "buses.f").read_text().split()]]
    for bus, parameters in [("wishbone", {"DATA_WIDTH": 16}), ("wishbone", {}), ("axi_lite", {})]:
        runner = get_runner("icarus")
        common = {"hdl_toplevel": f"seg286_{bus}", "build_dir": scratch, "timescale": ("1ns", "1ns")}
        runner.build(sources=sources, parameters=parameters, always=True, **common)
        environment = {"ROM": str(rom), "COCOTB_LOG_LEVEL": "WARNING"}
        results = runner.test(
            test_module="buses_test", test_filter=bus, seed=286, extra_env=environment, **common
        )
        assert get_results(results)[1] == 0, f"{bus} {parameters} failed"
        assert results.read_text().count("<skipped") == get_results(results)[0] - 1


if __name__ == "__main__":
    main(*(Path(argument).resolve() for argument in sys.argv[1:]))
