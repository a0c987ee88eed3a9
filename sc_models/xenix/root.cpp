// SPDX-License-Identifier: MIT
// Walks paths, and looks after the scratch folder and the processes' directories.
#include "sc_models/xenix/root.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <set>

#include "sc_models/xenix/refusal.hpp"
#include "sc_models/xenix/short_names.hpp"

namespace seg286::host {
namespace {

namespace fs = std::filesystem;
using sys::Error;

constexpr int kMostLinks = 40;

Names parent_of(const Names& names) { return {names.begin(), names.end() - (names.empty() ? 0 : 1)}; }

void replace_prefix(Names& names, const Names& from, const Names& to) {
  if (!starts_with(names, from)) return;
  names.erase(names.begin(), names.begin() + static_cast<std::ptrdiff_t>(from.size()));
  names.insert(names.begin(), to.begin(), to.end());
}

}  // namespace

bool starts_with(const Names& names, const Names& prefix) {
  return names.size() >= prefix.size() && std::equal(prefix.begin(), prefix.end(), names.begin());
}

// One path on its way to a place.
class Root::Walk {
 public:
  Walk(Root& root, const Directory& directory, LastLink last_link)
      : root_(root), top_(directory.root), last_link_(last_link), gone_(directory.gone) {
    place_.names = directory.working;
  }

  Place follow(const std::string& path) {
    begin(path);
    if (!gone_) root_.require_folders(place_.names);
    while (!pending_.empty()) {
      const std::string name = std::move(pending_.back());
      pending_.pop_back();
      place_.folder = place_.names;
      if (name == "." || name == "..") {
        take_dots(name == "..");
      } else {
        take_name(name);
      }
    }
    if (gone_ && last_link_ != LastLink::kKeep) throw Refusal{Error::kNoEntry};
    if (gone_) place_.folder.clear();  // Nothing may be done to what now has its name.
    return place_;
  }

 private:
  // Puts the names of a path, or of a link's target, before those that are still to come.
  void begin(const std::string& path) {
    if (path.empty()) throw Refusal{Error::kNoEntry};
    if (pending_.empty() && path.back() == '/') place_.slash = true;
    if (path.front() == '/') {
      place_.names = top_;
      place_.ending = Place::Ending::kRoot;
      gone_ = false;
    }
    const auto bottom = static_cast<std::ptrdiff_t>(pending_.size());
    for (const fs::path& name : fs::path(path).relative_path()) {
      if (!name.empty()) pending_.push_back(name.string());
    }
    std::reverse(pending_.begin() + bottom, pending_.end());
  }

  void take_dots(bool up) {
    if (!gone_) checked(::access(root_.host_path(place_.names).c_str(), X_OK));
    place_.ending = up ? Place::Ending::kDotDot : Place::Ending::kDot;
    if (!up || place_.names == top_) return;
    place_.names = parent_of(place_.names);
    if (std::exchange(gone_, false)) root_.require_folders(place_.names);
  }

  // The mode of what has the present names, or 0. A short name gives way to the one that it stands for.
  mode_t look_up() {
    if (root_.device_at(place_.names)) return S_IFCHR;
    struct stat status{};
    if (::lstat(root_.host_path(place_.names).c_str(), &status) == 0) return status.st_mode;
    if (errno != ENOENT) throw Refusal{error_for(errno)};
    if (!may_be_short_name(place_.names.back())) return 0;
    const auto shown = root_.list(place_.folder);
    const auto found = shown.find(place_.names.back());
    if (found == shown.end() || found->second == found->first) return 0;
    place_.names.back() = found->second;
    return look_up();
  }

  void take_name(const std::string& name) {
    if (gone_) throw Refusal{Error::kNoEntry};
    place_.ending = Place::Ending::kName;
    place_.names.push_back(name);
    const bool last = pending_.empty();
    const mode_t mode = look_up();
    if (last && (last_link_ == LastLink::kKeep || (last_link_ != LastLink::kFollow && place_.slash))) return;

    if (root_.is_second_name(place_.names)) {
      place_.names = root_.second_names_.at(place_.names);
      root_.require_folders(place_.names);
    } else if (S_ISLNK(mode)) {
      std::error_code error;
      const fs::path target = fs::read_symlink(root_.host_path(place_.names), error);
      if (error || ++links_ > kMostLinks) throw Refusal{Error::kNoEntry};
      place_.names.pop_back();
      begin(target.string());
      if (target.is_absolute()) root_.require_folders(top_);
    } else if (mode == 0) {
      if (!last) throw Refusal{Error::kNoEntry};
    } else if (!S_ISDIR(mode) && (!last || place_.slash)) {
      throw Refusal{Error::kNotDirectory};
    }
  }

