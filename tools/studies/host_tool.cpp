// SPDX-License-Identifier: MIT
#include "tools/studies/host_tool.hpp"

#include <cerrno>
#include <cstdio>
#include <fstream>
#include <memory>
#include <system_error>

#include "support/process.hpp"
#include "support/scratch_folder.hpp"

namespace seg286::study {

ToolResult run_tool(const std::vector<std::string>& words, const std::string& folder,
                    const std::map<int, rlim_t>& limits) {
  constexpr std::size_t kMostMessageBytes = 4096;
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;
  const ScratchFolder scratch;
  const std::string log_path = scratch.path() / "messages";
  const File log(std::fopen(log_path.c_str(), "we"), std::fclose),
      nothing(std::fopen("/dev/null", "re"), std::fclose);
  if (!log || !nothing) throw std::system_error(errno, std::generic_category(), "cannot start " + words[0]);
  ChildProcess tool({words, folder, fileno(nothing.get()), fileno(log.get()), fileno(log.get())});
  for (const auto& [resource, most] : limits) {
    const rlimit limit{most, most};
    prlimit(tool.id(), static_cast<decltype(RLIMIT_CPU)>(resource), &limit, nullptr);
  }
  const int status = tool.wait();
  const std::string messages = read_start(log_path, kMostMessageBytes);
  return {status, messages.substr(0, messages.rfind('\n'))};
}

std::string read_start(const std::string& path, std::size_t most) {
  std::string bytes(most, '\0');
  std::ifstream file(path, std::ios::binary);
  bytes.resize(file.read(bytes.data(), static_cast<std::streamsize>(most)).gcount());
  return bytes;
}

}  // namespace seg286::study
