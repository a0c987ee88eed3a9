// SPDX-License-Identifier: MIT
#include "testbench/scoreboard/campaign/scenario.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>
#include <map>

#include "sc_models/board/board.hpp"
#include "sc_models/board/motherboard.hpp"
#include "support/testing/files.hpp"
#include "support/text_file.hpp"
#include "testbench/scoreboard/campaign/program.hpp"

namespace seg286::campaign {
namespace {

namespace fs = std::filesystem;

constexpr std::uint16_t kFirstProcess = 2;
constexpr std::uint64_t kMostClocks = 200'000'000;

// A child that loops would keep its parent waiting for ever. This sets its trap flag, as a debugger would,
// and the kernel kills it. It also stands in for a clock limit, which a long sleep would pass.
class Watchdog : public Probe {
 public:
  [[nodiscard]] Interest interest() const override { return {event::kRetire}; }

  void on_poll(Machine& machine) override {
    if (machine.core().activity() != Activity::kHalted &&
        ++busy_polls_ > kMostClocks / Motherboard::kPollClocks) {
      machine.stop(exit_status::kClockLimit, "the case does not end");
    }
  }

  void on_events(Machine& machine, std::uint16_t /*events*/) override {
    constexpr std::uint16_t kTrapFlag = 0x100;
    constexpr std::uint64_t kLifetime = 1'000'000;
    constexpr std::uint64_t kMostInstructions = 30'000;
    if (machine.core().cpl() != 3 || machine.process() == kFirstProcess) return;
    Life& life = lives_.try_emplace(machine.process(), Life{machine.clock()}).first->second;
    if (++life.instructions < kMostInstructions && machine.clock() - life.start < kLifetime) return;
    CpuState state = machine.core().state();
    if ((state.flags & kTrapFlag) != 0) return;
    state.flags |= kTrapFlag;
    machine.restart(state);
  }

