// SPDX-License-Identifier: MIT
// Builds programs with our compiler and runs them on the core, or builds and runs them on the host.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"

namespace seg286::test {

using Words = std::vector<std::string>;

std::string guest_path(const std::string& name);  // in testbench/toolchain/guest/

// Runs seg286-cc, which takes C and C++ by the endings of their files.
ProcessResult compile(Words arguments, const std::string& folder = "");

struct RomRun {
  std::string failure;  // why the program was not built, or did not end with status 0
  std::string output;
  uint64_t clocks = 0;
};

// Links the sources and options in `arguments` with guest/bare_start.asm.
RomRun run_as_rom(Words arguments);

// Builds an x.out and runs it with `seg286 run`. The result is the compiler's if that fails.
ProcessResult run_on_kernel(Words arguments, const Words& program_arguments = {});

// What differs between the host and the core; empty if nothing does. The small model is run at -O0, -O2
// and -Os. Each other model is run at one of them, which changes with `turn`.
std::string compare_with_host(const std::string& source, uint64_t turn);

}  // namespace seg286::test
