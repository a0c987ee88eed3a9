// SPDX-License-Identifier: MIT
#include "sc_models/xenix/first_program.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <fstream>

#include "sc_models/board/settings.hpp"
#include "sc_models/xenix/refusal.hpp"
#include "syscalls/xout_records.hpp"

namespace seg286::host {
namespace {

namespace fs = std::filesystem;

fs::path checked_program(const std::string& program) {
  std::error_code error;
  const fs::file_status status = fs::status(program, error);
  if (status.type() == fs::file_type::not_found) {
    throw RunError(exit_status::kNotFound, fmt::format("{}: no such file", program));
  }
  fs::path path = fs::is_regular_file(status) ? fs::canonical(program, error) : fs::path();
  if (!path.empty() && ::access(path.c_str(), R_OK) != 0) error.assign(errno, std::generic_category());
  if (!path.empty() && !error) return path;
  const char* const kind = fs::is_directory(status) ? "it is a folder" : "it is not a plain file";
  throw RunError(exit_status::kCannotLoad,
                 fmt::format("cannot load {}: {}", program, error ? error.message() : kind));
}

bool is_xout(const fs::path& path) {
  std::error_code error;
  std::uint16_t magic = 0;
  if (fs::is_regular_file(path, error))
    std::ifstream(path).read(reinterpret_cast<char*>(&magic), sizeof magic);
  return magic == sys::xout::kMagic;
}

}  // namespace

fs::path find_first_program(const std::string& name, FileTree& tree) {
  try {
    if (!is_xout(name)) return checked_program(tree.find_file({kRootDirectory, name}));
  } catch (const Refusal&) {  // NOLINT(bugprone-empty-catch): the host's file is the one to complain of.
  }
  return checked_program(name);
}

}  // namespace seg286::host
