// SPDX-License-Identifier: MIT
// The options of `run` for traces and waves, lent to the study of a snippet.
#pragma once

#include <memory>
#include <vector>

#include "sc_models/run/run_extension.hpp"
#include "tools/studies/study.hpp"

namespace seg286::study {

class SnippetObservers {
 public:
  SnippetObservers();

  void declare(cli::Options& options);
  // Whether any of those options was given.
  [[nodiscard]] bool wanted() const { return wanted_; }
  void name_files(cli::FileUses& files) const;
  // Shows one run of the request's first file, in protected mode unless it asks for real. A snippet that
  // fails is shown up to there. Throws if a file cannot be written.
  void show(const Request& request);

 private:
  std::vector<std::unique_ptr<RunExtension>> extensions_;
  bool wanted_ = false;
};

}  // namespace seg286::study
