// SPDX-License-Identifier: MIT
// The option --core of `seg286 run`.
#include <optional>

#include "sc_models/run/run_extension.hpp"
#include "testbench/verify/outside_core.hpp"

namespace seg286 {
namespace {

class CoreExtension : public RunExtension {
 public:
  void declare(cli::Options& options) override {
    options.text("--core", "LIBRARY", path_,
                 "Run on the core in this shared library, of which only the pins are seen");
  }

  void name_files(cli::FileUses& files) const override { files.reads("--core", path_); }

  void configure(RunSettings& settings) override {
    if (path_.empty()) return;
    try {
      library_.emplace(path_);
    } catch (const verify::CoreError& error) {
      throw RunError(error.missing() ? exit_status::kNotFound : exit_status::kCannotLoad, error.what());
    }
    if (!settings.kernel.program.empty() && !library_->claims(SEG286_CLAIM_PROTECTED_MODE)) {
      throw RunError(exit_status::kFailure, path_ + " does not claim protected mode, which the kernel needs");
    }
    if (settings.make_core) throw needs_our_core();
    settings.pins_only = true;
    settings.make_core = [this, &library = *library_] {
      made_ = true;
      return verify::make_outside_core(library);
    };
  }

  void attach(Board& /*board*/) override {
    if (library_ && !made_) throw needs_our_core();
  }

 private:
  static RunError needs_our_core() {
    return {exit_status::kFailure, "--core does not go with --waves, which shows the inside of our own core"};
  }

  std::string path_;
  std::optional<verify::CoreLibrary> library_;
  bool made_ = false;
};

}  // namespace

std::unique_ptr<RunExtension> make_core_extension() { return std::make_unique<CoreExtension>(); }

}  // namespace seg286
