// SPDX-License-Identifier: MIT
// `seg286 upload` with a port that is wrong, or a board that the test plays badly.
#include <gmock/gmock.h>

#include <functional>
#include <future>
#include <optional>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"
#include "testbench/fpga/pseudo_terminal.hpp"
#include "tools/upload/serial_line.hpp"

namespace seg286::fpga {
namespace {

using namespace std::string_literals;

test::ProcessResult upload_to(const std::string& port, const std::string& program = "examples/overrun") {
  return test::run_process(
      {test::build_path("seg286"), "upload", "--port", port, "--timeout", "2", test::build_path(program)});
}

void expect_failure(const test::ProcessResult& result, const std::string& cause, int status = 125) {
  EXPECT_EQ(result.status, status);
  EXPECT_THAT(result.err, testing::HasSubstr(cause));
}

// A board that echoes breaks and answers the magic word with `answer`.
struct ScriptedBoard {
  // Plays until `host` returns.
  test::ProcessResult play(const std::function<test::ProcessResult(const std::string& port)>& host) {
    auto result = std::async(std::launch::async, host, port->path());
    while (port && result.wait_for(std::chrono::milliseconds(2)) != std::future_status::ready) {
      const std::string heard = port->read();
      if (heard == "\0"s) unsent += heard;
      if (heard == "X286") unsent += answer;
      uploading = uploading || heard.size() > 4;
      port->write(unsent);
      if (uploading && unsent.empty()) when_finished();
    }
    return result.get();
  }
  test::ProcessResult play() {
    return play([](const std::string& path) { return upload_to(path); });
  }

  std::string answer;
  std::function<void()> when_finished = [] {};  // The upload has begun, and the whole answer has been taken.
  std::optional<PseudoTerminal> port{std::in_place};
  std::string unsent{};
  bool uploading = false;
};

test::ProcessResult upload_to_board_saying(const std::string& answer) { return ScriptedBoard{answer}.play(); }

std::string after_header_request(const std::string& rest) { return "\xFFU\x0C\0"s + rest; }

TEST(UploadLine, NamesWhatIsWrongWithThePortOrTheProgram) {
  const test::TempDir folder;
  expect_failure(upload_to(folder / "none"), "none: No such file");
  expect_failure(upload_to(folder.write("plain", "")), "plain: not a serial port");
  const PseudoTerminal port;
  expect_failure(upload_to(port.path(), "none"), "none: No such file", 127);
  expect_failure(upload_to(port.path()), "no answer");
  const upload::SerialLine first(port.path());
  expect_failure(upload_to(port.path()), "another program is using");
}

TEST(UploadLine, GivesUpOnAnotherDevice) {
  expect_failure(upload_to_board_saying("login: "), "not the kernel at 500000 baud");
}

TEST(UploadLine, GivesUpOnABoardThatStops) {
  expect_failure(upload_to_board_saying(after_header_request("")), "fell silent after 12 of");
  ScriptedBoard unplugged{after_header_request("")};
  unplugged.when_finished = [&] { unplugged.port.reset(); };
  expect_failure(unplugged.play(), "gone away");
}

TEST(UploadLine, RefusesBadRequestsAndKeepsTheOutputBefore) {
  const auto result = upload_to_board_saying(after_header_request("so far\xFF?"));
  expect_failure(result, "unknown request 3Fh");
  EXPECT_EQ(result.out, "so far");
  expect_failure(upload_to_board_saying(after_header_request("\xFFU\xFF\xFF")), "more than the upload holds");
}

// A real line would lose what the port cannot hold.
TEST(UploadLine, IsReadOnWhileTheOutputIsHeldUp) {
  const test::TempDir folder;
  ScriptedBoard board{after_header_request(std::string(400000, 'x') + "\xFFX\0"s)};
  board.when_finished = [&] { folder.write("taken", ""); };
  const auto result = board.play([&](const std::string& port) {
    const std::string pager = "timeout 60 sh -c 'until [ -e taken ]; do sleep 0.1; done' && wc -c";
    return test::run_process({"sh", "-c", R"("$0" upload --port "$1" "$2" | { )" + pager + "; }",
                              test::build_path("seg286"), port, test::build_path("examples/overrun")},
                             "", folder.path());
  });
  EXPECT_EQ(result.out, "400000\n") << result.err;
}

}  // namespace
}  // namespace seg286::fpga
