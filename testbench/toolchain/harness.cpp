// SPDX-License-Identifier: MIT
#include "testbench/toolchain/harness.hpp"

#include <fmt/core.h>

#include <array>

#include "sc_models/bench/bench.hpp"

namespace seg286::test {
namespace {

constexpr uint64_t kMostClocks = 60'000'000;

}  // namespace

std::string guest_path(const std::string& name) { return source_path("testbench/toolchain/guest/" + name); }

ProcessResult compile(Words arguments, const std::string& folder) {
  arguments.insert(arguments.begin(), build_path("seg286-cc"));
  return run_process(arguments, "", folder);
}

RomRun run_as_rom(Words arguments) {
  const TempDir folder;
  arguments.insert(arguments.end(),
                   {"--rom", "-I", guest_path(""), guest_path("bare_start.asm"), "-o", folder / "rom"});
  const ProcessResult built = compile(arguments);
  if (built.status != 0)
    return {fmt::format("the compiler ended with {}: {}", built.status, built.err), "", 0};
  const std::string image = read_file(folder / "rom");
  Bench bench;
  bench.load_rom({image.begin(), image.end()});
  bench.reset();
  const bool ended = bench.run(kMostClocks) == Bench::Stop::kExit;
  RomRun run{"", bench.console(), bench.clock()};
  if (!ended) run.failure = fmt::format("the program did not end; stopped at clock {}", run.clocks);
  if (ended && bench.exit_status() != 0)
    run.failure = fmt::format("the program ended with {}", *bench.exit_status());
  return run;
}

ProcessResult run_on_kernel(Words arguments, const Words& program_arguments) {
  const TempDir folder;
  arguments.insert(arguments.end(), {"-DON_KERNEL", "-o", folder / "program"});
  ProcessResult built = compile(arguments);
  if (built.status != 0) return built;
  Words command{build_path("seg286"), "run", "--check", "--max-clocks", std::to_string(kMostClocks),
                folder / "program"};
  command.insert(command.end(), program_arguments.begin(), program_arguments.end());
  return run_process(command);
}

std::string compare_with_host(const std::string& source, uint64_t turn) {
  const TempDir folder;
  // The host's copy is unoptimised, and traps if the program's behaviour is undefined after all.
  ProcessResult host =
      run_process({"clang++-19", "-std=gnu++20", "-w", "-fsanitize=undefined", "-fsanitize-trap=all",
                   "-nostdlib++", "-I", guest_path(""), source, "-o", folder / "host"});
  if (host.status == 0) host = run_process({folder / "host"});
  if (host.status != 0 || host.out.empty())
    return fmt::format("on the host: status {}: {}", host.status, host.err);
  constexpr std::array kLevels{"-O0", "-O2", "-Os"};
  for (const char* model : {"-Ms", "-Ms", "-Ms", "-Mm", "-Ml", "-Mh"}) {
    const char* level = kLevels[turn++ % kLevels.size()];
    const ProcessResult run = run_on_kernel({model, level, "-w", "-I", guest_path(""), source});
    if (run.status != 0) return fmt::format("with {} {}: status {}: {}", model, level, run.status, run.err);
    if (run.out != host.out)
      return fmt::format("with {} {} the core printed\n{}and the host\n{}", model, level, run.out, host.out);
  }
  return "";
}

}  // namespace seg286::test
