// SPDX-License-Identifier: MIT
// Runs programs on the kernel as a user would, with the scoreboard on, and makes x.out files from assembly.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"
#include "toolchain/xout/xout.hpp"

namespace seg286::test {

// A scratch folder with an empty root inside it.
class Sandbox {
 public:
  Sandbox();

  [[nodiscard]] const TempDir& outside() const { return folder_; }
  [[nodiscard]] std::filesystem::path root() const { return folder_.path() / "root"; }

  // Lines of the [kernel] table, for the runs that follow.
  void configure(const std::string& lines);
  // Makes the clock 0.5 MHz, so that a second is cheap to simulate.
  void slow_clock() { options_ = {"--config", folder_.write("slow.toml", "clock_mhz = 0.5\n")}; }
  // The words that follow `seg286 run`, from within the root.
  [[nodiscard]] ProcessResult run(const std::vector<std::string>& words, const std::string& input = "") const;
  // Writes the file as "p" and runs it.
  [[nodiscard]] ProcessResult run_file(const std::string& bytes, const std::vector<std::string>& options = {},
                                       const std::vector<std::string>& arguments = {}) const;

 private:
  TempDir folder_;
  std::vector<std::string> options_;
};

std::vector<std::uint8_t> assemble(const std::string& source);

// A split I/D program whose text is the entry block and then `body`, which makes calls with `call xenix`.
xout::File program_from(const std::string& body, bool far_return = false);

// Runs such a program, which exits with 0 if `body` comes to its end, or with 1 if it jumps to `wrong`.
ProcessResult run_assembly(const std::string& body, const std::string& entry = "gate");

}  // namespace seg286::test
