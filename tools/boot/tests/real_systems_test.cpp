// SPDX-License-Identifier: MIT
// Real ROMs and disks, which are not ours to ship. Each test skips unless a variable names its files.
#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <sstream>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"
#include "tools/boot/real_xenix.hpp"

namespace seg286::test {
namespace {

#define NAMED_BY(name, variable)             \
  const char* const name = getenv(variable); \
  if ((name) == nullptr) GTEST_SKIP() << (variable) << " is not set"

ProcessResult boot_real(std::vector<std::string> words) {
  words.insert(words.begin(), {build_path("seg286"), "boot", "--max-clocks", "600000000"});
  return run_process(words);
}

// POST stops at any error, and for a wrong speed it stops for good.
TEST(RealSystems, IbmsBiosesPassTheirPost) {
  NAMED_BY(paths, "SEG286_IBM_BIOSES");
  const TempDir folder;
  // MOV AL,42; OUT F4h,AL
  const std::string floppy = folder.write("floppy", std::string("\xB0\x2A\xE6\xF4").append(1228796, '\0'));
  std::istringstream list(paths);
  for (std::string rom; std::getline(list, rom, ':');) {
    const ProcessResult result = boot_real({"--bios", rom, "--config", "at-6mhz", "--floppy", floppy});
    EXPECT_EQ(result.status, 42) << rom << ": " << result.err;
  }
}

TEST(RealSystems, ScoXenixAsksForItsKeyboard) {
  NAMED_BY(floppy, "SEG286_SCO_FLOPPY");
  const ProcessResult result = boot_real(
      {"--floppy", floppy, "--wait-for", "Boot\n:", "--type", "\\r", "--wait-for", "Keyboard Selection"});
  EXPECT_EQ(result.status, 0) << result.err;
}

TEST(RealSystems, InitRunsOurProgramAsProcess1) {
  NAMED_BY(floppy, "SEG286_SCO_FLOPPY");
  const ProcessResult result =
      boot_real({"--floppy", floppy, "--init", build_path("examples/overrun"), "--trace", "syscalls"});
  EXPECT_EQ(result.status, 139);
  EXPECT_THAT(result.out, testing::StartsWith("The heap runs from"));
  EXPECT_THAT(result.err, testing::HasSubstr("brkctl(BR_ARGSEG, 100,"));
}

// Our kernel's answers are held to the recordings by the kernel's own tests.
TEST(RealSystems, ScosKernelAnswersTheRecordedCallsAsOursDoes) {
  NAMED_BY(floppy, "SEG286_SCO_FLOPPY");
  const std::string script = source_path("../shared/xenix/replay.py");
  if (!std::filesystem::exists(script)) GTEST_SKIP() << script << " is absent";
  const TempDir folder;
  std::vector<boot::Job> jobs;
  std::string ours;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("testbench/kernel/recordings"))) {
    const std::string program = folder / entry.path().stem();
    ASSERT_EQ(run_process({"python3", script, "--emit", program, entry.path()}).status, 0);
    jobs.push_back({program, {}});
    const TempDir root;
    ours += run_process({build_path("seg286"), "run", "--personality", "sco", "--root", root.path(), program})
                .out;
  }
  const boot::XenixRun real = boot::run_on_xenix(floppy, jobs, {});
  EXPECT_EQ(real.result.status, 0) << real.result.message;
  // The carry, AX and BX, and the rights and limit of eight selectors.
  constexpr std::size_t kAnswerSize = 38, kCalls = 2031;
  ASSERT_EQ(std::tuple(real.output.size(), ours.size()),
            std::tuple(kCalls * kAnswerSize, kCalls * kAnswerSize));
  const auto answer = [](const std::string& all, std::size_t call) {
    std::string bytes = all.substr(call * kAnswerSize, kAnswerSize);
    // A call that fails leaves BX as it was, and of a descriptor only a present one's limit is recorded.
    if (bytes[0] != 0) bytes[4] = bytes[5] = 0;
    for (std::size_t at = 6; at < kAnswerSize; at += 4) {
      (bytes[at + 1] & 0x80) != 0 ? bytes.replace(at, 2, "ok") : bytes.replace(at, 4, "none");
    }
    return bytes;
  };
  for (std::size_t call = 0; call < kCalls; ++call)
    ASSERT_EQ(answer(real.output, call), answer(ours, call)) << call;
}

TEST(RealSystems, IbmXenixInstallsAndCompiles) {
  NAMED_BY(floppies, "SEG286_IBM_FLOPPIES");
  const TempDir folder;
  const ProcessResult result =
      run_process({"env", "SEG286=" + build_path("seg286"), source_path("scripts/install-ibm-xenix"),
                   floppies, folder / "disk"});
  EXPECT_THAT(result.out, testing::HasSubstr("The far segment sums to 200010000")) << result.err;
}

}  // namespace
}  // namespace seg286::test
