# SPDX-License-Identifier: MIT
"""Fails if a source includes a header from a layer above its own. The argument is the top of the tree."""

import re
import sys
from pathlib import Path

# Lowest first.
LAYERS = ["support", "rtl", "syscalls", "toolchain", "firmware", "sc_models", "tools", "testbench"]


def upward_includes(root):
    for level, layer in enumerate(LAYERS):
        for path in sorted((root / layer).rglob("*")):
            if path.suffix in (".c", ".cc", ".cpp", ".h", ".hpp", ".in"):
                for header in re.findall(r'^#include "(.*)"', path.read_text(), re.MULTILINE):
                    if header.lstrip("./").split("/")[0] in LAYERS[level + 1 :]:
                        yield f"{path.relative_to(root)} includes {header}"


if __name__ == "__main__":
    sys.exit("\n".join(upward_includes(Path(sys.argv[1]))) or 0)
