#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# The generator of seg286.core. FuseSoC runs it in an empty folder, with a YAML file that names the core to write.
set -euo pipefail
"$(dirname "$0")/../export-core" --sources-only .
{
  echo 'CAPI=2:'
  sed -n 's/^vlnv:/name:/p' "$1"
  printf '%s\n' 'targets: {default: {filesets: [rtl]}}' filesets: '  rtl:' '    file_type: systemVerilogSource' '    files:'
  printf '      - %s: {is_include_file: true}\n' *.svh
  sed -n 's/^[^+]/      - &/p' files.f
} >rtl.core
