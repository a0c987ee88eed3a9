// SPDX-License-Identifier: MIT
// `--symbols`: names for the code of a system that does not say which files it runs.
#include <unistd.h>

#include "sc_models/run/run_extension.hpp"
#include "toolchain/xout/xout.hpp"

namespace seg286 {
namespace {

void require_symbols(const std::string& path) {
  if (access(path.c_str(), F_OK) != 0)
    throw RunError(exit_status::kNotFound, "--symbols " + path + ": No such file");
  try {
    if (xout::read(path).symbols.empty()) throw xout::Error("it has no symbols");
  } catch (const xout::Error& error) {
    throw RunError(exit_status::kCannotLoad, "--symbols " + path + ": " + error.what());
  }
}

class SymbolsExtension : public RunExtension {
 public:
  void declare(cli::Options& options) override {
    options.list(
        "--symbols", "FILE", paths_,
        "Name code after this x.out: a Xenix kernel, or the program in ring 3; may be given for both");
  }

  void name_files(cli::FileUses& files) const override {
    for (const std::string& path : paths_) files.reads("--symbols", path);
  }

  void configure(RunSettings& settings) override {
    for (const std::string& path : paths_) require_symbols(path);
    settings.symbol_files.insert(settings.symbol_files.end(), paths_.begin(), paths_.end());
  }

  void attach(Board& /*board*/) override {}

 private:
  std::vector<std::string> paths_;
};

}  // namespace

std::unique_ptr<RunExtension> make_symbols_extension() { return std::make_unique<SymbolsExtension>(); }

}  // namespace seg286
