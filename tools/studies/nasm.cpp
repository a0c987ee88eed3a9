// SPDX-License-Identifier: MIT
#include "tools/studies/nasm.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <stdexcept>

#include "support/scratch_folder.hpp"
#include "support/text_file.hpp"

namespace seg286::study {
namespace {

constexpr rlim_t kNasmSeconds = 10, kNasmFileBytes = 1 << 20, kNasmMemory = rlim_t{1} << 30U;
constexpr int kCannotStart = 127;
constexpr std::string_view kBodyName = "seg286-snippet.asm";

std::string read_start(const std::string& path, std::size_t most) {
  std::string bytes(most, '\0');
  std::ifstream file(path, std::ios::binary);
  bytes.resize(file.read(bytes.data(), static_cast<std::streamsize>(most)).gcount());
  return bytes;
}

// Returns the wait status.
int run_nasm(const std::string& folder, const std::string& include_folder) {
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start nasm");
  if (child == 0) {
    for (const auto& [resource, most] : {std::pair{RLIMIT_CPU, kNasmSeconds},
                                         {RLIMIT_FSIZE, kNasmFileBytes},
                                         {RLIMIT_AS, kNasmMemory},
                                         {RLIMIT_CORE, 0}}) {
      const rlimit limit{most, most};
      setrlimit(resource, &limit);
    }
    if (chdir(folder.c_str()) == 0 && dup2(creat("messages", 0600), STDERR_FILENO) >= 0) {
      // A misspelt instruction would otherwise pass for a label, and be timed as nothing.
      execlp("nasm", "nasm", "-f", "bin", "-w+error=label-orphan", "-I", include_folder.c_str(), "-o",
             "binary", "seg286-frame.asm", nullptr);
    }
    _exit(kCannotStart);
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  return status;
}

}  // namespace

std::vector<std::uint8_t> assemble(const std::string& prologue, const std::string& body,
                                   const std::string& epilogue, const std::string& path) {
  const ScratchFolder folder;
  write_whole_file(folder.path() / kBodyName, body + "\n");
  write_whole_file(folder.path() / "seg286-frame.asm",
                   fmt::format("{}%include \"{}\"\n{}", prologue, kBodyName, epilogue));
  const int status = run_nasm(folder.path(), std::filesystem::absolute(path).parent_path().string() + "/");
  if (WIFSIGNALED(status)) {
    throw std::runtime_error(fmt::format(
        "nasm was stopped: it may take {} seconds, and the code must fit in a segment", kNasmSeconds));
  }
  if (WEXITSTATUS(status) == kCannotStart) throw std::runtime_error("cannot run nasm; is it installed?");
  if (status != 0) {
    std::string messages = read_start(folder.path() / "messages", 4096);
    for (std::size_t at = 0; (at = messages.find(kBodyName, at)) != std::string::npos; at += path.size()) {
      messages.replace(at, kBodyName.size(), path);
    }
    throw std::runtime_error("nasm refused it:\n" + messages.substr(0, messages.rfind('\n')));
  }
  const std::string bytes = read_start(folder.path() / "binary", kNasmFileBytes);
  return {bytes.begin(), bytes.end()};
}

}  // namespace seg286::study
