// SPDX-License-Identifier: MIT
// The study of one program built in every memory model, and of where the larger models' extra clocks go.
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <memory>
#include <stdexcept>

#include "sc_models/board/board.hpp"
#include "support/data_dir.hpp"
#include "support/scratch_folder.hpp"
#include "support/text_file.hpp"
#include "tools/studies/clock_split.hpp"
#include "tools/studies/host_tool.hpp"
#include "tools/studies/study.hpp"

namespace seg286::study {
namespace {

struct Model {
  std::string name;
  std::vector<std::string> options;
};

constexpr auto kBaseModel = "small";
constexpr auto kProgramName = "a.out";

void compile(const Model& model, const Request& request, const std::vector<std::string>& sources,
             const std::string& output) {
  const bool all_c = std::all_of(sources.begin(), sources.end(), [](const std::string& path) {
    return std::filesystem::path(path).extension() == ".c";
  });
  std::vector<std::string> words{program_dir() / (all_c ? "seg286-cc" : "seg286-c++"), "-O2", "-o", output};
  // No file's name may pass for an option.
  for (const std::string& path : sources) words.push_back(path[0] == '-' ? "./" + path : path);
  words.insert(words.end(), request.compiler_options.begin(), request.compiler_options.end());
  words.insert(words.end(), model.options.begin(), model.options.end());
  const ToolResult result = run_tool(words, "", {});
  if (result.status != 0) throw std::runtime_error("the compiler refused it:\n" + result.messages);
}

// The program reads nothing, and what it writes is dropped.
Row run_model(const Model& model, RunSettings settings, unsigned wait_states) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> nothing(std::fopen("/dev/null", "r+e"), std::fclose);
  if (!nothing) throw std::runtime_error("cannot open /dev/null");
  settings.input_fd = settings.output_fd = settings.error_fd = fileno(nothing.get());
  settings.kernel.program = kProgramName;
  Board board(settings);
  ClockSplitter splitter;
  board.attach(splitter);
  const RunResult result = board.run();
  if (!result.message.empty()) throw std::runtime_error(result.message);
  if (splitter.fatal_signal(result)) throw std::runtime_error(splitter.crashes(result).front().cause);
  const ClockSplit& split = splitter.split();
  Row row{model.name, std::to_string(wait_states)};
  for (const std::uint64_t count :
       {split.program_clocks(), split.data_load_clocks, split.call_clocks, split.other_clocks,
        split.kernel_clocks, split.data_loads, split.far_transfers}) {
    row.push_back(std::to_string(count));
  }
  row.insert(row.end(), {std::to_string(result.status), evidence::kAssumption});
  return row;
}

std::vector<Row> measure_model(const Model& model, const Request& request,
                               const std::vector<std::string>& sources) {
  const ScratchFolder folder;
  compile(model, request, sources, folder.path() / kProgramName);
  // The program's path is on its stack, and its root is this folder too.
  std::filesystem::current_path(folder.path());
  std::vector<Row> rows;
  rows.reserve(request.wait_states.size());
  for (const unsigned waits : request.wait_states)
    rows.push_back(run_model(model, request.settings_with(waits), waits));
  return rows;
}

std::vector<Case> model_cases(const Request& request) {
  constexpr std::size_t kMostSourceBytes = 16 << 20;
  std::vector<std::string> sources = request.files;
  if (sources.empty()) sources.push_back(data_dir() / "studies" / "words.c");
  std::string input;
  for (const std::string& path : sources) input += read_text_file(path, kMostSourceBytes);
  for (const std::string& option : request.compiler_options) input += option + "\n";
  const std::vector<Model> models{{kBaseModel, {"-Ms"}},
                                  {"middle", {"-Mm"}},
                                  {"large", {"-Ml"}},
                                  {"huge", {"-Mh"}},
                                  {"large, reloading", {"-Ml", "-fno-segment-reuse"}}};
  std::vector<Case> cases;
  cases.reserve(models.size());
  for (const Model& model : models)
    cases.push_back({model.name, [=] { return measure_model(model, request, sources); }, input});
  return cases;
}

// Each model's clocks beyond the small model's, by where they go. Empty without the small model's rows.
Table extra_clocks(const Table& rows, const std::function<Row(const Fields&)>& key_of, const Row& keys) {
  std::map<std::string, const Row*> bases;  // By wait states.
  for (const Row& row : rows.rows) {
    if (Fields(rows, row)["model"] == kBaseModel) bases[Fields(rows, row)["wait_states"]] = &row;
  }
  Pivot pivot(keys);
  for_each_row(rows, [&](const Fields& row) {
    const auto base = bases.find(row["wait_states"]);
    if (base == bases.end() || row["model"] == kBaseModel) return;
    for (const auto& [title, column] : {std::pair{"data loads", "data_load_clocks"},
                                        {"far calls", "call_clocks"},
                                        {"the rest", "other_clocks"}}) {
      pivot.set(key_of(row), title,
                std::to_string(std::stoll(row[column]) - std::stoll(Fields(rows, *base->second)[column])));
    }
  });
  return pivot.table();
}

std::string models_text(const Table& rows) {
  const auto key_of = [](const Fields& row) { return Row{row["model"], row["wait_states"]}; };
  Pivot totals({"model", "waits"});
  std::map<std::string, double> base_clocks;
  for_each_row(rows, [&](const Fields& row) {
    if (row["model"] == kBaseModel) base_clocks[row["wait_states"]] = std::stod(row["clocks"]);
    totals.set(key_of(row), "clocks", row["clocks"]);
    if (const double base = base_clocks[row["wait_states"]]; base > 0) {
      totals.set(key_of(row), "to small", fmt::format("{:.2f}", std::stod(row["clocks"]) / base));
    }
    totals.set(key_of(row), "data loads", row["data_loads"]);
    totals.set(key_of(row), "far transfers", row["far_transfers"]);
    totals.set(key_of(row), "kernel clocks", row["kernel_clocks"]);
    totals.set(key_of(row), "status", row["status"]);
  });
  const Table extra = extra_clocks(rows, key_of, {"model", "waits"});
  return "The program in each memory model\n\n" + totals.table().text() +
         (extra.rows.empty() ? "" : "\nClocks beyond the small model's\n\n" + extra.text()) +
         "\nThe clocks are the program's and its library's, without the kernel's. Data loads are "
         "instructions that load\n"
         "DS, ES or SS. Far calls are what calls and returns take more than near ones. The rest is wider "
         "pointers\n"
         "and their arithmetic. Reloading is -fno-segment-reuse.\n"
         "Evidence: assumption. This is our compiler's code on our core.\n";
}

std::string models_plot(const Table& rows) {
  const auto key_of = [](const Fields& row) {
    return Row{row["model"] + ", " + waits_title(row["wait_states"])};
  };
  return bar_chart(extra_clocks(rows, key_of, {"model"}),
                   "Where the clocks beyond the small model's go (our compiler on our core)", "clocks");
}

}  // namespace

Study models_study() {
  return {"models",
          "A C or C++ program, yours or ours, in every memory model: where the extra clocks go",
          {0},
          {"model", "wait_states", "clocks", "data_load_clocks", "call_clocks", "other_clocks",
           "kernel_clocks", "data_loads", "far_transfers", "status", "evidence"},
          model_cases,
          models_text,
          models_plot};
}

}  // namespace seg286::study
