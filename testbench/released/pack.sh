#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# Packs what users of a release hold, for released_test.sh: what its compiler built, its settings files, its
# embedding example, its options, its installed headers' names, and a design around each of its RTL modules.
#
#     testbench/released/pack.sh CHECKOUT     a checkout of the release, built into CHECKOUT/build
set -euo pipefail
here=$(realpath "$(dirname "$0")")
cd "$1"
release=$(git rev-parse --short=7 HEAD)
pack=$(mktemp -d)
trap 'rm -rf "$pack"' EXIT

mkdir "$pack/settings" "$pack/designs"
cp sc_models/presets/*.toml "$pack/settings"
git grep -h "" -- 'docs/*board.md' | sed -n '/^.\{3\}toml$/,/^.\{3\}$/{//!p}' >"$pack/settings/manual.toml"
git archive HEAD:examples embed | tar -x -C "$pack"
git ls-files sc_models/{bench,cpu,pins}/'*.hpp' sc_models/board/{memory,settings}.hpp >"$pack/headers.txt"
for command in run verify study upload; do
  build/seg286 "$command" --help | grep -oE '^ +(-[a-z], ?)?--[a-z-]+' | sed "s/.*--/$command --/"
done >"$pack/options.txt"

# The module's own header under another name, and an instance that names each port.
for file in rtl/core/seg286_core.sv rtl/counters/*.sv rtl/pins/*.sv rtl/fpga/seg286_system.sv; do
  module=$(basename "$file" .sv)
  header=$(sed -n '/^module/,/^);/{s| *//.*||; /^ *import/d; p}' "$file")
  ports=$(sed -nE 's/^ *(input|output|inout).* ([A-Za-z0-9_]+),?$/.\2(\2)/p' <<<"$header" | paste -sd,)
  parameters=$(sed -nE 's/^ *parameter.* ([A-Z_]+) =.*/.\1(\1)/p' <<<"$header" | paste -sd,)
  printf '%s\n' "${header/module $module/module uses_$module}" "  $module #($parameters) u ($ports);" endmodule \
    >"$pack/designs/uses_$module.sv"
done

compiler=$PWD/build/seg286-cc
flags=(-O2 "-ffile-prefix-map=$PWD/=" "-ffile-prefix-map=$pack=.")
cp "$here"/stored_* "$pack"
cd "$pack"
"$compiler" "${flags[@]}" -c stored_library.c -o library.o
"$compiler" "${flags[@]}" -c stored_main.cpp -o main.o
ar qcSD libstored.a library.o
"$compiler" main.o library.o -o program
"$compiler" --model large main.o library.o -o program-large
rm stored_*
tar --sort=name --mtime=@0 --owner=0 --group=0 --numeric-owner -c . | gzip -9n >"$here/$release.tar.gz"
