#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# FuseSoC lints and runs the core, of the version that the second argument gives, and the files that its generator
# exported are a whole core with the microcode that we test.
# shellcheck source=testbench/fpga/tests/tools.sh
source "$(dirname "$0")/tools.sh"
command -v fusesoc >/dev/null || missing FuseSoC
microcode=$(realpath "$build/microcode")
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# A library with no build folder in it to search, and none of the user's settings.
mkdir "$folder/library"
cp -r seg286.core LICENSE examples rtl scripts support toolchain "$folder/library"
cd "$folder"
printf '%s\n' '[main]' 'cache_root = cache' >fusesoc.conf
fusesoc --config fusesoc.conf --cores-root library run --target lint "::seg286:$2"

exported=$(dirname "$(find build cache -name files.f -print -quit)")
for file in "$microcode"/*.svh; do cmp "$file" "$exported/${file##*/}"; done
verilator --lint-only -Wall -F "$exported/files.f" --top-module seg286_chip

MAKEFLAGS='OPT_FAST=-O0 OPT_GLOBAL=-O0' \
  fusesoc --config fusesoc.conf --cores-root library run --target sim "::seg286:$2" >log
grep -A1 -x Hi log | grep 'status 0'
