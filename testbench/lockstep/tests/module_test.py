# SPDX-License-Identifier: MIT
"""The Python module, once pip has installed it."""

import unittest

from seg286 import Difference, Lockstep


class Module(unittest.TestCase):
    def setUp(self):
        self.model = Lockstep()
        self.model["cs"] = 0x100
        self.model["ip"] = 0

    def test_steps_ports_and_interrupts(self):
        self.model.load(0x1000, bytes.fromhex("e560 e680 fb 90"))  # IN AX,60h; OUT 80h,AL; STI; NOP
        self.model.load(4 * 9, bytes.fromhex("34120020"))
        self.model.input(b"\x01\x02")
        for _ in range(4):
            self.model.step()
        self.model.wrote_port(0x80, b"\x01")
        self.model.check_writes()
        self.model.interrupt(9)
        self.model.check(ax=0x0201, ip=0x1234, cs_base=0x20000)
        self.assertEqual(self.model.read(self.model["sp"], 4), bytes.fromhex("06000001"))

    def test_a_difference_lasts_until_reset(self):
        for _ in range(2):
            with self.assertRaisesRegex(Difference, "cs.base is 000000 in yours, and 001000 in the model"):
                self.model.check(cs_base=0)
        self.model.reset()
        self.model.check(cs_base=0xFF0000)

    def test_mistakes_are_no_differences_and_change_nothing(self):
        with self.assertRaisesRegex(ValueError, "no register 'eax'"):
            self.model.check(eax=0)
        with self.assertRaisesRegex(ValueError, "ax must be from 0 to 0xffff"):
            self.model["ax"] = 1 << 32
        with self.assertRaisesRegex(ValueError, "an address must be"):
            self.model.load(0xFFFFFF, b"ab")
        self.assertEqual(self.model.read(0xFFFFFF, 1), b"\0")
        self.model.step()


if __name__ == "__main__":
    unittest.main()
