// SPDX-License-Identifier: MIT
// `--profile`.
#include "sc_models/board/output_file.hpp"
#include "sc_models/run/run_extension.hpp"
#include "tools/profile/callgrind.hpp"
#include "tools/run/file_ending.hpp"

namespace seg286 {
namespace inspect {
namespace {

class ProfileExtension : public RunExtension, Profile {
 public:
  void declare(cli::Options& options) override {
    const auto choose_file = [this](const std::string& path) {
      if (path.empty()) throw cli::UsageError("the file's name is empty");
      warn_of_misleading_ending("--profile", path, "callgrind's format", {});
      path_ = path;
    };
    options.custom("--profile", "FILE", choose_file,
                   "Write the costs by line, function and caller, for callgrind_annotate and KCachegrind");
  }

  void name_files(cli::FileUses& files) const override { files.writes("--profile", path_); }

  void attach(Board& board) override {
    if (path_.empty()) return;
    file_ = std::make_unique<OutputFile>(path_);
    board.attach(*this);
  }

 private:
  void on_finish(Machine& machine, const RunResult& result) override {
    Profile::on_finish(machine, result);
    file_->write(as_callgrind(*this, command_of(machine.settings())));
    file_->close();
  }

  std::string path_;
  std::unique_ptr<OutputFile> file_;
};

}  // namespace
}  // namespace inspect

std::unique_ptr<RunExtension> make_profile_extension() {
  return std::make_unique<inspect::ProfileExtension>();
}

}  // namespace seg286
