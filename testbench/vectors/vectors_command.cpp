// SPDX-License-Identifier: MIT
// `seg286 vectors`: its options, and the files that it writes.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "support/cli/command.hpp"
#include "support/text_file.hpp"
#include "testbench/vectors/checking_roms.hpp"
#include "testbench/verify/trace_writer.hpp"

namespace seg286::vectors {
namespace {

constexpr std::uint32_t kMostTests = 5000;

constexpr const char* kNotice = R"(Protected-mode tests for the 80286, written by seg286 {} with seed {}.

They come from a model, NOT from silicon. The model follows Intel's manual and a reading of the 80C286's
microcode. docs/integrate/verify.md in seg286 describes the files, and how assumptions are marked.
)";

class VectorsCommand : public cli::Command {
 public:
  cli::Description describe() const override {
    return {
        "Write protected-mode tests for your own 80286 or emulator",
        {"[options] DIR", "[options] --roms DIR"},
        "Writes FORM.json.gz and FORM.MOO.gz for each instruction form, in the layouts of SingleStepTests "
        "with "
        "the descriptor caches added. seg286 verify reads them back. The tests come from our model, not from "
        "silicon, and each names its evidence.\n\n"
        "With --roms, the same cases become 64 KiB ROMs that need RAM below 640 KiB, and print each case's "
        "name "
        "and result on port E9h.\n\n"
        "The exit status is 125 for a usage error or a file that cannot be written."};
  }

  void declare(cli::Options& options) override {
    options.flag("--roms", roms_, "Write self-checking ROMs");
    options.number("--seed", "N", request_.seed, "Selects another series of tests (default: 1)");
    options.number("--count", "N", request_.count, "Tests of each form (default: 200)", 1, kMostTests);
    options.flag("--plain", plain_, "Write .json and .MOO, without gzip");
    options.flag("--no-assumptions", request_.without_assumptions,
                 "Leave out the cases whose final state rests on an assumption");
  }

  int run(const std::vector<std::string>& operands) override {
    if (operands.size() != 1 || operands[0].empty()) throw cli::UsageError("name one folder to write to");
    if (roms_ && plain_) throw cli::UsageError("--plain does not go with --roms");
    folder_ = operands[0];
    std::error_code error;
    std::filesystem::create_directories(folder_, error);
    if (error) throw std::system_error(error, "cannot create " + operands[0]);
    write_whole_file(folder_ / "seg286-vectors.txt", fmt::format(kNotice, SEG286_VERSION, request_.seed));

    const std::map<std::string, Form> forms = harvest(request_);
    std::size_t count = 0;
    for (const auto& [name, form] : forms) count += roms_ ? write_roms(name, form) : write_tests(name, form);
    fmt::print("{} tests of {} forms in {}. They come from a model, not from silicon.\n", count, forms.size(),
               operands[0]);
    return 0;
  }

 private:
  // Both return the number of tests. Neither leaves files of the form from an earlier run.
  std::size_t write_tests(const std::string& name, const Form& form) const {
    const std::string& text = form.tests[0].name;
    const verify::MooMeta meta = {static_cast<std::uint32_t>(std::stoul(name, nullptr, 16)), mnemonic(text),
                                  request_.seed};
    for (const auto& [ending, contents] : {std::pair{".json", verify::json_file(form.tests)},
                                           std::pair{".MOO", verify::moo_file(form.tests, meta)}}) {
      write_whole_file(folder_ / (name + ending + (plain_ ? "" : ".gz")),
                       plain_ ? contents : verify::gzip(contents));
      std::filesystem::remove(folder_ / (name + ending + (plain_ ? ".gz" : "")));
    }
    return form.tests.size();
  }

  std::size_t write_roms(const std::string& name, const Form& form) const {
    unsigned part = 0;
    const auto next_path = [&] { return folder_ / fmt::format("{}-{}.rom", name, ++part); };
    std::size_t count = 0;
    for (const protection::Rom& rom : checking_roms(name, form)) {
      write_whole_file(next_path(), std::string(rom.image().begin(), rom.image().end()));
      count += rom.cases();
    }
    while (std::filesystem::remove(next_path())) {
    }
    return count;
  }

  static std::string mnemonic(const std::string& text) {
    const std::size_t start = text.rfind("lock ", 0) == 0 ? 5 : 0;
    return text.substr(start, text.find(' ', start) - start);
  }

  Request request_;
  bool roms_ = false;
  bool plain_ = false;
  std::filesystem::path folder_;
};

}  // namespace
}  // namespace seg286::vectors

namespace seg286::cli {

std::unique_ptr<Command> make_vectors_command() { return std::make_unique<vectors::VectorsCommand>(); }

}  // namespace seg286::cli
