// SPDX-License-Identifier: MIT
#include "support/batch/shard_files.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>

#include "support/batch/fingerprint.hpp"
#include "support/text_file.hpp"

namespace seg286::batch {
namespace {

using nlohmann::json;

constexpr int kShardFormat = 1;
constexpr size_t kMaxShardBytes = size_t{1} << 30U;

// What all shards of one run have in common.
json identify_run(const Settings& settings, const Plan& plan) {
  uLong names = 0;
  for (const auto& name : plan.names) {
    names = crc32_z(names, reinterpret_cast<const Bytef*>(name.c_str()), name.size() + 1);
  }
  return {{"suite", plan.suite},
          {"parameters", plan.parameters},
          {"cases", plan.names.size()},
          {"names_crc32", names},
          {"shards", settings.shards}};
}

std::set<std::filesystem::path> find_shard_files(const std::string& folder) {
  std::error_code error;
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const auto& path = entry.path();
    if (path.filename().string().rfind("shard-", 0) == 0 && path.extension() == ".json") files.insert(path);
  }
  if (error) throw std::system_error(error, "cannot read " + folder);
  if (files.empty()) throw std::runtime_error(folder + " holds no saved shards; make them with --save");
  return files;
}

std::string shard_file(const Settings& settings) {
  return fmt::format("{}/shard-{}-of-{}.json", settings.save_folder, settings.shard, settings.shards);
}

// Version 0.1.0 recorded none.
std::optional<Origin> origin_of(const json& shard) {
  if (!shard.contains("origin")) return std::nullopt;
  const json& origin = shard.at("origin");
  return Origin{origin.at("build"), origin.at("folder"), origin.at("inputs")};
}

// Collects shards and checks that they make up one run.
class Merger {
 public:
  explicit Merger(std::string suite) : suite_(std::move(suite)) {}

  void add(const std::string& file) {
    const json shard = json::parse(read_text_file(file, kMaxShardBytes));
    if (shard.at("format") != kShardFormat) throw std::runtime_error(file + " needs a newer seg286");
    const json& run = shard.at("run");
    const auto suite = run.at("suite").get<std::string>();
    if (suite != suite_)
      throw std::runtime_error(fmt::format("{} is of '{}', not '{}'", file, suite, suite_));
    if (first_file_.empty()) {
      first_file_ = file;
      run_ = run.dump();
      origin_ = origin_of(shard);
      shard_count_ = run.at("shards");
      case_count_ = run.at("cases");
    }
    if (run.dump() != run_) {
      throw std::runtime_error(
          fmt::format("{} and {} come from runs with different inputs or options", first_file_, file));
    }
    require_same_origin(file, origin_of(shard));
    const unsigned number = shard.at("shard");
    if (!seen_.insert(number).second)
      throw std::runtime_error(fmt::format("{} repeats shard {}", file, number));
    for (const json& result : shard.at("results")) {
      results_.push_back({result.at("index"),
                          result.at("name"),
                          {result.at("failure"), result.at("data")},
                          result.at("aborted")});
    }
  }

  std::vector<Result> finish(const std::string& folder) {
    for (unsigned number = 1; number <= shard_count_; ++number) {
      if (seen_.count(number) == 0) {
        throw std::runtime_error(fmt::format("{} lacks shard {}/{} and has {} others", folder, number,
                                             shard_count_, seen_.size()));
      }
    }
    std::sort(results_.begin(), results_.end(),
              [](const auto& a, const auto& b) { return a.index < b.index; });
    bool complete = results_.size() == case_count_;
    for (size_t index = 0; complete && index < case_count_; ++index)
      complete = results_[index].index == index;
    if (!complete)
      throw std::runtime_error(fmt::format("the shards in {} do not hold each case once", folder));
    if (!origin_) {
      fmt::print(stderr,
                 "seg286: warning: the shards in {} are of an older seg286, which recorded neither its build "
                 "nor the contents of its inputs; one left from an earlier run would go unnoticed\n",
                 folder);
    } else if (origin_->build != fingerprint_of_build()) {
      fmt::print(stderr, "seg286: warning: the shards in {} were made by another build than this one\n",
                 folder);
    }
    return std::move(results_);
  }

 private:
  void require_same_origin(const std::string& file, const std::optional<Origin>& origin) {
    if (origin.has_value() != origin_.has_value() || (origin && origin_ && origin->build != origin_->build)) {
      throw std::runtime_error(fmt::format(
          "{} and {} were made by different builds of seg286; run the older shard again", first_file_, file));
    }
    if (!origin || !origin_) return;
    // An input that is not there cannot be looked at, as when the shards were made on another machine.
    for (const auto& [path, then] : origin->inputs) {
      const std::filesystem::path place = std::filesystem::path(origin->folder) / path;
      if (present_.count(place) == 0) present_[place] = fingerprint_of_file(place);
      if (present_[place].value_or(then) != then) {
        throw std::runtime_error(
            fmt::format("{} has changed since {} was saved; run that shard again", path, file));
      }
    }
    if (origin->inputs != origin_->inputs) {
      throw std::runtime_error(fmt::format(
          "{} and {} come from runs with different inputs: the files' contents differ", first_file_, file));
    }
  }

  std::string suite_;
  std::string first_file_;
  std::string run_;
  std::optional<Origin> origin_;
  std::map<std::filesystem::path, std::optional<std::string>> present_;
  unsigned shard_count_ = 0;
  size_t case_count_ = 0;
  std::set<unsigned> seen_;
  std::vector<Result> results_;
};

}  // namespace

Origin begin_shard(const Settings& settings, const Plan& plan) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(std::filesystem::symlink_status(shard_file(settings), ignored))) {
    std::filesystem::remove(shard_file(settings), ignored);
  }
  Origin origin{fingerprint_of_build(), std::filesystem::current_path(ignored), {}};
  for (const std::string& path : plan.inputs) {
    if (const auto fingerprint = fingerprint_of_file(path)) origin.inputs[path] = *fingerprint;
  }
  return origin;
}

void save_shard(const Settings& settings, const Plan& plan, const Origin& origin,
                const std::vector<Result>& results) {
  json shard = {{"format", kShardFormat},
                {"run", identify_run(settings, plan)},
                {"origin", {{"build", origin.build}, {"folder", origin.folder}, {"inputs", origin.inputs}}},
                {"shard", settings.shard},
                {"results", json::array()}};
  for (const auto& result : results) {
    shard["results"].push_back({{"index", result.index},
                                {"name", result.name},
                                {"failure", result.outcome.failure},
                                {"data", result.outcome.data},
                                {"aborted", result.aborted}});
  }
  write_whole_file(shard_file(settings), shard.dump(1, ' ', false, json::error_handler_t::replace) + "\n");
}

std::vector<Result> merge_shards(const std::string& folder, const std::string& suite) {
  Merger merger(suite);
  for (const auto& file : find_shard_files(folder)) {
    try {
      merger.add(file.string());
    } catch (const json::exception& error) {
      throw std::runtime_error(fmt::format("{} is damaged: {}", file.string(), error.what()));
    }
  }
  return merger.finish(folder);
}

}  // namespace seg286::batch
