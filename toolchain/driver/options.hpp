// SPDX-License-Identifier: MIT
// The compiler's command line. It follows GCC's, so that make files and habits carry over.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "toolchain/ir/program.hpp"
#include "toolchain/link/link.hpp"

namespace seg286::driver {

enum class Language { kC, kCxx, kAssembly, kObject, kLibraryName };
enum class Stage { kHelp, kVersion, kPreprocess, kCheck, kAssembly, kObject, kProgram };

struct Input {
  std::string name;
  Language language;
};

struct Options {
  Stage stage = Stage::kProgram;
  std::vector<Input> inputs;
  std::string output;
  std::string level = "-O2";
  std::vector<std::string> clang;             // passed on for C and C++
  std::vector<std::string> nasm;              // passed on for assembly
  std::vector<std::string> dependency_flags;  // -MD and its kin
  std::string dependency_file;
  std::string c_standard = "-std=gnu17";
  std::string cxx_standard = "-std=gnu++20";
  std::vector<std::string> library_folders;
  link::Settings link;
  compiler::Model model = compiler::Model::kSmall;
  bool plain_keywords = false;
  std::optional<unsigned> stack;
  bool standard_library = true;
  bool standard_headers = true;
  bool source_lines = false;
  bool check_stack = true;
  bool reuse_segments = true;
  bool strip = false;
  bool keep_assembly = false;
  bool verbose = false;

  compiler::TranslationOptions translation() const;
};

// Where headers are looked for last. The first is ours; the others hold the host's C++ library.
std::vector<std::string> system_folders();

// Throws std::runtime_error for a line that makes no sense. `as_cxx` compiles .c files as C++.
Options parse_options(const std::vector<std::string>& words, bool as_cxx);

std::string help_text(const std::string& command);

}  // namespace seg286::driver
