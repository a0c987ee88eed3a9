// SPDX-License-Identifier: MIT
#include "tools/report/code_sections.hpp"

#include <filesystem>
#include <map>
#include <set>
#include <sstream>
#include <tuple>

#include "sc_models/cpu/names.hpp"
#include "support/text_file.hpp"
#include "tools/inspect/names.hpp"
#include "tools/report/html.hpp"

namespace seg286::inspect {
namespace {

constexpr std::size_t kMostCrashes = 8, kMostFunctions = 2000, kMostSourceBytes = 4 << 20,
                      kMostSourceRows = 5000;
constexpr std::size_t kLongestLine = 300;
constexpr unsigned kContextLines = 3;

// None if the file is gone, or is no text.
std::vector<std::string> source_lines(const std::string& path) {
  std::vector<std::string> lines;
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) return lines;
  try {
    std::istringstream text(read_text_file(path, kMostSourceBytes));
    for (std::string line; std::getline(text, line);) lines.push_back(line.substr(0, kLongestLine));
  } catch (const std::runtime_error& /*error*/) {
    lines.clear();
  }
  return lines;
}

std::string text_of_line(const xout::SourceLine& line) {
  const std::vector<std::string> lines = source_lines(line.file);
  const std::string text = line.line - 1 < lines.size() ? lines[line.line - 1] : "";
  return text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
}

std::string registers_text(const CpuState& state) {
  std::string text;
  for (std::size_t i = 0; i < kRegisterNames.size(); ++i)
    text += fmt::format("{}={:04x} ", kRegisterNames[i], state.regs[i]);
  text += fmt::format("flags={:04x}", state.flags);
  for (const Segment segment : {kCs, kSs, kDs, kEs}) {
    const SegmentState& cache = state.segments[segment];
    text += fmt::format("\n{}={:04x} base {:06x} limit {:04x}", segment_name(segment), cache.selector,
                        cache.base, cache.limit);
  }
  return text;
}

std::string crash_html(const Crash& crash) {
  HtmlTable table{"address", "function", "line", "source"};
  for (const Place& place : crash.stack) {
    table.row().text(far_address(place.cs, place.ip)).text(place.symbol()).text(place.source());
    table.text(place.line != nullptr ? text_of_line(*place.line) : "");
  }
  return (crash.process == 0 ? "" : element("h3", fmt::format("Process {}", crash.process))) +
         element("pre", crash.cause) +
         (crash.stack.empty() ? ""
                              : element("p", "Where it was, and the calls that led there:") + table.html()) +
         (crash.state ? element("pre", registers_text(*crash.state)) : "");
}

struct FileCosts {
  std::string path;
  std::map<unsigned, Cost> lines;
  std::set<unsigned> crashed;
  Cost total;
};

// Dearest first.
std::vector<FileCosts> costs_by_file(const std::vector<Profile::Spot>& spots,
                                     const std::vector<Crash>& crashes) {
  std::map<std::string, FileCosts> by_path;
  for (const auto& [place, cost] : spots) {
    if (place.line == nullptr) continue;
    FileCosts& file = by_path[place.line->file];
    file.lines[place.line->line] += cost;
    file.total += cost;
  }
  for (const Crash& crash : crashes) {
    const auto place = std::find_if(crash.stack.begin(), crash.stack.end(),
                                    [](const Place& one) { return one.line != nullptr; });
    if (place != crash.stack.end()) by_path[place->line->file].crashed.insert(place->line->line);
  }
  std::vector<FileCosts> files;
  for (auto& [path, file] : by_path) {
    file.path = path;
    files.push_back(std::move(file));
  }
  std::stable_sort(files.begin(), files.end(),
                   [](const FileCosts& a, const FileCosts& b) { return a.total.clocks > b.total.clocks; });
  return files;
}

std::set<unsigned> lines_to_show(const FileCosts& file, std::size_t lines_in_file) {
  std::set<unsigned> shown;
  for (const auto& [number, cost] : file.lines) {
    shown.insert(number);
    for (unsigned near = number - std::min(number - 1, kContextLines);
         near <= number + kContextLines && near <= lines_in_file; ++near) {
      shown.insert(near);
    }
  }
  return shown;
}

std::string file_html(const FileCosts& file, std::uint64_t dearest, std::size_t& rows_left) {
  const std::vector<std::string> text = source_lines(file.path);
  HtmlTable table{">clocks", ">loads", ">load clocks", ">line", "source"};
  unsigned previous = 0;
  for (const unsigned number : lines_to_show(file, text.size())) {
    if (rows_left == 0) break;
    --rows_left;
    if (number != std::exchange(previous, number) + 1)
      table.row().blank().blank().blank().figure("\u22EE").blank();
    (file.crashed.count(number) != 0 ? table.marked_row() : table.row());
    const auto entry = file.lines.find(number);
    const Cost cost = entry != file.lines.end() ? entry->second : Cost{};
    (cost.clocks != 0 ? table.bar(cost.clocks, dearest) : table.blank());
    (cost.loads != 0 ? table.number(cost.loads).bar(cost.load_clocks, dearest) : table.blank().blank());
    table.figure(std::to_string(number)).text(number <= text.size() ? text[number - 1] : "");
  }
  return (text.empty() ? element("p", "The file cannot be read, so only its costs are shown.") : "") +
         table.html();
}

bool is_newer(const std::string& source, const std::string& program) {
  std::error_code missing, missing_too;
  const bool newer = std::filesystem::last_write_time(source, missing) >
                     std::filesystem::last_write_time(program, missing_too);
  return newer && !missing && !missing_too;
}

}  // namespace

