// SPDX-License-Identifier: MIT
// `run --trace` and its window. Traces that name the same file share it.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "sc_models/run/run_extension.hpp"
#include "tools/inspect/text.hpp"
#include "tools/run/file_ending.hpp"
#include "tools/trace/tracers.hpp"

namespace seg286 {
namespace inspect {
namespace {

TraceKind parse_kind(const std::string& name) {
  constexpr std::array<const char*, 4> kKinds{"syscalls", "segments", "instructions", "bus"};
  const auto* found = std::find(kKinds.begin(), kKinds.end(), name);
  if (found == kKinds.end()) {
    throw cli::UsageError(
        fmt::format("'{}' is not a trace; there are syscalls, segments, instructions and bus", name));
  }
  return static_cast<TraceKind>(found - kKinds.begin());
}

TraceFormat format_of(const std::string& path) {
  const std::string ending = ending_of(path);
  if (ending == ".csv") return TraceFormat::kCsv;
  return ending == ".jsonl" ? TraceFormat::kJsonLines : TraceFormat::kText;
}

class TraceExtension : public RunExtension, Probe {
 public:
  void declare(cli::Options& options) override {
    options.custom(
        "--trace", "KIND[=FILE]", [this](const std::string& text) { request(text); },
        "Trace syscalls, segments, instructions or bus, to standard error or FILE; JSON Lines or CSV if that "
        "ends in .jsonl or .csv; may be repeated");
    options.custom(
        "--trace-window", "FIRST:LAST",
        [this](const std::string& text) { window_ = ClockWindow::parse(text); },
        "Trace only what begins in these clocks; either may be left out");
  }

  void name_files(cli::FileUses& files) const override {
    for (const auto& [path, stream] : streams_) files.writes("--trace", path);
  }

  void configure(RunSettings& /*settings*/) override {
    if (window_ && streams_.empty()) throw cli::UsageError("--trace-window needs --trace");
    for (const auto& [path, stream] : streams_) {
      warn_of_misleading_ending("--trace", path, "plain text; .jsonl gives JSON Lines and .csv gives CSV",
                                {".jsonl", ".csv"});
    }
  }

  void attach(Board& board) override {
    if (streams_.empty()) return;
    const int error_fd = board.machine().settings().error_fd;
    for (auto& [key, stream] : streams_) {
      stream.file = key.empty() ? std::make_unique<OutputFile>(error_fd, "standard error")
                                : std::make_unique<OutputFile>(stream.path);
      const TraceOutput output{stream.file.get(), format_of(stream.path), csv_columns(stream.kinds),
                               window_.value_or(ClockWindow{})};
      for (const TraceKind kind : stream.kinds)
        board.attach(*tracers_.emplace_back(make_tracer(kind, output)));
    }
    // Last, because a tracer may write when the run finishes.
    board.attach(static_cast<Probe&>(*this));
  }

 private:
  struct Stream {
    std::string path;
    std::set<TraceKind> kinds;
    std::unique_ptr<OutputFile> file;
  };

  // KIND[,KIND...][=FILE]
  void request(const std::string& text) {
    const std::size_t equals = std::min(text.find('='), text.size());
    if (equals + 1 == text.size()) throw cli::UsageError("'" + text + "' names no file");
    const std::string path = text.substr(std::min(equals + 1, text.size()));
    const auto shared = std::find_if(streams_.begin(), streams_.end(), [&](const auto& entry) {
      return !path.empty() && !entry.first.empty() && cli::same_file(path, entry.first);
    });
    Stream& stream = shared != streams_.end() ? shared->second : streams_[path];
    if (shared != streams_.end() && format_of(stream.path) != format_of(path)) {
      throw cli::UsageError(
          fmt::format("'{}' and '{}' are one file, which cannot have two formats", stream.path, path));
    }
    stream.path = path;
    for (std::size_t start = 0, end = 0; start <= equals; start = end + 1) {
      end = std::min(text.find(',', start), equals);
      stream.kinds.insert(parse_kind(text.substr(start, end - start)));
    }
  }

  [[nodiscard]] Interest interest() const override { return {}; }

  void on_start(Machine& /*machine*/) override {
    for (const auto& [key, stream] : streams_) {
      const TraceFormat format = format_of(stream.path);
      if (format == TraceFormat::kCsv) stream.file->write(csv_line(csv_columns(stream.kinds)));
      if (format != TraceFormat::kText) continue;
      for (const TraceKind kind : stream.kinds) stream.file->write(column_titles(kind));
    }
  }

  void on_finish(Machine& machine, const RunResult& /*result*/) override {
    std::exception_ptr failure;
    for (const auto& [key, stream] : streams_) {
      try {
        stream.file->close();
      } catch (const RunError& /*error*/) {
        failure = std::current_exception();
      }
    }
    if (failure) std::rethrow_exception(failure);
    if (window_ && window_->first >= machine.clock()) {
      machine.say(fmt::format("the run ended at clock {}, before the traces' window", machine.clock()));
    }
  }

  std::map<std::string, Stream> streams_;
  std::optional<ClockWindow> window_;
  std::vector<std::unique_ptr<Probe>> tracers_;
};

}  // namespace
}  // namespace inspect

std::unique_ptr<RunExtension> make_trace_extension() { return std::make_unique<inspect::TraceExtension>(); }

}  // namespace seg286
