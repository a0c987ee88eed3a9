// SPDX-License-Identifier: MIT
// How the kernel starts: its settings, the first program, and an upload with no host.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "testbench/kernel/run_guest.hpp"

namespace seg286::test {
namespace {

using testing::HasSubstr;

TEST(Settings, ABadOneIsNamedWithItsLine) {
  for (const char* line :
       {"memory = 1", "page_size = 1000", "entry = \"door\"", "swap_size = \"much\"", "swop = 1"}) {
    Sandbox sandbox;
    sandbox.configure(line);
    const ProcessResult result = sandbox.run({build_path("testbench/kernel/empty")});
    EXPECT_EQ(result.status, 125) << line;
    EXPECT_THAT(result.err, HasSubstr(std::string(line, 4)));
    EXPECT_THAT(result.err, HasSubstr(":2"));
  }
}

TEST(Settings, EachLimitOnMemoryStopsFarArray) {
  for (const char* line :
       {"memory = 40000", "max_process_size = 40000", "swap_size = 40000", "ldt_slots = 9"}) {
    Sandbox sandbox;
    sandbox.configure(line);
    const ProcessResult result = sandbox.run({build_path("examples/far_array")});
    EXPECT_EQ(result.status, 1) << line;
    EXPECT_EQ(result.err, "brkctl failed: Not enough memory\n");
  }
}

TEST(FirstProgram, IsTheRootsWhenTheHostsIsNoXout) {
  const Sandbox sandbox;
  sandbox.outside().write("root/bin/sh", xout::serialize(program_from("mov ax, 1\nmov bx, 7\ncall xenix")));
  EXPECT_EQ(sandbox.run({"--root", sandbox.root(), "/bin/sh"}).status, 7);
  EXPECT_EQ(sandbox.run({"--root", sandbox.root(), "/bin/cat"}).status, 126);
  EXPECT_EQ(sandbox.run({"--root", sandbox.root(), "/bin/no such program"}).status, 127);
}

std::string little_endian(std::size_t value, int bytes) {
  std::string text;
  for (; bytes != 0; --bytes, value >>= 8U) text += static_cast<char>(value);
  return text;
}

std::string upload_of(const std::string& file, const std::vector<std::string>& arguments) {
  std::string strings;
  for (const std::string& argument : arguments) strings += argument + '\0';
  const std::string body = little_endian(file.size(), 4) + little_endian(0, 2) +
                           little_endian(arguments.size(), 2) + little_endian(0, 2) +
                           little_endian(strings.size(), 2) + strings + file;
  std::uint16_t sum = 0;
  for (const char byte : body) sum = (sum << 1U | sum >> 15U) + static_cast<std::uint8_t>(byte);
  return "noise XX286" + body + little_endian(sum, 2);
}

// The bare board's serial port holds its input back until it is read, so the answers can be given ahead.
ProcessResult run_without_host(const std::string& line_input) {
  const TempDir folder;
  return run_process({build_path("seg286"), "run", "--max-clocks", "30000000", "--config",
                      folder.write("small.toml", "[memory]\nsize = 131072\n"), "--rom",
                      build_path("share/seg286/kernel.rom")},
                     line_input);
}

TEST(Upload, RunsAProgramWithItsStreamsOnTheSerialLine) {
  const std::string file = read_file(build_path("testbench/kernel/cases_without_host"));
  const ProcessResult result =
      run_without_host(upload_of(file, {"cases", "copy_input"}) + std::string("\3a\xFF\n\0", 5));
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_THAT(result.out, testing::EndsWith(std::string("\xFFI\xFF\xFF"
                                                        "1a\xFF\xFF\n\xFFI\xFFpassed\n\xFFX") +
                                            '\0'));
}

TEST(Upload, FindsTheEndOfMemory) {
  const std::string file = read_file(build_path("testbench/kernel/cases_without_host"));
  EXPECT_EQ(run_without_host(upload_of(file, {"cases", "all_memory_works"})).status, 0);
}

TEST(Upload, HasTheTimerToo) {
  const std::string file = read_file(build_path("testbench/kernel/cases_without_host"));
  EXPECT_EQ(run_without_host(upload_of(file, {"cases", "preemption"})).status, 0);
}

TEST(Upload, RefusesADamagedOne) {
  std::string upload = upload_of(read_file(build_path("testbench/kernel/empty")), {"empty"});
  upload[upload.size() / 2] ^= 1;
  const ProcessResult result = run_without_host(upload);
  EXPECT_EQ(result.status, 126);
  EXPECT_THAT(result.out, HasSubstr("damaged on the line"));
}

}  // namespace
}  // namespace seg286::test
