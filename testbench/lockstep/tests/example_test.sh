#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Runs an example of examples/lockstep as the manual says. It must pass, and must catch its seeded bug.
#
#     example_test.sh c|dpi|python BUILD_FOLDER
set -euo pipefail
build=$(realpath "$2")
top=$(realpath "$(dirname "$0")/../../..")
examples=$top/examples/lockstep
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
ulimit -c 0 # $fatal aborts.

skip() {
  echo "Skipped: $1"
  exit 77
}

case $1 in
  c)
    run=("$build/tests/lockstep_example")
    bug=--bug
    ;;
  dpi)
    verilator --binary -Wall "$top/testbench/lockstep/seg286_lockstep_pkg.sv" "$examples/testbench.sv" \
      "$examples/tiny_core.v" --top-module testbench -LDFLAGS "-L$build -Wl,-rpath,$build -lseg286_lockstep" \
      -MAKEFLAGS "OPT_FAST=-O0 OPT_GLOBAL=-O0" >log 2>&1 || { cat log && exit 1; }
    run=(obj_dir/Vtestbench)
    bug=+bug
    ;;
  python)
    python=$build/venv/bin/python
    command -v iverilog >/dev/null || skip "Icarus Verilog is not installed."
    "$python" -c 'import cocotb, scikit_build_core' || skip "build/venv lacks cocotb or scikit-build-core; scripts/test installs them."
    # Without optimization, to be quick.
    "$python" -m pip install --quiet --disable-pip-version-check --no-build-isolation --no-index --target modules \
      --config-settings cmake.build-type=None "$top"
    export PYTHONPATH=$scratch/modules PYTHONDONTWRITEBYTECODE=1
    "$python" "$top/testbench/lockstep/tests/module_test.py"
    run=("$python" "$examples/cocotb_test.py")
    bug=+bug
    ;;
esac

"${run[@]}" | tee log
grep -q '8 steps agree' log
if "${run[@]}" "$bug" >log 2>&1; then
  echo "The seeded bug went unnoticed."
  exit 1
fi
grep -F 'after step 4, the instruction at 0000:0107 (54): [0007FC] is FC in yours, and FE in the model' log
