// SPDX-License-Identifier: MIT
#include "testbench/verify/suite.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "support/text_file.hpp"
#include "testbench/verify/json_reader.hpp"
#include "testbench/verify/moo_reader.hpp"

namespace seg286::verify {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMaxRevocationListBytes = 64U << 20U;

std::string lower_case(std::string text) {
  std::transform(text.begin(), text.end(), text.begin(), [](unsigned char c) { return std::tolower(c); });
  return text;
}

// The length of the name's ending, such as .MOO.gz, or 0.
size_t ending_length(const std::string& name) {
  const std::string lower = lower_case(name);
  for (const std::string_view ending : {".moo", ".moo.gz", ".json", ".json.gz"}) {
    if (lower.size() > ending.size() && lower.substr(lower.size() - ending.size()) == ending)
      return ending.size();
  }
  return 0;
}

bool is_json(const std::string& name) {
  return lower_case(name.substr(name.size() - ending_length(name))).rfind(".json", 0) == 0;
}

// A folder may hold other JSON, and copies of its MOO files that the suite's converter has made.
bool is_wanted_json(const fs::path& file) {
  std::string start(4096, ' ');
  try {
    open_trace_file(file)(start.data(), start.size());
  } catch (const std::runtime_error&) {
    return true;  // So that the damage is reported.
  }
  const auto has = [&](const char* key) {
    return start.find(fmt::format("\"{}\"", key)) != std::string::npos;
  };
  if (start.find('[') > start.find('{') || !(has("initial") || has("final") || has("cycles"))) return false;
  const std::string stem = fs::path(file).replace_filename(form_of(file));
  const bool has_original = fs::exists(stem + ".MOO") || fs::exists(stem + ".MOO.gz");
  return !has_original || has("descriptors") || has("provenance");
}

std::set<std::string> trace_files_in(const std::string& folder) {
  std::set<std::string> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    const std::string name = entry.path().filename().string();
    // An archive made on macOS leaves a "._" file beside each real one.
    if (!entry.is_directory() && ending_length(name) != 0 && name.rfind("._", 0) != 0 &&
        (!is_json(name) || is_wanted_json(entry))) {
      files.insert(entry.path().string());
    }
  }
  if (files.empty())
    throw MissingFile(fmt::format("{} holds no .MOO or .MOO.gz file, nor tests in JSON", folder));
  return files;
}

}  // namespace

std::vector<std::string> find_trace_files(const std::vector<std::string>& paths) {
  std::vector<std::string> files;
  std::set<fs::path> seen;
  for (const auto& path : paths) {
    if (!fs::exists(path)) throw MissingFile(fmt::format("{}: no such file or folder", path));
    for (const auto& file : fs::is_directory(path) ? trace_files_in(path) : std::set{path}) {
      if (seen.insert(fs::absolute(file).lexically_normal()).second) files.push_back(file);
    }
  }
  return files;
}

std::unique_ptr<TraceReader> open_traces(const std::string& trace_file) {
  if (is_json(trace_file)) return std::make_unique<JsonReader>(open_trace_file(trace_file));
  return std::make_unique<MooReader>(open_trace_file(trace_file));
}

std::string form_of(const std::string& trace_file) {
  const std::string name = fs::path(trace_file).filename().string();
  return name.substr(0, name.size() - ending_length(name));
}

std::vector<std::string> companions_of(const std::string& trace_file) {
  const fs::path folder = fs::path(trace_file).parent_path();
  return {folder / "metadata.json", folder / "revocation_list.txt", folder / ".." / "revocation_list.txt"};
}

FlagMasks flag_masks_for(const std::string& trace_file) {
  const auto metadata = fs::path(trace_file).replace_filename("metadata.json");
  return fs::exists(metadata) ? FlagMasks::from_metadata(metadata.string()) : FlagMasks::built_in();
}

std::set<std::string> read_revocation_list(const std::string& path) {
  std::istringstream lines(read_text_file(path, kMaxRevocationListBytes));
  std::set<std::string> hashes;
  size_t number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    std::istringstream words(lower_case(line.substr(0, line.find('#'))));
    for (std::string hash; words >> hash;) {
      if (hash.size() != 40 || hash.find_first_not_of("0123456789abcdef") != std::string::npos) {
        throw std::runtime_error(
            fmt::format("{}:{}: '{:.60}' is not a hash of 40 hexadecimal digits", path, number, hash));
      }
      hashes.insert(hash);
    }
  }
  return hashes;
}

std::set<std::string> revoked_for(const std::string& trace_file) {
  const auto folder = fs::absolute(trace_file).lexically_normal().parent_path();
  std::set<std::string> hashes;
  for (const auto& place : {folder, folder.parent_path()}) {
    const auto list = place / "revocation_list.txt";
    if (fs::exists(list)) hashes.merge(read_revocation_list(list.string()));
  }
  return hashes;
}

}  // namespace seg286::verify
