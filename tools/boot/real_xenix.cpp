// SPDX-License-Identifier: MIT
#include "tools/boot/real_xenix.hpp"

#include "sc_models/board/input_file.hpp"
#include "support/data_dir.hpp"
#include "tools/boot/first_process.hpp"

namespace seg286::boot {

XenixRun run_on_xenix(const std::string& floppy, const std::vector<Job>& jobs, const BoardSettings& timing,
                      const std::function<void(Board&, AtBoard&)>& attach_probes) {
  constexpr std::uint64_t kMostClocks = 4000000000;
  AtSettings at;
  at.floppy = floppy_with_jobs(*open_medium(Medium::Kind::kFloppy, floppy, /*keep_writes=*/false), jobs);
  AtBoard* machine = nullptr;
  RunSettings settings;
  settings.board = timing;
  settings.board.memory_size = AtSettings::kUsualMemorySize;
  settings.rom = read_rom(data_dir() / "bios.rom");
  settings.max_clocks = kMostClocks;
  settings.make_board = [&](const RunSettings& chosen) {
    auto made = std::make_unique<AtBoard>(chosen, at);
    machine = made.get();
    return made;
  };

  Board board(settings);
  XenixRun run;
  FirstProcess first(*machine,
                     [&run](int fd, const std::string& bytes) { run.output += fd == 1 ? bytes : ""; });
  board.attach(first);
  if (attach_probes) attach_probes(board, *machine);
  run.result = board.run();
  return run;
}

}  // namespace seg286::boot
