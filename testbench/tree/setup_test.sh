#!/usr/bin/env bash
# SPDX-License-Identifier: MIT
# What the scripts do on a system that is not Debian 12, with stand-ins for its package tools.
set -euo pipefail
setup=$(realpath "$(dirname "$0")/../../scripts/lib/setup.sh")
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT

# stand_in NAME BODY
stand_in() {
  printf '#!/bin/sh\n%s\n' "$2" >"$tools/$1"
  chmod +x "$tools/$1"
}
stand_in dpkg-query 'exit 1'
stand_in sudo 'exec "$@"'
stand_in apt-get 'echo "apt-get $*"'
# shellcheck disable=SC2016 # The stand-in expands these.
stand_in apt-cache 'if [ "$2" = "$LACKING" ]; then echo "Candidate: (none)"; else echo "Candidate: 1.0"; fi'

# expect STATUS PATTERN LACKING_PACKAGE COMMAND
expect() {
  local output status=0
  output=$(LACKING=$3 PATH=$tools:$PATH bash -c "source \"\$0\"; $4" "$setup" 2>&1) || status=$?
  [[ $status == "$1" && $output =~ $2 ]] || {
    echo "FAILED: $4 without $3 gave $status: $output"
    exit 1
  }
}

expect 0 'apt-get .* install .* gdb.*Going on without chromium;' chromium 'install_optional optional'
expect 1 'offers no clang-19, which' clang-19 'install_debian build'
stand_in verilator 'echo Verilator 4.038 2020-07-11'
expect 1 'needs verilator 5.006 or later, but this system has 4.038\.$' none 'install_debian build'
