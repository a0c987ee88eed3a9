// SPDX-License-Identifier: MIT
#include "tools/boot/init_floppy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "sc_models/board/input_file.hpp"
#include "sc_models/board/settings.hpp"
#include "support/data_dir.hpp"
#include "toolchain/xout/xout.hpp"
#include "tools/boot/guest/job_list.hpp"
#include "tools/unpack/file_system.hpp"

namespace seg286::boot {
namespace {

using Entry = unpack::FileSystem::Entry;

xout::File without_symbols(const std::string& path) {
  const std::vector<std::uint8_t> bytes = read_input_file(path, xout::kMaxContents);
  try {
    xout::File file = xout::parse({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
    file.symbols.clear();
    file.debug.clear();
    return file;
  } catch (const xout::Error& error) {
    throw RunError(exit_status::kCannotLoad, fmt::format("{}: {}", path, error.what()));
  }
}

// The floppy's own programs, whose files ours may take over. The smallest come first.
std::vector<Entry> spare_programs(const std::string& image) {
  const std::optional<unpack::FileSystem> files = unpack::FileSystem::recognise(image);
  const std::vector<Entry> entries = files ? files->entries() : std::vector<Entry>{};
  std::set<std::uint16_t> taken;
  for (const char* path : {"/xenix", "/boot", "/etc/init", "/bin/sh"}) {
    const auto entry =
        std::find_if(entries.begin(), entries.end(), [&](const Entry& each) { return each.path == path; });
    if (entry == entries.end())
      throw std::runtime_error(files ? fmt::format("it has no {}", path) : "it has no Xenix file system");
    taken.insert(entry->inode);
  }
  if (files->block_size() != 1024) throw std::runtime_error("it is of an older Xenix");
  std::vector<Entry> spare;
  std::copy_if(entries.begin(), entries.end(), std::back_inserter(spare), [&](const Entry& entry) {
    return entry.is_file() && (entry.mode & 0100U) != 0 && taken.insert(entry.inode).second;
  });
  std::stable_sort(spare.begin(), spare.end(),
                   [](const Entry& a, const Entry& b) { return a.size < b.size; });
  return spare;
}

std::string launcher_with(const std::string& list) {
  if (list.size() >= kJobListSize)
    throw RunError(exit_status::kFailure, "the arguments are too long for the first process");
  std::string launcher = xout::serialize(without_symbols(data_dir() / "launcher"));
  return launcher.replace(launcher.find(SEG286_JOB_LIST_MARK), list.size() + 1, list + '\0');
}

void install(std::string& image, const std::vector<Job>& jobs) {
  const std::vector<Entry> spare = spare_programs(image);
  std::map<std::string, std::string> homes, contents;
  std::string list;
  for (const Job& job : jobs) {
    if (job.arguments.size() >= kMostArguments)
      throw RunError(exit_status::kFailure, "there are too many arguments for the first process");
    if (homes.count(job.program) == 0) {
      if (homes.size() == spare.size()) throw std::runtime_error("it has too few files for the programs");
      const std::string& home = spare[homes.size()].path;
      homes[job.program] = home;
      contents[home] = xout::serialize(without_symbols(job.program));
    }
    list += static_cast<char>(job.arguments.size() + 1) + homes[job.program] + '\0';
    list += std::filesystem::path(job.program).filename().string() + '\0';
    for (const std::string& argument : job.arguments) list += argument + '\0';
  }
  contents["/etc/init"] = launcher_with(list);

  // Gives up the largest of the others, until there is room for ours and for files that they may make.
  constexpr std::size_t kRoomToWork = 64 << 10U;
  std::size_t needed = kRoomToWork, freed = 0;
  for (const auto& [path, bytes] : contents) needed += bytes.size() + bytes.size() / 64 + 2048;
  for (std::size_t i = spare.size(); i > homes.size() && freed < needed; freed += spare[i].size) {
    unpack::replace_file(image, spare[--i].path, "");
  }
  for (const auto& [path, bytes] : contents) unpack::replace_file(image, path, bytes);
}

}  // namespace

std::shared_ptr<Medium> floppy_with_jobs(const Medium& floppy, const std::vector<Job>& jobs) {
  std::string image(floppy.bytes.begin(), floppy.bytes.end());
  try {
    install(image, jobs);
  } catch (const RunError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw RunError(exit_status::kCannotLoad,
                   fmt::format("{}: cannot take a first process as SCO Xenix's boot floppy can: {}",
                               floppy.name, error.what()));
  }
  return make_medium(Medium::Kind::kFloppy, floppy.name, {image.begin(), image.end()});
}

}  // namespace seg286::boot
