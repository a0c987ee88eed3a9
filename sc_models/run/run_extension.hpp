// SPDX-License-Identifier: MIT
// How another component adds options and probes to `seg286 run` and `boot`. It defines
//     std::unique_ptr<seg286::RunExtension> seg286::make_NAME_extension();
// and calls seg286_add_run_extension(NAME LIBRARY) in its CMakeLists.txt.
#pragma once

#include <memory>
#include <vector>

#include "sc_models/board/board.hpp"
#include "support/cli/file_uses.hpp"
#include "support/cli/options.hpp"

namespace seg286 {

class RunExtension {
 public:
  RunExtension() = default;
  RunExtension(const RunExtension&) = delete;
  RunExtension& operator=(const RunExtension&) = delete;
  virtual ~RunExtension() = default;

  virtual void declare(cli::Options& options) = 0;
  // The files that the options read and write. The run is refused if two of them collide.
  virtual void name_files(cli::FileUses& /*files*/) const {}
  // After the options are parsed and before the board is built. May throw RunError.
  virtual void configure(RunSettings& /*settings*/) {}
  // Attaches the probes that the options ask for, which the extension owns. May throw RunError.
  virtual void attach(Board& board) = 0;
  // Last of all, when the board is gone and the result has been printed. May throw.
  virtual void conclude() {}
};

// One of each registered extension.
std::vector<std::unique_ptr<RunExtension>> make_run_extensions();

}  // namespace seg286
