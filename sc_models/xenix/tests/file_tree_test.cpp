// SPDX-License-Identifier: MIT
// The tree of files against Linux after chroot, and the rules that are its own.
#include "sc_models/xenix/file_tree.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <fstream>
#include <random>

#include "sc_models/xenix/refusal.hpp"
#include "sc_models/xenix/short_names.hpp"
#include "support/testing/files.hpp"

namespace seg286::host {
namespace {

namespace fs = std::filesystem;

enum Action : std::uint8_t {
  kStat,
  kAccess,
  kChmod,
  kChdir,
  kMkdir,
  kRmdir,
  kUnlink,
  kLink,
  kMknod,
  kOpen,
  kActions
};

struct Step {
  Action action;
  std::string path;
  std::string other;
  std::uint16_t flags;
};

std::string random_path(std::mt19937& random) {
  const std::array<const char*, 11> names{"a", "a", "b", "b", "f", "g", "l", "m", ".", "..", ""};
  std::string path = random() % 4 == 0 ? "/" : "";
  for (unsigned count = 1 + random() % 5 / 2; count != 0; --count) {
    path += std::string(names[random() % names.size()]) + (count > 1 ? "/" : "");
  }
  return random() % 5 == 0 ? path + "/" : path;
}

void plant(const fs::path& root, unsigned seed) {
  std::mt19937 random(seed);
  for (const char* folder : {"tmp", "usr/tmp", "dev", "a/b"}) fs::create_directories(root / folder);
  for (const char* folder : {".", "a", "a/b"}) {
    if (random() % 3 != 0) std::ofstream(root / folder / "f") << folder;
    for (const char* link : {"l", "m"}) {
      const std::string target = random_path(random);
      if (!target.empty() && random() % 3 != 0) fs::create_symlink(target, root / folder / link);
    }
  }
}

std::vector<Step> random_steps(unsigned seed) {
  const std::array<std::uint16_t, 5> flags{kReadOnly, kWriteOnly, kCreate | kReadOnly,
                                           kCreate | kTruncate | kWriteOnly,
                                           kCreate | kExclusive | kReadWrite};
  std::mt19937 random(~seed);
  std::vector<Step> steps(60);
  for (Step& step : steps) {
    step = {static_cast<Action>(random() % kActions), random_path(random), random_path(random),
            flags[random() % flags.size()]};
  }
  return steps;
}

// Where Xenix's rules are meant to differ: linking a folder, unlinking its dots, and removing the working
// one.
bool departs_from_linux(const Step& step) {
  struct stat status{};
  struct stat working{};
  if (::lstat(step.path.c_str(), &status) != 0 || !S_ISDIR(status.st_mode) || ::stat(".", &working) != 0)
    return false;
  const std::string trimmed = step.path.substr(0, step.path.find_last_not_of('/') + 1);
  const bool dots = !trimmed.empty() && trimmed.back() == '.';
  return step.action == kLink || (step.action == kUnlink && dots) ||
         (step.action == kRmdir && !dots && status.st_ino == working.st_ino);
}

std::string summary(unsigned mode, unsigned links, std::uint64_t size) {
  return S_ISDIR(mode) ? fmt::format("{:o}", mode) : fmt::format("{:o} {} {}", mode, links, size);
}

std::string on_linux(const Step& step) {
  const char* const path = step.path.c_str();
  struct stat status{};
  const int flags = (step.flags & kAccessMask) | ((step.flags & kCreate) != 0 ? O_CREAT : 0) |
                    ((step.flags & kTruncate) != 0 ? O_TRUNC : 0) |
                    ((step.flags & kExclusive) != 0 ? O_EXCL : 0);
  const std::array<std::function<int()>, kActions> calls{
      [&] { return ::stat(path, &status); },
      [&] { return ::access(path, X_OK); },
      [&] { return ::chmod(path, 0750); },
      [&] { return ::chdir(path); },
      [&] { return ::mkdir(path, 0711); },
      [&] { return ::rmdir(path); },
      [&] { return ::unlink(path); },
      [&] { return ::link(path, step.other.c_str()); },
      [&] { return ::mknod(path, S_IFREG | 0600, 0); },
      [&] { return ::close(checked(::open(path, flags, 0640))); }};
  checked(calls.at(step.action)());
  return step.action == kStat ? summary(status.st_mode, status.st_nlink, status.st_size) : "done";
}

std::string on_tree(FileTree& tree, std::uint16_t& directory, const Step& step) {
  const GuestPath path{directory, step.path};
  Stat status{};
  const std::array<std::function<void()>, kActions> calls{
      [&] { status = tree.status(path); },
      [&] { tree.access(path, X_OK); },
      [&] { tree.change_mode(path, 0750); },
      [&] { directory = tree.change_directory(path); },
      [&] { tree.make_folder(path, 0711); },
      [&] { tree.remove_folder(path); },
      [&] { tree.unlink(path); },
      [&] { tree.link(path, {directory, step.other}); },
      [&] { tree.make_node(path, kModeFile | 0600); },
      [&] { ::close(tree.open(path, step.flags, 0640).descriptor); }};
  calls.at(step.action)();
  return step.action == kStat ? summary(status.mode, status.links, status.size) : "done";
}

std::string answer_of(const std::function<std::string()>& step) {
  try {
    return step();
  } catch (const Refusal& refusal) {
    return fmt::format("errno {}", static_cast<int>(refusal.error));
  }
}

// A line for each step; none if this process may not change its root.
std::vector<std::string> answers_of_linux(const fs::path& root, const std::vector<Step>& steps,
                                          const std::string& file) {
  std::ofstream output(file);
  const pid_t child = ::fork();
  if (child == 0) {
    const bool inside =
        ::chroot(root.c_str()) == 0 || (::unshare(CLONE_NEWUSER) == 0 && ::chroot(root.c_str()) == 0);
    if (!inside || ::chdir("/") != 0) ::_exit(0);
    ::umask(0);
    for (const Step& step : steps) {
      output << (departs_from_linux(step) ? "skipped" : answer_of([&] { return on_linux(step); })) << '\n';
    }
    output.close();
    ::_exit(0);
  }
  ::waitpid(child, nullptr, 0);
  std::vector<std::string> answers;
  std::ifstream input(file);
  for (std::string line; std::getline(input, line);) answers.push_back(line);
  return answers;
}

std::set<std::string> contents_of(const fs::path& root) {
  std::set<std::string> all;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(root)) {
    struct stat status{};
    ::lstat(entry.path().c_str(), &status);
    all.insert(entry.path().lexically_relative(root).string() + " " +
               summary(status.st_mode, status.st_nlink, status.st_size));
  }
  return all;
}

FileTree tree_at(const fs::path& root) {
  return {root, [] { return std::time_t{0}; }};
}

TEST(FileTree, AnswersAsLinuxDoes) {
  constexpr unsigned kTrees = 120;
  std::set<std::string> kinds_of_answer;
  for (unsigned seed = 1; seed <= kTrees; ++seed) {
    const test::TempDir folder;
    plant(folder / "linux", seed);
    plant(folder / "ours", seed);
    const std::vector<Step> steps = random_steps(seed);
    const std::vector<std::string> expected = answers_of_linux(folder / "linux", steps, folder / "answers");
    if (expected.empty()) GTEST_SKIP() << "chroot is not allowed here";
    FileTree tree = tree_at(folder / "ours");
    std::uint16_t directory = kRootDirectory;
    for (std::size_t index = 0; index < steps.size(); ++index) {
      const Step& step = steps[index];
      if (expected.at(index) == "skipped") continue;
      ASSERT_EQ(answer_of([&] { return on_tree(tree, directory, step); }), expected[index])
          << fmt::format("seed {}, step {}: action {} on '{}' and '{}', flags {:o}", seed, index,
                         static_cast<int>(step.action), step.path, step.other, step.flags);
      kinds_of_answer.insert(expected[index]);
    }
    ASSERT_EQ(contents_of(folder / "ours"), contents_of(folder / "linux")) << "seed " << seed;
  }
  EXPECT_THAT(kinds_of_answer, testing::IsSupersetOf({"done", "errno 2", "errno 16", "errno 17", "errno 20",
                                                      "errno 21", "errno 22"}));
}

std::map<std::string, std::uint16_t> listing(FileTree& tree, const std::string& path) {
  const OpenedFile folder = tree.open({kRootDirectory, path}, kReadOnly, 0);
  ::close(folder.descriptor);
  std::map<std::string, std::uint16_t> entries;
  for (const auto& [inode, name] : tree.entries(folder)) entries[name] = inode;
  return entries;
}

TEST(FileTree, EachListedNameLeadsToItsInodeInEveryRun) {
  const test::TempDir root;
  for (const char* name : {"d/a_rather_long_name.c", "d/a_rather_long_name.h", "d/éééééééééé", "d/short"})
    root.write(name, name);
  fs::create_symlink("/d", root / "link");
  FileTree tree = tree_at(root.path());
  for (const std::string folder : {"/", "/d/", "/dev/", "/usr/"}) {
    for (const auto& [name, inode] : listing(tree, folder)) {
      EXPECT_LE(name.size(), kNameBytes);
      EXPECT_EQ(tree.status({kRootDirectory, folder + name}).inode, inode) << folder << name;
    }
  }
  const auto entries = listing(tree, "/d");
  EXPECT_THAT(entries, testing::Contains(testing::Key(testing::MatchesRegex("a_rathe~[0-9a-f]{4}\\.c"))));
  EXPECT_THAT(entries, testing::Contains(testing::Key(testing::StartsWith("éééé~"))));
  FileTree next_run = tree_at(root.path());
  EXPECT_EQ(listing(next_run, "/d"), entries);
}

TEST(FileTree, ShortNamesNeverCollide) {
  std::set<std::string> names;
  for (int index = 0; index < 2000; ++index) names.insert(fmt::format("one_long_beginning_{}", index));
  names.insert(by_short_names(names).begin()->first);
  EXPECT_EQ(by_short_names(names).size(), names.size());
}

TEST(FileTree, AFolderThatBecomesALinkLeadsNowhere) {
  const test::TempDir folder;
  folder.write("outside/secret", "");
  folder.write("root/moved/file", "");
  fs::create_directory(folder / "root/d");
  fs::create_symlink(folder / "outside", folder / "root/link");
  FileTree tree = tree_at(folder / "root");
  const std::uint16_t inside = tree.change_directory({kRootDirectory, "d"});
  tree.link({kRootDirectory, "moved"}, {kRootDirectory, "d/moved"});
  tree.remove_folder({kRootDirectory, "d"});
  tree.link({kRootDirectory, "link"}, {kRootDirectory, "d"});
  EXPECT_THROW(tree.status({inside, "secret"}), Refusal);
  EXPECT_THROW(tree.unlink({kRootDirectory, "moved"}), Refusal);
  EXPECT_FALSE(fs::exists(folder / "outside/moved"));
}

}  // namespace
}  // namespace seg286::host
