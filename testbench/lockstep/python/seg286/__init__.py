# SPDX-License-Identifier: MIT
"""Steps seg286's 80286 beside yours, an instruction at a time, and raises at the first difference.

Registers are named as in seg286_lockstep.h: "ax", "flags", "cs", "cs.base", "gdtr.limit". Where a name is a
keyword argument, an underscore stands for the dot.
"""

import ctypes
import operator
import weakref
from pathlib import Path
from typing import SupportsIndex

__all__ = ["Difference", "Lockstep"]

_library = ctypes.CDLL(str(Path(__file__).with_name("libseg286_lockstep.so")))
_library.seg286_lockstep_new.restype = ctypes.c_void_p
_library.seg286_lockstep_difference.restype = ctypes.c_char_p
_library.seg286_lockstep_peek.restype = ctypes.c_uint8
_library.seg286_lockstep_get.restype = ctypes.c_uint32

_ADDRESSES = 1 << 24


class Difference(AssertionError):
    """The two processors differ. The model stays as it is until reset()."""


def _number(value: SupportsIndex, end: int, what: str) -> ctypes.c_uint32:
    number = operator.index(value)
    if not 0 <= number < end:
        raise ValueError(f"{what} must be from 0 to {end - 1:#x}, not {number:#x}")
    return ctypes.c_uint32(number)


def _span(address: SupportsIndex, size: int) -> list[ctypes.c_uint32]:
    return [_number(operator.index(address) + i, _ADDRESSES, "an address") for i in range(size)]


def _register(name: str, value: SupportsIndex = 0) -> tuple[bytes, ctypes.c_uint32]:
    dotted = name.replace("_", ".").encode()
    bits = 0 if b"\0" in dotted else _library.seg286_lockstep_bits(dotted)
    if bits == 0:
        raise ValueError(f"there is no register {name!r}; names are such as 'ax' and 'cs.base'")
    return dotted, _number(value, 1 << bits, name)


class Lockstep:
    """A processor just out of reset, with 16 MiB of zeroed RAM."""

    def __init__(self) -> None:
        self._model = ctypes.c_void_p(_library.seg286_lockstep_new())
        if not self._model:
            raise MemoryError("there is no memory for the model")
        weakref.finalize(self, _library.seg286_lockstep_free, self._model)

    def _call(self, function: str, *arguments: object) -> None:
        if not getattr(_library, f"seg286_lockstep_{function}")(self._model, *arguments):
            raise Difference(_library.seg286_lockstep_difference(self._model).decode(errors="replace"))

    def reset(self) -> None:
        """Resets the processor and forgets any difference. Memory stays."""
        _library.seg286_lockstep_reset(self._model)

    def load(self, address: SupportsIndex, data: bytes) -> None:
        """Puts bytes in the model's memory that yours holds too."""
        for place, byte in zip(_span(address, len(data)), bytes(data), strict=True):
            self._call("poke", place, byte)

    def read(self, address: SupportsIndex, size: int) -> bytes:
        return bytes(_library.seg286_lockstep_peek(self._model, place) for place in _span(address, size))

    def __getitem__(self, name: str) -> int:
        return int(_library.seg286_lockstep_get(self._model, _register(name)[0]))

    def __setitem__(self, name: str, value: SupportsIndex) -> None:
        """In real mode, setting a segment register sets its base too."""
        self._call("set", *_register(name, value))

    def step(self) -> None:
        """Runs one instruction, and enters the handler of its exception or single step, if it has one."""
        self._call("step")

    def repeat(self, elements: SupportsIndex) -> None:
        """Runs at most so many elements of a repeated string instruction."""
        self._call("repeat", _number(elements, 1 << 16, "the number of elements"))

    def interrupt(self, vector: SupportsIndex) -> None:
        self._call("interrupt", _number(vector, 256, "a vector"))

    def nmi(self) -> None:
        self._call("nmi")

    def input(self, data: bytes) -> None:
        """Queues bytes for the model to read from ports. Without any it reads FFh."""
        for byte in bytes(data):
            self._call("input", byte)

    def check(self, **registers: SupportsIndex) -> None:
        """Compares your registers: check(ax=1, cs_base=0xF0000)."""
        for name, value in registers.items():
            self._call("check", *_register(name, value))

    def ignore(self, **bits: SupportsIndex) -> None:
        """Leaves these bits out of later checks: ignore(flags=0x10)."""
        for name, value in bits.items():
            self._call("ignore", *_register(name, value))

    def wrote(self, address: SupportsIndex, data: bytes) -> None:
        """Reports bytes that your core has written to memory."""
        for place, byte in zip(_span(address, len(data)), bytes(data), strict=True):
            self._call("wrote", place, byte)

    def wrote_port(self, port: SupportsIndex, data: bytes) -> None:
        for place, byte in zip(_span(port, len(data)), bytes(data), strict=True):
            self._call("wrote_port", place, byte)

    def check_writes(self) -> None:
        """Compares what both sides have written since the last time."""
        self._call("check_writes")
