// SPDX-License-Identifier: MIT
// A folder in which a test runs seg286. It holds guest/subject.cpp as `subject` and `subject-large`, and
// guest/lines.c, with -O0 and -g, as `lines` and `lines-large`.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <string>
#include <vector>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"

namespace seg286::test {

// What `subject` exits with when it is left alone.
inline constexpr int kSubjectStatus = 42;

class Workshop : public TempDir {
 public:
  Workshop();

  // The number of the line of guest/lines.c whose comment begins with that word.
  static int line_of(const std::string& comment);

  // Makes a.rom from real-mode code at F000:0000.
  void make_rom(const std::string& code) const;
  // A run on the kernel gets --check.
  ProcessResult seg286(std::vector<std::string> arguments, const std::string& input = "") const;
  // A bash script, with seg286 on its PATH.
  ProcessResult shell(const std::string& script) const;

  [[nodiscard]] std::string read(const std::string& name) const { return read_file(*this / name); }
  [[nodiscard]] nlohmann::json json(const std::string& name) const;
  [[nodiscard]] std::vector<nlohmann::json> json_lines(const std::string& name) const;
};

std::vector<std::string> lines_of(const std::string& text);

}  // namespace seg286::test
