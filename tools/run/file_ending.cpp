// SPDX-License-Identifier: MIT
#include "tools/run/file_ending.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cstdio>
#include <filesystem>

#include "support/cli/options.hpp"

namespace seg286 {

std::string ending_of(const std::string& path) {
  std::string ending = std::filesystem::path(path).extension();
  std::transform(ending.begin(), ending.end(), ending.begin(),
                 [](unsigned char c) { return std::tolower(c); });
  return ending;
}

bool has_other_ending(const std::string& path, const std::string& usual, const std::string& other) {
  const std::string ending = ending_of(path);
  if (path.empty() || (!ending.empty() && ending != usual && ending != other)) {
    throw cli::UsageError("'" + path + "' must end in " + usual + " or " + other);
  }
  return ending == other;
}

void warn_of_misleading_ending(const std::string& option, const std::string& path,
                               const std::string& contents, std::initializer_list<std::string_view> fitting) {
  constexpr std::array<std::string_view, 27> kFormats{
      ".csv",     ".tsv", ".json", ".jsonl", ".ndjson", ".xml", ".yaml", ".yml",  ".toml",
      ".html",    ".htm", ".svg",  ".png",   ".jpg",    ".pdf", ".xls",  ".xlsx", ".ods",
      ".parquet", ".vcd", ".fst",  ".gz",    ".xz",     ".zst", ".bz2",  ".zip",  ".bin"};
  const std::string ending = ending_of(path);
  if (std::count(kFormats.begin(), kFormats.end(), ending) ==
      std::count(fitting.begin(), fitting.end(), ending))
    return;
  std::fputs(
      fmt::format("seg286: warning: {}: '{}' ends in {}, but gets {}\n", option, path, ending, contents)
          .c_str(),
      stderr);
}

}  // namespace seg286