  Root& root_;
  Names top_;
  LastLink last_link_;
  bool gone_;      // The walk stands in a folder that has been removed.
  Names pending_;  // The next name is the last.
  Place place_;
  int links_ = 0;
};

Root::Root(fs::path folder) : folder_(std::move(folder)) {
  add_scratch_if_missing("/tmp");
  add_scratch_if_missing("/usr");
  if (!is_fixed({"usr"})) add_scratch_if_missing("/usr/tmp");
  add_scratch_if_missing("/dev");
  try {
    device_folder_ = is_fixed({"dev"}) ? Names{"dev"} : resolve({0, "/dev/"}).names;
  } catch (const Refusal&) {  // NOLINT(bugprone-empty-catch): /dev is a file, so there are no devices.
  }
}

Root::~Root() {
  std::error_code ignored;
  if (!scratch_.empty()) fs::remove_all(scratch_, ignored);
}

// A link that leads nowhere inside the root counts as missing.
void Root::add_scratch_if_missing(const std::string& path) {
  std::error_code ignored;
  try {
    if (fs::exists(host_path(resolve({0, path}).names), ignored)) return;
  } catch (const Refusal&) {  // NOLINT(bugprone-empty-catch): it is missing, which the rest deals with.
  }
  try {
    scratch_folders_.push_back(resolve({0, path}, LastLink::kKeep).names);
  } catch (const Refusal&) {  // NOLINT(bugprone-empty-catch): /usr is a file, so there can be no /usr/tmp.
  }
}

Place Root::resolve(const GuestPath& path, LastLink last_link) {
  if (path.directory >= directories_.size()) throw Refusal{Error::kNoEntry};
  return Walk(*this, directories_[path.directory], last_link).follow(path.text);
}

// For names that were found earlier: what was a folder may since have gone, or become a link.
void Root::require_folders(const Names& names) {
  Names walked;
  for (const std::string& name : names) {
    walked.push_back(name);
    struct stat status{};
    checked(::lstat(host_path(walked).c_str(), &status));
    if (!S_ISDIR(status.st_mode)) throw Refusal{Error::kNoEntry};
  }
}

void Root::make_scratch() {
  std::error_code error;
  std::string pattern = (fs::temp_directory_path(error) / "seg286-XXXXXX").string();
  if (error || ::mkdtemp(pattern.data()) == nullptr) throw Refusal{Error::kNoSpace};
  scratch_ = pattern;
}

fs::path Root::host_path(const Names& names) {
  const auto holds = [&](const Names& folder) { return starts_with(names, folder); };
  const auto folder = std::find_if(scratch_folders_.begin(), scratch_folders_.end(), holds);
  fs::path path = folder_;
  auto name = names.begin();
  if (folder != scratch_folders_.end()) {
    if (scratch_.empty()) make_scratch();
    path = scratch_ / std::to_string(folder - scratch_folders_.begin());
    std::error_code ignored;
    if (fs::create_directory(path, ignored) && *folder == Names{"usr"})
      fs::create_directory(path / "tmp", ignored);
    name += static_cast<std::ptrdiff_t>(folder->size());
  }
  for (; name != names.end(); ++name) path /= *name;
  return path;
}

std::map<std::string, std::string> Root::list(const Names& folder) {
  require_folders(folder);
  std::set<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(host_path(folder), error), end; !error && entry != end;
       entry.increment(error)) {
    names.insert(entry->path().filename().string());
  }
  if (error) throw Refusal{error_for(error.value())};
  for (const Names& scratch : scratch_folders_) {
    if (parent_of(scratch) == folder) names.insert(scratch.back());
  }
  if (folder == device_folder_) names.insert({"null", "tty"});
  return by_short_names(names);
}

std::optional<Device> Root::device_at(const Names& names) const {
  if (names.empty() || parent_of(names) != device_folder_) return std::nullopt;
  if (names.back() == "null") return Device::kNull;
  return names.back() == "tty" ? std::optional(Device::kTerminal) : std::nullopt;
}

bool Root::is_fixed(const Names& names) const {
  const auto lies_within = [&](const Names& folder) { return starts_with(folder, names); };
  return names.empty() || names == device_folder_ ||
         std::any_of(scratch_folders_.begin(), scratch_folders_.end(), lies_within);
}

std::uint16_t Root::number(const Directory& directory) {
  const auto same = [&](const Directory& known) {
    return known.working == directory.working && known.root == directory.root && known.gone == directory.gone;
  };
  const auto place = std::find_if(directories_.begin(), directories_.end(), same) - directories_.begin();
  if (place > UINT16_MAX) throw Refusal{Error::kNoMemory};
  if (static_cast<std::size_t>(place) == directories_.size()) directories_.push_back(directory);
  return static_cast<std::uint16_t>(place);
}

std::uint16_t Root::with_working_folder(std::uint16_t directory, const Names& folder) {
  return number({directories_.at(directory).root, folder});
}

std::uint16_t Root::with_root(std::uint16_t directory, const Names& folder) {
  Directory changed = directories_.at(directory);
  changed.root = folder;
  return number(changed);
}

bool Root::unlink_folder_name(const Names& names) {
  if (second_names_.erase(names) != 0) return true;
  const auto entry = std::find_if(second_names_.begin(), second_names_.end(),
                                  [&](const auto& each) { return each.second == names; });
  if (entry == second_names_.end()) return false;
  const Names target = entry->first;
  require_folders(parent_of(target));
  checked(std::rename(host_path(names).c_str(), host_path(target).c_str()));
  second_names_.erase(entry);
  for (auto& [name, folder] : second_names_) replace_prefix(folder, names, target);
  for (Directory& directory : directories_) {
    replace_prefix(directory.root, names, target);
    replace_prefix(directory.working, names, target);
  }
  return true;
}

void Root::remove_folder(const Names& names) {
  if (is_fixed(names)) throw Refusal{Error::kBusy};
  checked(::rmdir(host_path(names).c_str()));
  for (Directory& directory : directories_) directory.gone = directory.gone || directory.working == names;
  for (auto entry = second_names_.begin(); entry != second_names_.end();) {
    const bool lost = entry->second == names || starts_with(entry->first, names);
    entry = lost ? second_names_.erase(entry) : std::next(entry);
  }
}

}  // namespace seg286::host
