// SPDX-License-Identifier: MIT
// `run --counters` and `run --stats`.
#include <fmt/core.h>

#include <chrono>

#include "sc_models/board/output_file.hpp"
#include "sc_models/run/run_extension.hpp"
#include "tools/run/counter_report.hpp"
#include "tools/run/file_ending.hpp"

namespace seg286 {
namespace {

class CountersExtension : public RunExtension, CounterSplit {
 public:
  void declare(cli::Options& options) override {
    const auto choose_file = [this](const std::string& path) {
      csv_ = has_other_ending(path, ".json", ".csv");
      path_ = path;
    };
    options.custom("--counters", "FILE", choose_file, "Write the counters as .json or .csv");
    options.flag("--stats", stats_, "Show the main counters and the simulation speed on standard error");
  }

  void name_files(cli::FileUses& files) const override { files.writes("--counters", path_); }

  void attach(Board& board) override {
    if (!path_.empty()) file_ = std::make_unique<OutputFile>(path_);
    if (file_ || stats_) board.attach(*this);
    start_ = std::chrono::steady_clock::now();
  }

 private:
  void on_finish(Machine& machine, const RunResult& result) override {
    CounterSplit::on_finish(machine, result);
    const double mhz = machine.settings().board.clock_mhz;
    if (file_) {
      file_->write((csv_ ? counters_as_csv : counters_as_json)(result.counters, *this, mhz));
      file_->close();
    }
    if (stats_) {
      const std::chrono::duration<double, std::micro> taken = std::chrono::steady_clock::now() - start_;
      const std::string text = fmt::format("{}simulated at {:.2f} million clocks a second\n",
                                           counters_as_table(result.counters, *this, mhz),
                                           static_cast<double>(result.counters.clocks()) / taken.count());
      write_all(machine.settings().error_fd, text, "standard error");
    }
  }

  std::string path_;
  bool csv_ = false;
  bool stats_ = false;
  std::unique_ptr<OutputFile> file_;
  std::chrono::steady_clock::time_point start_;
};

}  // namespace

std::unique_ptr<RunExtension> make_counters_extension() { return std::make_unique<CountersExtension>(); }

}  // namespace seg286
