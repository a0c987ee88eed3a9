// SPDX-License-Identifier: MIT
// `run --report`.
#include "sc_models/board/output_file.hpp"
#include "sc_models/run/run_extension.hpp"
#include "tools/inspect/call_recorder.hpp"
#include "tools/report/page.hpp"
#include "tools/run/file_ending.hpp"

namespace seg286 {
namespace inspect {
namespace {

class ReportExtension : public RunExtension, Probe {
 public:
  void declare(cli::Options& options) override {
    const auto choose_file = [this](const std::string& path) {
      has_other_ending(path, ".html", ".htm");
      path_ = path;
    };
    options.custom(
        "--report", "FILE", choose_file,
        "Write an .html page: segments over time, memory calls, a descriptor load, a profile and the source");
  }

  void name_files(cli::FileUses& files) const override { files.writes("--report", path_); }

  void attach(Board& board) override {
    if (path_.empty()) return;
    file_ = std::make_unique<OutputFile>(path_);
    for (Probe* probe : std::array<Probe*, 6>{&calls_, &findings_.segments, &findings_.first_segment,
                                              &findings_.profile, &findings_.crashes, this}) {
      board.attach(*probe);
    }
  }

 private:
  [[nodiscard]] Interest interest() const override { return {}; }

  void on_finish(Machine& machine, const RunResult& result) override {
    file_->write(report_page(machine.settings(), result, findings_));
    file_->close();
  }

  std::string path_;
  std::unique_ptr<OutputFile> file_;
  Findings findings_;
  CallRecorder calls_{[this](const CallRecord& call) {
    findings_.calls.add(call);
    findings_.first_segment.on_record(call);
  }};
};

}  // namespace
}  // namespace inspect

std::unique_ptr<RunExtension> make_report_extension() { return std::make_unique<inspect::ReportExtension>(); }

}  // namespace seg286
