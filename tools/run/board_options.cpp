// SPDX-License-Identifier: MIT
#include "tools/run/board_options.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "sc_models/xenix/kernel_options.hpp"
#include "support/data_dir.hpp"
#include "support/text_file.hpp"
#include "tools/run/config.hpp"

namespace seg286 {
namespace {

std::string list_of_presets() {
  std::set<std::string> names;
  try {
    for (const auto& file : std::filesystem::directory_iterator(data_dir() / "presets")) {
      if (file.path().extension() == ".toml") names.insert(file.path().stem());
    }
  } catch (const std::runtime_error& /*error*/) {
    return "none is installed";
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

std::filesystem::path find_config(const std::string& name) {
  std::error_code error;
  if (std::filesystem::exists(name, error) || name.find('/') != std::string::npos) return name;
  std::filesystem::path preset = (data_dir() / "presets" / name).replace_extension(".toml");
  if (std::filesystem::exists(preset, error)) return preset;
  throw cli::UsageError(
      fmt::format("--config: '{}' is no file and no preset. The presets are {}", name, list_of_presets()));
}

}  // namespace

void ConfigOption::declare(cli::Options& options) {
  options.list("--config", "FILE", names_,
               fmt::format("Board settings in TOML, or a preset: {}; may be repeated", list_of_presets()));
}

void ConfigOption::name_files(cli::FileUses& files) const {
  for (const std::string& path : paths()) files.reads("--config", path);
}

std::vector<std::string> ConfigOption::paths() const {
  std::vector<std::string> paths;
  paths.reserve(names_.size());
  for (const std::string& name : names_) paths.push_back(find_config(name));
  return paths;
}

void ConfigOption::apply(RunSettings& settings) const {
  for (const std::string& name : names_) apply_named_config(name, settings);
}

void apply_named_config(const std::string& name, RunSettings& settings) {
  apply_config(read_text_file(find_config(name), kMaxConfigSize), name, settings.board,
               [&](const std::string& key, const std::string& value) {
                 set_kernel_option(settings.kernel, key, value);
               });
}

void set_wait_states(BoardSettings& board, unsigned count) {
  board.memory_wait_states = board.io_wait_states = count;
  board.regions.clear();
  board.eight_bit_io = false;
}

}  // namespace seg286
