// SPDX-License-Identifier: MIT
// `--config`: the board's settings from files and presets.
#pragma once

#include <string>
#include <vector>

#include "sc_models/board/settings.hpp"
#include "support/cli/file_uses.hpp"
#include "support/cli/options.hpp"

namespace seg286 {

class ConfigOption {
 public:
  void declare(cli::Options& options);
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  void name_files(cli::FileUses& files) const;
  [[nodiscard]] std::vector<std::string> paths() const;
  // Each in the order given.
  void apply(RunSettings& settings) const;

 private:
  std::vector<std::string> names_;
};

// Applies one file or, if there is none of that name, the preset. Throws with the cause.
void apply_named_config(const std::string& name, RunSettings& settings);
// The same number for every memory and I/O cycle.
void set_wait_states(BoardSettings& board, unsigned count);

}  // namespace seg286