 private:
  struct Life {
    std::uint64_t start = 0;
    std::uint64_t instructions = 0;
  };
  std::map<std::uint16_t, Life> lives_;
  std::uint64_t busy_polls_ = 0;
};

std::uint32_t bytes_of(const xout::File& file) {
  constexpr std::uint32_t kStackAndTables = 3072;
  std::uint32_t bytes = kStackAndTables;
  for (const xout::Segment& segment : file.segments) bytes += segment.size + 512;
  return bytes;
}

// Memory is short in every case, and in some another limit comes first.
void choose_limits(KernelSettings& kernel, const Plan& plan, std::uint32_t program_bytes, Dice& dice) {
  auto& limits = kernel.limits;
  const std::uint32_t room =
      plan.hoards != 0 ? 30'000 + dice.below(60'000) : plan.scale * (3 + dice.below(8));
  const std::uint32_t tight = program_bytes + 2048 + dice.below(room);
  limits["memory"] = program_bytes * (plan.forks != 0 || plan.mode != Mode::kMemoryCalls ? 3 : 1) + room;
  if (dice.one_in(8)) limits["max_process_size"] = tight;
  if (dice.one_in(8)) limits["swap_size"] = tight + (plan.forks != 0 ? program_bytes : 0);
  if (dice.one_in(8))
    limits["ldt_slots"] = 14 + program_bytes / 0x10000 + dice.below(plan.hoards != 0 ? 100 : 6);
  if (dice.one_in(4)) limits["entry"] = 1;
  if (dice.one_in(2)) limits["page_size"] = 16U << dice.below(9);
  if (dice.one_in(4)) limits["data_limit"] = std::min(tight, 0xFFFFU);
  if (dice.one_in(4)) limits["max_data_size"] = std::min(tight, 0xFFFFU);
  if (dice.one_in(16)) limits["max_stack_size"] = 512 * dice.below(4);
  if (dice.one_in(16)) limits["max_text_size"] = 512 * dice.below(32);
  limits["time"] = 0;
}

Plan choose_plan(Mode mode, Dice& dice) {
  Plan plan{};
  plan.mode = mode;
  plan.steps = mode == Mode::kMemoryCalls ? kCallsOfCase : kChildrenOfCase;
  plan.hoards = dice.one_in(10) ? 1 : 0;
  plan.scale = plan.hoards != 0 ? 400 : dice.pick({700, 1500, 1500, 3000, 3000, 3000, 8000, 30000});
  plan.forks = dice.one_in(3) ? 1 + dice.below(3) : 0;
  plan.pipes = dice.one_in(8) ? 1 : 0;
  plan.alarms = dice.below(2);
  return plan;
}

void write_program(const fs::path& path, const xout::File& file) {
  write_whole_file(path, xout::serialize(file));
  fs::permissions(path, fs::perms::owner_all);
}

// The root has the program, a second one to exec, and a link that would lead out of it on the host.
RunSettings build_case(Mode mode, Dice& dice, const fs::path& folder) {
  const fs::path root = folder / "root";
  fs::create_directories(root);
  if (!fs::is_symlink(root / "up")) fs::create_directory_symlink("..", root / "up");
  Plan plan = choose_plan(mode, dice);
  // Some programs end just below A0000h, so that their segments must move across the hole there.
  const bool at_hole = mode == Mode::kMemoryCalls && plan.forks == 0 && plan.scale >= 8000 && dice.one_in(2);
  const xout::File program = make_program(plan, dice, at_hole ? 0x90000 + dice.below(0x4000) : 0);
  write_program(root / "program", program);

  RunSettings settings;
  settings.kernel.program = "root/program";
  settings.kernel.root = "root";
  settings.kernel.personality = dice.pick({"xenix", "xenix", "sco", "utek", "moss", "moss-dpmi"});
  choose_limits(settings.kernel, plan, bytes_of(program), dice);
  if (mode == Mode::kMemoryCalls) settings.max_clocks = kMostClocks;
  // A tick is then a few calls long, so turns end and alarms come in the middle of them.
  settings.board.clock_mhz = dice.pick({0.1, 0.2, 0.4});

  plan.mode = Mode::kMemoryCalls;
  plan.steps = 1 + dice.below(60);
  plan.forks = 0;
  write_program(root / "next", make_program(plan, dice));
  return settings;
}

void write_command(const RunSettings& settings) {
  const KernelSettings& kernel = settings.kernel;
  std::string text = fmt::format(
      "# seg286 run --check --config case.toml --personality {} --root {} {}\nclock_mhz = {}\n[kernel]\n",
      kernel.personality, kernel.root, kernel.program, settings.board.clock_mhz);
  for (const auto& [key, value] : kernel.limits) {
    text += key == "entry" ? "entry = \"int\"\n" : fmt::format("{} = {}\n", key, value);
  }
  write_whole_file("case.toml", text);
}

std::string judge(Mode mode, const RunResult& result) {
  if (!result.message.empty()) return result.message;
  // A wild child may kill its parent, or wait for ever and so end the run in a deadlock.
  const bool killed = mode != Mode::kMemoryCalls && result.status == exit_status::kSignal + SIGKILL;
  if (result.status != 0 && !killed) return fmt::format("the run ended with status {}", result.status);
  for (const fs::directory_entry& entry : fs::directory_iterator(".")) {
    const fs::path name = entry.path().filename();
    if (name != "root" && name != "case.toml")
      return fmt::format("{} appeared outside the root", name.string());
  }
  return "";
}

}  // namespace

CaseResult run_case(Mode mode, std::uint64_t seed, const std::string& keep) {
  const test::TempDir scratch;
  const fs::path folder = keep.empty() ? scratch.path() : fs::absolute(keep);
  Dice dice(seed);
  RunSettings settings = build_case(mode, dice, folder);
  // The program's name is on its stack, so it must not depend on the folder.
  fs::current_path(folder);
  write_command(settings);
  const int nothing = ::open("/dev/null", O_RDWR | O_CLOEXEC);
  settings.input_fd = settings.output_fd = settings.error_fd = nothing;

  scoreboard::Scoreboard scoreboard;
  Watchdog watchdog;
  Board board(settings);
  board.attach(scoreboard);
  if (mode != Mode::kMemoryCalls) board.attach(watchdog);
  const RunResult result = board.run();
  ::close(nothing);
  return {judge(mode, result), scoreboard.tally(), board.machine().clock()};
}

}  // namespace seg286::campaign
