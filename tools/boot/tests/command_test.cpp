// SPDX-License-Identifier: MIT
// `seg286 boot` as a user runs it, with echo.asm for a BIOS.
#include <fcntl.h>
#include <gmock/gmock.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <future>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"

namespace seg286::test {
namespace {

using testing::HasSubstr;
using testing::StartsWith;
using Words = std::vector<std::string>;

constexpr std::size_t kFloppyBytes = 1228800, kDiskBytes = 306 * 4 * 17 * 512;

struct Boot : testing::Test {
  void SetUp() override {
    ASSERT_EQ(run_process({"nasm", "-o", folder / "echo.rom", source_path("tools/boot/tests/echo.asm")}).err,
              "");
  }
  [[nodiscard]] ProcessResult boot(const Words& options, const char* limit = "40000000") const {
    Words words{build_path("seg286"), "boot", "--bios", "echo.rom", "--screen", "screen"};
    if (limit != nullptr) words.insert(words.end(), {"--max-clocks", limit});
    words.insert(words.end(), options.begin(), options.end());
    return run_process(words, "", folder.path());
  }
  [[nodiscard]] std::string read(const std::string& name) const { return read_file(folder / name); }
  // The screen's first row after a run that must succeed.
  [[nodiscard]] std::string row_after(const Words& options, const char* limit = "40000000") const {
    const ProcessResult result = boot(options, limit);
    EXPECT_EQ(std::tuple(result.status, result.err), std::tuple(0, ""));
    return read("screen").substr(0, read("screen").find('\n'));
  }
  void expect_refusal(const Words& options, int status, const std::string& cause) const {
    const ProcessResult result = boot(options);
    EXPECT_EQ(result.status, status) << cause;
    EXPECT_THAT(result.err, HasSubstr(cause));
  }

