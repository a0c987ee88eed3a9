// SPDX-License-Identifier: MIT
// seg286-replay: makes the program for a recording, and turns its output back into one.
#include <fmt/core.h>

#include <fstream>
#include <iterator>

#include "support/cli/parse.hpp"
#include "support/text_file.hpp"
#include "testbench/kernel/replay/replay.hpp"

namespace seg286::replay {
namespace {

int compare(const Recording& recording, const std::string& output_path) {
  std::ifstream file(output_path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + output_path);
  std::vector<std::string> answers = decode_answers({std::istreambuf_iterator<char>(file), {}});
  answers.resize(recording.calls.size(), "no answer");
  std::size_t agreed = 0;
  for (std::size_t index = 0; index < answers.size(); ++index) {
    const bool same = answers[index] == recording.answers[index];
    agreed += same ? 1 : 0;
    if (!same)
      fmt::print("{}\n  recorded: {}\n  here:     {}\n", recording.calls[index], recording.answers[index],
                 answers[index]);
  }
  fmt::print("{} of {} calls agree\n", agreed, answers.size());
  return agreed == answers.size() ? 0 : 1;
}

class ReplayCommand : public cli::Command {
 public:
  [[nodiscard]] cli::Description describe() const override {
    return {"Make the calls of a recording on any Xenix 286 kernel",
            {"program RECORDING PROGRAM", "compare RECORDING OUTPUT"},
            "program: writes an x.out that makes the calls.\n"
            "compare: holds that program's standard output to the recording; the exit status is 1 if they "
            "differ."};
  }

  void declare(cli::Options& /*options*/) override {}

  int run(const std::vector<std::string>& operands) override {
    if (operands.size() != 3 || (operands[0] != "program" && operands[0] != "compare")) {
      throw cli::UsageError("give program or compare, a recording and one more file");
    }
    const Recording recording = read_recording(operands[1]);
    if (operands[0] == "compare") return compare(recording, operands[2]);
    write_whole_file(operands[2], make_program(recording.calls, recording.large_data));
    return 0;
  }
};

}  // namespace
}  // namespace seg286::replay

int main(int argc, char** argv) {
  seg286::replay::ReplayCommand command;
  return seg286::cli::execute("seg286-replay", command, {argv + 1, argv + argc});
}
