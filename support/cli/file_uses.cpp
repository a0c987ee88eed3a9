// SPDX-License-Identifier: MIT
#include "support/cli/file_uses.hpp"

#include <fmt/core.h>

#include <array>
#include <filesystem>
#include <utility>

#include "support/cli/options.hpp"

namespace seg286::cli {
namespace {

// Where open() would create the file: it follows even a link that leads nowhere.
std::filesystem::path destination_of(const std::string& name) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  std::filesystem::path path = std::filesystem::absolute(name, error);
  for (int links = 0; links < kMostLinks && std::filesystem::is_symlink(path, error); ++links) {
    path = path.parent_path() / std::filesystem::read_symlink(path, error);
  }
  const std::filesystem::path resolved = std::filesystem::weakly_canonical(path, error);
  return error ? path : resolved;
}

bool keeps_contents(const std::string& path) {
  std::error_code missing;
  return !std::filesystem::exists(path, missing) || std::filesystem::is_regular_file(path, missing);
}

// /dev/stdout and its like ask for the stream, wherever that goes.
bool names_a_stream(const std::string& path) {
  return path.rfind("/dev/std", 0) == 0 || path.rfind("/dev/fd/", 0) == 0 ||
         path.rfind("/proc/self/fd/", 0) == 0;
}

void refuse_redirected(const std::string& user, const std::string& path) {
  constexpr std::array<std::pair<const char*, const char*>, 3> kStreams{
      {{"/dev/stdin", "input"}, {"/dev/stdout", "output"}, {"/dev/stderr", "error"}}};
  for (const auto& [device, name] : kStreams) {
    std::error_code missing;
    if (!std::filesystem::equivalent(path, device, missing)) continue;
    throw UsageError(fmt::format("{} would overwrite '{}', which is also standard {}", user, path, name));
  }
}

}  // namespace

bool same_file(const std::string& one, const std::string& other) {
  std::error_code missing;
  return std::filesystem::equivalent(one, other, missing) || destination_of(one) == destination_of(other);
}

void FileUses::reads(const std::string& user, const std::string& path) {
  if (!path.empty()) uses_.push_back({user, path, "", false});
}

void FileUses::writes(const std::string& user, const std::string& path, const std::string& partner) {
  if (!path.empty()) uses_.push_back({user, path, partner, true});
}

void FileUses::check() const {
  for (const Use& output : uses_) {
    if (!output.written || !keeps_contents(output.path)) continue;
    for (const Use& other : uses_) {
      if (&other == &output || other.user == output.partner || !same_file(output.path, other.path)) continue;
      if (names_a_stream(output.path) && names_a_stream(other.path) && other.written) continue;
      const std::string alias = other.path == output.path ? "" : fmt::format(" (as '{}')", other.path);
      if (other.written) {
        throw UsageError(fmt::format("{} and {} would both write '{}'{}; give each a file of its own",
                                     output.user, other.user, output.path, alias));
      }
      throw UsageError(fmt::format("{}: '{}' is read for {}{}, and would be overwritten", output.user,
                                   output.path, other.user, alias));
    }
    if (!names_a_stream(output.path)) refuse_redirected(output.user, output.path);
  }
}

}  // namespace seg286::cli