  TempDir folder;
};

TEST_F(Boot, TakesItsStepsInOrder) {
  folder.write("a", std::string(kFloppyBytes, 'A'));
  folder.write("b", std::string(kFloppyBytes, '\xE1'));
  EXPECT_EQ(row_after({"--floppy", "a", "--wait-for", "ready", "--type", "f", "--wait-for", "21A", "--insert",
                       "b", "--type", "f\\r"}),
            "ready 21A 21ß 1C");
  EXPECT_EQ(read("screen").size(), std::string("ready 21A 21ß 1C").size() + 25);
}

TEST_F(Boot, SaysWhichStepWasNotTaken) {
  expect_refusal({"--wait-for", "never"}, 124, "still waiting for 'never'");
  EXPECT_THAT(read("screen"), StartsWith("ready\n"));
  expect_refusal({"--type", "q", "--wait-for", "never"}, 9, "the guest ended the run with status 9");
  const ProcessResult dead = boot({"--type", "h", "--wait-for", "never"}, nullptr);
  EXPECT_EQ(dead.status, 125);
  EXPECT_THAT(dead.err, HasSubstr("nothing can wake it"));
}

TEST_F(Boot, SeesWhatAGuestShowsJustBeforeItStops) {
  EXPECT_EQ(row_after({"--type", "h", "--wait-for", "23"}, nullptr), "ready 23");
}

TEST_F(Boot, AShutdownResetsOnlyTheProcessor) { EXPECT_EQ(row_after({"--type", "ra"}), "ready 13ready 1E"); }

TEST_F(Boot, AnErrorOfThe80287IsIrq13) { EXPECT_EQ(row_after({"--type", "d"}), "ready 20 13"); }

TEST_F(Boot, TheSerialPortSendsToStandardOutputOrAFile) {
  EXPECT_EQ(boot({"--type", "ss"}).out, "ss");
  EXPECT_EQ(boot({"--type", "s", "--serial", "line"}).out, "");
  EXPECT_EQ(read("line"), "s");
}

TEST_F(Boot, ImagesChangeOnlyWithWrite) {
  std::string image(kDiskBytes, '\0');
  folder.write("disk", image);
  EXPECT_EQ(row_after({"--disk", "disk", "--type", "w", "--save", "state"}), "ready 11");
  EXPECT_TRUE(read("disk") == image);
  image.replace(512, 512, 512, 'w');
  EXPECT_EQ(row_after({"--disk", "disk", "--write", "--restore", "state", "--type", "a"}), "ready 11 1E");
  EXPECT_TRUE(read("disk") == image);
  folder.write("other", std::string(kDiskBytes, '\0'));
  EXPECT_EQ(boot({"--disk", "other", "--write", "--type", "w", "--wait-for", "never"}).status, 124);
  EXPECT_TRUE(read("other") == image);
}

TEST_F(Boot, NamesWhatIsWrongWithAnImage) {
  folder.write("short", std::string(1000, 'x'));
  folder.write("packed", "\x1F\x8B...");
  folder.write("floppy", std::string(kFloppyBytes, '\0'));
  expect_refusal({"--floppy", "absent"}, 127, "absent: No such file");
  expect_refusal({"--floppy", "."}, 126, "Is a directory");
  expect_refusal({"--floppy", "short"}, 126, "1440 KiB, and this file has 1000 bytes");
  expect_refusal({"--insert", "packed"}, 126, "compressed with gzip");
  expect_refusal({"--disk", "floppy"}, 126, "as a --floppy has");
  expect_refusal({"--floppy", "floppy", "--save", "floppy"}, 125, "floppy");
  expect_refusal({"--floppy", "floppy", "--init", "short"}, 126, "it has no Xenix file system");
  EXPECT_FALSE(std::filesystem::exists(folder / "screen"));
}

TEST_F(Boot, ARestoredMachineGoesOnTheSameWayEachTimeAndInBothBindings) {
  folder.write("a", std::string(kFloppyBytes, 'A'));
  folder.write("b", std::string(kFloppyBytes, 'B'));
  ASSERT_EQ(row_after({"--floppy", "a", "--config", "at-6mhz", "--type", "a", "--save", "state"}),
            "ready 1E");
  const Words again{"--restore", "state",      "--type", "f",       "--wait-for",
                    "A",         "--counters", "c.json", "--trace", "bus=bus"};
  EXPECT_EQ(row_after(again), "ready 1E 21A");
  const std::string counters = read("c.json"), bus = read("bus");
  EXPECT_THAT(counters, testing::ContainsRegex("\"clock_mhz\": 6"));
  Words pins = again;
  pins.emplace_back("--pin-level");
  for (const Words& options : {again, pins}) {
    EXPECT_EQ(row_after(options), "ready 1E 21A");
    EXPECT_EQ(read("c.json"), counters);
    EXPECT_TRUE(read("bus") == bus);
  }
  expect_refusal({"--restore", "state", "--floppy", "b"}, 126, "another floppy than b");
  expect_refusal({"--restore", "state", "--display", "mda"}, 126, "the other display");
}

TEST_F(Boot, OnATerminalItShowsTheScreenAndTakesKeysAndFloppies) {
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0)
    GTEST_SKIP() << "there is no pseudo-terminal";
  const std::string name = ptsname(terminal);
  const int kept_open = open(name.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC);
  folder.write("b", std::string(kFloppyBytes, 'B'));
  auto run = std::async(std::launch::async, [&] {
    return run_process({"sh", "-c", R"(exec "$0" boot --bios echo.rom --max-clocks 500000000 <>"$1" >&0)",
                        build_path("seg286"), name},
                       "", folder.path());
  });
  const auto sees = [&](const std::string& text) {
    std::string seen;
    while (seen.find(text) == std::string::npos &&
           run.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
      pollfd readable{terminal, POLLIN, 0};
      std::array<char, 4096> block{};
      if (poll(&readable, 1, 50) > 0) seen.append(block.data(), ::read(terminal, block.data(), block.size()));
    }
    return seen.find(text) != std::string::npos;
  };
  for (const auto& [keys, text] :
       std::vector<std::pair<std::string, std::string>>{{"", "ready"},
                                                        {"\x03", "ready 1D 2E"},
                                                        {"\035fc\r", "c: No such file"},
                                                        {"\035fbx\x7F\r", "b is in the drive"},
                                                        {"f", "21B"}}) {
    EXPECT_EQ(write(terminal, keys.data(), keys.size()), static_cast<ssize_t>(keys.size()));
    EXPECT_TRUE(sees(text)) << text;
  }
  EXPECT_EQ(write(terminal, "\035q", 2), 2);
  sees("to the end");
  EXPECT_EQ(run.get().status, 0);
  termios modes{};
  tcgetattr(kept_open, &modes);
  EXPECT_NE(modes.c_lflag & ECHO, 0U);
  close(kept_open);
  close(terminal);
}

}  // namespace
}  // namespace seg286::test
