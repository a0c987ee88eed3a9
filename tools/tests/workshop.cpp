// SPDX-License-Identifier: MIT
#include "tools/tests/workshop.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <sstream>

#include "support/text_file.hpp"

namespace seg286::test {

Workshop::Workshop() {
  std::filesystem::copy_file(build_path("tools/tests/subject-small"), *this / "subject");
  std::filesystem::copy_file(build_path("tools/tests/subject-large"), *this / "subject-large");
  std::filesystem::copy_file(build_path("tools/tests/lines-s"), *this / "lines");
  std::filesystem::copy_file(build_path("tools/tests/lines-l"), *this / "lines-large");
}

int Workshop::line_of(const std::string& comment) {
  const std::string text = read_file(source_path("tools/tests/guest/lines.c"));
  const std::string before = text.substr(0, text.find("/* " + comment + " "));
  return 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'));
}

void Workshop::make_rom(const std::string& code) const {
  write("a.asm", "cpu 286\n" + code + "\ntimes 0xFFF0-($-$$) hlt\njmp 0xF000:0\ntimes 0x10000-($-$$) hlt\n");
  const ProcessResult nasm = run_process({"nasm", "a.asm", "-o", "a.rom"}, "", path());
  if (nasm.status != 0) throw std::runtime_error(nasm.err);
}

ProcessResult Workshop::seg286(std::vector<std::string> arguments, const std::string& input) const {
  const bool on_kernel =
      arguments[0] == "run" && std::count(arguments.begin(), arguments.end(), "--rom") == 0;
  if (on_kernel) arguments.insert(arguments.begin() + 1, "--check");
  arguments.insert(arguments.begin(), build_path("seg286"));
  return run_process(arguments, input, path());
}

ProcessResult Workshop::shell(const std::string& script) const {
  return run_process({"bash", "-c", "PATH=" + shell_quote(build_path("")) + ":$PATH\n" + script}, "", path());
}

nlohmann::json Workshop::json(const std::string& name) const { return nlohmann::json::parse(read(name)); }

std::vector<nlohmann::json> Workshop::json_lines(const std::string& name) const {
  std::vector<nlohmann::json> records;
  for (const std::string& line : lines_of(read(name))) records.push_back(nlohmann::json::parse(line));
  return records;
}

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

}  // namespace seg286::test