std::string crashes_html(const std::vector<Crash>& crashes) {
  std::string html;
  for (std::size_t i = 0; i < std::min(crashes.size(), kMostCrashes); ++i) html += crash_html(crashes[i]);
  return html + (crashes.size() > kMostCrashes
                     ? element("p", fmt::format("{} more are left out.", crashes.size() - kMostCrashes))
                     : "");
}

std::string profile_html(const Profile& profile, const std::vector<Profile::Spot>& spots) {
  std::map<const Function*, Cost> by_function;
  Cost total;
  for (const auto& [place, cost] : spots) {
    by_function[place.function] += cost;
    total += cost;
  }
  std::vector<std::pair<const Function*, Cost>> rows(by_function.begin(), by_function.end());
  std::sort(rows.begin(), rows.end(), [](const auto& a, const auto& b) {
    return std::tie(b.second.clocks, a.first->name, a.first->file, a.first->start) <
           std::tie(a.second.clocks, b.first->name, b.first->file, b.first->start);
  });
  const Function others{"(all others)", "", false, 0};
  for (; rows.size() > kMostFunctions; rows.pop_back()) {
    rows[kMostFunctions - 1].first = &others;
    rows[kMostFunctions - 1].second += rows.back().second;
  }

  HtmlTable table{"function",          "file",        ">clocks", ">share", ">instructions",
                  ">descriptor loads", ">load clocks"};
  const auto add_counts = [&](const Cost& cost) {
    table.number(cost.instructions).number(cost.loads).number(cost.load_clocks);
  };
  for (const auto& [function, cost] : rows) {
    table.row().text(function->name).text(function->file).bar(cost.clocks, rows.front().second.clocks);
    table.figure(fmt::format("{:.1f}%", percent(cost.clocks, total.clocks)));
    add_counts(cost);
  }
  table.row().text(profile.start_up_name()).blank().number(profile.start_up().clocks).blank();
  add_counts(profile.start_up());
  return element("p", fmt::format("Each of the {} clocks from the program's first instruction on is charged "
                                  "to the function that was "
                                  "executing. Inlined code counts for its caller. What came before is in the "
                                  "last row, and in no share.",
                                  grouped(total.clocks))) +
         table.html();
}

std::string source_html(const std::vector<Profile::Spot>& spots, const std::vector<Crash>& crashes,
                        const std::string& program) {
  const std::vector<FileCosts> files = costs_by_file(spots, crashes);
  if (files.empty())
    return element("p", "No code with source lines ran. Compile with -g to see the costs of each line.");
  std::uint64_t dearest = 0;
  for (const FileCosts& file : files) {
    for (const auto& [number, cost] : file.lines) dearest = std::max(dearest, cost.clocks);
  }
  std::string html = element("p",
                             "The clocks of each line are without those of the functions that it calls. Its "
                             "load clocks are a part of them.");
  std::size_t rows_left = kMostSourceRows;
  for (const FileCosts& file : files) {
    html += element("h3", fmt::format("{}: {} clocks, {} of them load clocks", file.path,
                                      grouped(file.total.clocks), grouped(file.total.load_clocks)));
    if (is_newer(file.path, program))
      html += element("p", "The file is newer than the program, so its lines may have moved.");
    html += file_html(file, dearest, rows_left);
    if (rows_left == 0)
      return html + element("p", fmt::format("The report holds {} lines. --profile has them all.",
                                             grouped(kMostSourceRows)));
  }
  return html;
}

}  // namespace seg286::inspect
