// SPDX-License-Identifier: MIT
#include "support/batch/batch.hpp"

#include <fmt/core.h>
#include <sched.h>

#include <filesystem>

#include "support/batch/junit.hpp"
#include "support/batch/process_pool.hpp"
#include "support/batch/shard_files.hpp"
#include "support/text_file.hpp"

namespace seg286::batch {
namespace {

constexpr unsigned kMaxJobs = 512;
constexpr unsigned kMaxShards = 100000;

// Hours of work should not end in the discovery that its result has nowhere to go.
void prepare_outputs(const Settings& settings) {
  if (!settings.save_folder.empty()) {
    std::error_code error;
    std::filesystem::create_directories(settings.save_folder, error);
    if (error) throw std::system_error(error, "cannot create " + settings.save_folder);
  }
  const auto junit_folder = std::filesystem::path(settings.junit_file).parent_path();
  if (!junit_folder.empty() && !std::filesystem::is_directory(junit_folder)) {
    throw cli::UsageError(fmt::format("--junit: there is no folder {}", junit_folder.string()));
  }
}

}  // namespace

unsigned Settings::available_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

void Settings::declare(cli::Options& options) {
  const auto accept_shard = [this](const std::string& text) {
    const size_t slash = text.find('/');
    if (slash == std::string::npos) throw cli::UsageError(fmt::format("'{}' is not K/N, such as 2/8", text));
    // Leading zeros, as `seq -w` writes them, do not mean octal here.
    const auto decimal = [](const std::string& part, unsigned max) {
      const size_t start = part.find_first_not_of('0');
      return static_cast<unsigned>(
          cli::parse_number(start == std::string::npos ? part : part.substr(start), 1, max));
    };
    shards = decimal(text.substr(slash + 1), kMaxShards);
    shard = decimal(text.substr(0, slash), shards);
  };
  options.number("--jobs", "N", jobs, "Work on N cores (default: all)", 1, kMaxJobs);
  options.custom("--shard", "K/N", accept_shard, "Do only part K of N, counting from 1");
  options.text("--save", "DIR", save_folder, "Save this shard's results in DIR, for --merge");
  options.text("--merge", "DIR", merge_folder, "Run nothing; report on all the shards saved in DIR");
  options.text("--junit", "FILE", junit_file, "Write the results as JUnit XML");
}

std::vector<Result> run(const Settings& settings, const Plan& plan) {
  if (settings.merging() && (settings.shards > 1 || !settings.save_folder.empty())) {
    throw cli::UsageError("--merge does not go with --shard or --save");
  }
  prepare_outputs(settings);
  const bool saving = !settings.save_folder.empty();
  const Origin origin = saving ? begin_shard(settings, plan) : Origin();
  auto results =
      settings.merging() ? merge_shards(settings.merge_folder, plan.suite) : run_in_processes(settings, plan);
  if (saving) save_shard(settings, plan, origin, results);
  if (!settings.junit_file.empty()) write_whole_file(settings.junit_file, junit_xml(plan.suite, results));
  return results;
}

}  // namespace seg286::batch
