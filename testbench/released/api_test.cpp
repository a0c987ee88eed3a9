// SPDX-License-Identifier: MIT
// A user's code against the C++ headers that release 31d1ca7 documented. It must not be adapted.
#include <gtest/gtest.h>

#include "sc_models/bench/bench.hpp"
#include "sc_models/board/machine.hpp"
#include "sc_models/devices/io_device.hpp"
#include "sc_models/probes/probe.hpp"
#include "sc_models/run/run_extension.hpp"
#include "support/testing/files.hpp"

namespace seg286 {
namespace {

class Latch : public IoDevice {
 public:
  [[nodiscard]] Ports ports() const override { return {0x200, 2}; }
  std::uint16_t read(std::uint16_t /*offset*/, unsigned size) override { return value_ + size; }
  void write(std::uint16_t /*offset*/, unsigned /*size*/, std::uint16_t value) override { value_ = value; }

 private:
  std::uint16_t value_ = 0;
};

class CallLog : public Probe, public RunExtension {
 public:
  void declare(cli::Options& options) override { options.flag("--log", wanted_, "Log the calls"); }
  void configure(RunSettings& settings) override { settings.max_clocks = 10'000'000; }
  void attach(Board& board) override { board.attach(*this); }

  [[nodiscard]] Interest interest() const override { return {0, false, true, false}; }
  void on_call_entry(Machine& machine, const SystemCall& call) override {
    text_ = system_call_name(call.number) + " " + machine.program(machine.process());
    machine.stop(7, "seen");
  }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  bool wanted_ = false;
  std::string text_;
};

// mov dx, 200h; mov al, 40; out dx, ax; in ax, dx; out 0F4h, al
std::vector<std::uint8_t> latch_rom() {
  std::vector<std::uint8_t> rom(0xFFF0);
  rom.insert(rom.end(), {0xBA, 0x00, 0x02, 0xB0, 40, 0xEF, 0xED, 0xE6, 0xF4});
  rom.resize(0x10000, 0xF4);
  return rom;
}

TEST(ReleasedApi, ADeviceJoinsTheBareBoard) {
  RunSettings settings;
  settings.rom = latch_rom();
  Board board(settings);
  Latch latch;
  board.attach(latch);
  EXPECT_EQ(board.run().status, 42);
}

TEST(ReleasedApi, TheBenchRunsARom) {
  Bench bench;
  bench.load_rom(latch_rom());
  bench.hooks().input = [](const BusCycle& /*cycle*/) { return 9; };
  ASSERT_EQ(bench.run(1000), Bench::Stop::kExit);
  EXPECT_EQ(bench.exit_status(), 9);
}

TEST(ReleasedApi, AnExtensionWatchesTheCallsOfAProgram) {
  CallLog log;
  RunSettings settings;
  settings.kernel.program = test::build_path("examples/far_array");
  log.configure(settings);
  Board board(settings);
  log.attach(board);
  const RunResult result = board.run();
  EXPECT_EQ(result.status, 7);
  EXPECT_EQ(log.text(), "brkctl " + settings.kernel.program);
}

}  // namespace
}  // namespace seg286
