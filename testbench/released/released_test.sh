#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# What users of a release hold still works. pack.sh made the pack from that release.
#
#     released_test.sh {programs | settings | options | embedding | ports} PACK SOURCE_DIR BUILD_DIR
set -euo pipefail
source_dir=$3
build_dir=$4
PATH=$build_dir:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar -xf "$2" -C "$scratch"
cd "$scratch"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# runs [OPTION...] PROGRAM
runs() {
  local output
  output=$(seg286 run --check --max-clocks 50000000 "$@" word) || fail "run $* exited with $?"
  [[ $output == $'WORD 25000 1\n1234' ]] || fail "run $* printed: $output"
}

case $1 in
  programs)
    runs program
    runs program-large
    seg286-c++ main.o library.o -o from-objects
    runs from-objects
    seg286-c++ --model large main.o -L. -lstored -o from-archive
    runs from-archive
    seg286-cc -c "$source_dir/testbench/released/stored_library.c" -o new.o
    seg286-c++ main.o new.o -o mixed
    runs mixed
    ;;
  settings)
    for file in settings/*.toml; do runs --config "$file" program; done
    ;;
  options)
    while read -r command option; do
      grep -qE -- "^ +(-[a-z], ?)?$option( |$)" <(seg286 "$command" --help) || fail "seg286 $command has no $option"
    done <options.txt
    ;;
  embedding)
    cmake --install "$build_dir" --prefix "$scratch/prefix" >/dev/null
    # The example also compiles every header that the release installed.
    sed 's/.*/#include "&"/' headers.txt | grep -vE 'verilated_core|single_thread' >>embed/platform.cpp
    while read -r header; do [[ -f prefix/include/seg286/$header ]] || fail "$header is not installed"; done <headers.txt
    { cmake -S embed -B out -G Ninja "-DCMAKE_PREFIX_PATH=$scratch/prefix" && cmake --build out; } >log 2>&1 ||
      fail "the example does not build: $(cat log)"
    [[ $(out/platform out/ticks.bin) == *'3 interrupts; CX is 0'* ]] || fail "the example does not run"
    ;;
  ports)
    rtl=$source_dir/rtl
    for design in designs/*.sv; do
      verilator --lint-only -Wall "-I$build_dir/microcode" -F "$rtl/core/files.f" -F "$rtl/fpga/files.f" \
        "$rtl"/pins/seg286_{pins,chip}.sv "$design" --top-module "$(basename "$design" .sv)" -Wno-UNUSEDPARAM ||
        fail "$design no longer builds"
    done
    ;;
  *) fail "unknown test $1" ;;
esac
