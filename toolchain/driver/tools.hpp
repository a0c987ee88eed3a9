// SPDX-License-Identifier: MIT
// Runs the front end and NASM. Their messages go straight to standard error.
#pragma once

#include <exception>
#include <filesystem>
#include <string>
#include <vector>

#include "toolchain/driver/options.hpp"
#include "toolchain/driver/workspace.hpp"
#include "toolchain/front/front_end.hpp"

namespace seg286::driver {

// A tool has failed, and has said why.
class ToolFailed : public std::exception {};

std::string read_binary_file(const std::filesystem::path& path);

class Tools {
 public:
  explicit Tools(const Options& options) : options_(options) {}

  // `target` is the name that a dependency file gives to what is being made.
  std::string compile(const Input& source, const std::string& target);   // to bitcode
  std::string assemble(const Input& source, const std::string& target);  // to an ELF object
  std::string preprocess(const Input& source);
  std::string assemble_generated(const std::string& text);

 private:
  front::Job front_end_job(const Input& source, const std::vector<std::string>& more);
  std::vector<std::string> nasm_command();
  std::vector<std::string> nasm_source_flags(const Input& source);
  void show(const std::vector<std::string>& command) const;
  void check_nasm();
  std::string readable_source(const Input& source);
  std::string dependency_file(const std::string& target) const;
  std::string run(std::vector<std::string> command);  // returns what it wrote with -o

  const Options& options_;
  Workspace scratch_;
  bool nasm_checked_ = false;
};

}  // namespace seg286::driver
