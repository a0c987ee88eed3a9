// SPDX-License-Identifier: MIT
// Walks paths, and looks after the scratch folder.
#include "sc_models/xenix/root.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

namespace seg286::host {
namespace {

namespace fs = std::filesystem;

constexpr int kMostLinks = 40;

// Puts the names of a path on a stack, so that its first name is taken first. A final slash counts as ".".
void push_names(const std::string& path, Root::Names& stack) {
  const fs::path relative = fs::path(path).relative_path();
  const Root::Names::size_type bottom = stack.size();
  for (const fs::path& name : relative) stack.push_back(name.empty() ? "." : name.string());
  std::reverse(stack.begin() + static_cast<std::ptrdiff_t>(bottom), stack.end());
}

bool starts_with(const Root::Names& names, const Root::Names& prefix) {
  return names.size() >= prefix.size() && std::equal(prefix.begin(), prefix.end(), names.begin());
}

}  // namespace

void refuse_with_errno() {
  constexpr int kLastCommonErrno = 34;  // Up to here, Linux and Xenix have the numbers of System V.
  switch (errno) {
    case ENAMETOOLONG:
    case ELOOP:
      throw Refusal{sys::Error::kNoEntry};
    case ENOTEMPTY:
      throw Refusal{sys::Error::kExists};
    case EDQUOT:
      throw Refusal{sys::Error::kNoSpace};
    default:
      throw Refusal{errno > 0 && errno <= kLastCommonErrno ? static_cast<sys::Error>(errno)
                                                           : sys::Error::kIo};
  }
}

Root::Root(fs::path folder) : folder_(std::move(folder)) {
  number({});
  add_scratch_if_missing("/tmp");
  add_scratch_if_missing("/usr");
  if (!is_fixed({"usr"})) add_scratch_if_missing("/usr/tmp");
}

Root::~Root() {
  std::error_code ignored;
  if (!scratch_.empty()) fs::remove_all(scratch_, ignored);
}

// A link that leads nowhere inside the root counts as missing.
void Root::add_scratch_if_missing(const std::string& path) {
  std::error_code ignored;
  try {
    if (fs::exists(host_path(resolve(0, path)), ignored)) return;
  } catch (const Refusal&) {  // NOLINT(bugprone-empty-catch): it is missing, which the rest deals with.
  }
  try {
    scratch_folders_.push_back(resolve(0, path, LastLink::kKeep));
  } catch (const Refusal&) {  // NOLINT(bugprone-empty-catch): /usr is a file, so there can be no /usr/tmp.
  }
}

Root::Names Root::resolve(std::uint16_t directory, const std::string& path, LastLink last_link) {
  if (path.empty() || directory >= numbered_.size()) throw Refusal{sys::Error::kNoEntry};
  // The working directory is walked again, because what was a folder may since have gone.
  Names pending;
  push_names(path, pending);
  if (path.front() != '/')
    pending.insert(pending.end(), numbered_[directory].rbegin(), numbered_[directory].rend());

  Names names;
  for (int links = 0; !pending.empty();) {
    const std::string name = std::move(pending.back());
    pending.pop_back();
    if (name == ".." && !names.empty()) names.pop_back();
    if (name == "." || name == "..") continue;
    names.push_back(name);
    const fs::path here = host_path(names);
    struct stat status{};
    if (::lstat(here.c_str(), &status) != 0) {
      if (errno == ENOENT && pending.empty()) break;
      refuse_with_errno();
    }
    if (S_ISLNK(status.st_mode) && (!pending.empty() || last_link == LastLink::kFollow)) {
      std::error_code error;
      const fs::path target = fs::read_symlink(here, error);
      if (error || ++links > kMostLinks) throw Refusal{sys::Error::kNoEntry};
      names.resize(target.is_absolute() ? 0 : names.size() - 1);
      push_names(target.string(), pending);
    } else if (!pending.empty() && !S_ISDIR(status.st_mode)) {
      throw Refusal{sys::Error::kNotDirectory};
    }
  }
  return names;
}

fs::path Root::host_path(const Names& names) {
  const auto holds = [&](const Names& folder) { return starts_with(names, folder); };
  const auto folder = std::find_if(scratch_folders_.begin(), scratch_folders_.end(), holds);
  fs::path path = folder_;
  auto name = names.begin();
  if (folder != scratch_folders_.end()) {
    if (scratch_.empty()) {
      std::error_code error;
      std::string pattern = (fs::temp_directory_path(error) / "seg286-XXXXXX").string();
      if (error || ::mkdtemp(pattern.data()) == nullptr) throw Refusal{sys::Error::kNoSpace};
      scratch_ = pattern;
      for (std::size_t index = 0; index < scratch_folders_.size(); ++index) {
        const bool is_usr = scratch_folders_[index] == Names{"usr"};
        fs::create_directories(scratch_ / std::to_string(index) / (is_usr ? "tmp" : ""), error);
      }
    }
    path = scratch_ / std::to_string(folder - scratch_folders_.begin());
    name += static_cast<std::ptrdiff_t>(folder->size());
  }
  for (; name != names.end(); ++name) path /= *name;
  return path;
}

bool Root::is_fixed(const Names& names) const {
  return names.empty() || std::count(scratch_folders_.begin(), scratch_folders_.end(), names) != 0;
}

std::uint16_t Root::number(const Names& names) {
  const auto known = numbers_.find(names);
  if (known != numbers_.end()) return known->second;
  if (numbered_.size() > UINT16_MAX) throw Refusal{sys::Error::kNoMemory};
  numbered_.push_back(names);
  return numbers_[names] = static_cast<std::uint16_t>(numbered_.size() - 1);
}

}  // namespace seg286::host
