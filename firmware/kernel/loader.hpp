// SPDX-License-Identifier: MIT
// Loads an x.out into an empty image, with the layout and start-up registers of Xenix 286.
#pragma once

#include "firmware/kernel/program_file.hpp"
#include "syscalls/image.hpp"

namespace seg286::kernel {

// The strings of the arguments and then of the environment, each with its NUL.
struct ProgramArguments {
  static constexpr uint16_t kMostBytes = 5120;

  uint16_t argc;
  uint16_t envc;
  uint16_t bytes;
  char strings[kMostBytes];
};

struct LoadResult {
  Frame start;
  uint16_t environment;  // x_renv
  bool system_v;
  const char* cause;  // Of a failure, in words.
};

// After a failure the image can only be closed.
Error load(const ProgramFile& file, const ProgramArguments& arguments, sys::Image& image, LoadResult& result);

}  // namespace seg286::kernel
