// SPDX-License-Identifier: MIT
#include "support/testing/process.hpp"

#include <cstdio>
#include <memory>

#include "support/process.hpp"
#include "support/testing/files.hpp"

namespace seg286::test {

ProcessResult run_process(const std::vector<std::string>& arguments, const std::string& input,
                          const std::string& folder) {
  const TempDir streams;
  const auto open = [&](const char* name, const std::string& text) {
    return std::unique_ptr<std::FILE, int (*)(std::FILE*)>(
        std::fopen(streams.write(name, text).c_str(), "r+e"), std::fclose);
  };
  const auto in = open("in", input), out = open("out", ""), err = open("err", "");
  const int status =
      ChildProcess({arguments, folder, fileno(in.get()), fileno(out.get()), fileno(err.get())}).wait();
  return {status, read_file(streams / "out"), read_file(streams / "err")};
}

}  // namespace seg286::test
