// SPDX-License-Identifier: MIT
#include "testbench/verify/report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <nlohmann/json.hpp>

#include "testbench/verify/suite.hpp"

namespace seg286::verify {
namespace {

// Rounded down, so that only a perfect figure reads 100.
std::string percent(uint64_t part, uint64_t whole) {
  if (whole == 0) return "-";
  const uint64_t hundredths = part * 10000 / whole;
  return fmt::format("{}.{:02}", hundredths / 100, hundredths % 100);
}

constexpr const char* kRowFormat = "{:8} {:>7} {:>8} {:>9} {:>8} {:>8} {:>10} {:>7} {:>7}\n";

Levels levels_of(const std::vector<FileResult>& files) { return files.empty() ? Levels() : files[0].levels; }

std::string row(const std::string& form, const Counts& counts, const Levels& levels) {
  const auto share = [&](uint64_t Counts::* figure) {
    return percent(counts.*figure, levels.has(figure) ? counts.tests : 0);
  };
  return fmt::format(kRowFormat, form, counts.tests, share(&Counts::state), share(&Counts::all_flags),
                     share(&Counts::bus), share(&Counts::cycle), counts.one_idle_short, counts.broken_capture,
                     counts.anything_else);
}

nlohmann::json counts_object(const Counts& counts, const Levels& levels) {
  nlohmann::json object;
  for (const auto& field : kCountFields) {
    if (levels.has(field.member)) object[field.name] = counts.*field.member;
  }
  return object;
}

}  // namespace

Counts total_of(const std::vector<FileResult>& files) {
  Counts total;
  for (const auto& file : files) total += file.counts;
  return total;
}

std::string table(const std::vector<FileResult>& files, bool brief) {
  std::string text = fmt::format(kRowFormat, "form", "tests", "state", "all_flags", "bus", "cycle",
                                 "idle short", "broken", "else");
  for (const auto& [path, counts, misses, shown, levels] : files) {
    const bool is_clean =
        counts.anything_else == 0 && (counts.all_flags == counts.tests || !levels.all_flags);
    if (!brief || !is_clean) text += row(form_of(path), counts, levels);
  }
  return text + row("all", total_of(files), levels_of(files));
}

std::string examples(const std::vector<FileResult>& files, size_t limit) {
  std::multimap<std::pair<size_t, Grade>, const Note*> ranked;
  for (const auto& file : files) {
    for (size_t rank = 0; rank < file.examples.size(); ++rank) {
      ranked.emplace(std::pair(rank, file.examples[rank].grade), &file.examples[rank]);
    }
  }
  std::string text;
  for (auto entry = ranked.begin(); entry != ranked.end() && limit > 0; ++entry, --limit) {
    text += entry->second->text + "\n";
  }
  return text;
}

std::string miss_list(const std::vector<FileResult>& files) {
  std::string text;
  for (const auto& file : files) {
    for (const auto& miss : file.misses) {
      text += fmt::format("{:5} {:5} {:14} {} {}\n", form_of(file.path), miss.index, name_of(miss.grade),
                          miss.hash, miss.text);
    }
  }
  return text.empty() ? text : text + "\n";
}

std::string summary(const std::vector<FileResult>& files) {
  const Counts total = total_of(files);
  std::string text = fmt::format("Of {} tests", total.tests);
  if (total.revoked != 0) text += fmt::format(" ({} more are revoked)", total.revoked);
  if (total.left_out != 0) text += fmt::format(" ({} more are left out)", total.left_out);
  text += ":\n";
  const Levels levels = levels_of(files);
  for (const auto& [name, member] : kFigures) {
    text += levels.has(member) ? fmt::format("  {:10} {:8} {:>7} %\n", name, total.*member,
                                             percent(total.*member, total.tests))
                               : fmt::format("  {:10} not claimed\n", name);
  }
  if (levels.all_flags && total.all_flags != total.state) {
    text += fmt::format("Undefined flags alone differ in {}, of which {} are faulting divides.\n",
                        total.state - total.all_flags, total.divide_fault_flags);
  }
  return text +
         fmt::format("Misses{}: {} exactly one idle clock short, {} broken captures, {} anything else.\n",
                     levels.cycle ? " of cycle" : "", total.one_idle_short, total.broken_capture,
                     total.anything_else);
}

std::string json_report(const std::vector<FileResult>& files) {
  const auto name_of_file = [](const FileResult& file) {
    return std::filesystem::path(file.path).filename();
  };
  std::map<std::string, size_t> uses;
  for (const auto& file : files) ++uses[name_of_file(file)];

  nlohmann::json report = counts_object(total_of(files), levels_of(files));
  report["files"] = nlohmann::json::object();
  for (const auto& file : files) {
    nlohmann::json entry = counts_object(file.counts, file.levels);
    entry["path"] = file.path;
    entry["form"] = form_of(file.path);
    for (const auto& miss : file.misses) {
      entry["misses"].push_back(
          {{"index", miss.index}, {"kind", name_of(miss.grade)}, {"hash", miss.hash}, {"text", miss.text}});
    }
    const std::string name = name_of_file(file);
    report["files"][uses[name] == 1 ? name : file.path] = entry;
  }
  return report.dump(2) + "\n";
}

}  // namespace seg286::verify
