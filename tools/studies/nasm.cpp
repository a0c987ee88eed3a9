// SPDX-License-Identifier: MIT
#include "tools/studies/nasm.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "support/scratch_folder.hpp"
#include "support/text_file.hpp"
#include "tools/studies/host_tool.hpp"
#include "tools/studies/timed_run.hpp"

namespace seg286::study {
namespace {

constexpr rlim_t kNasmSeconds = 10, kNasmFileBytes = 1 << 20, kNasmMemory = rlim_t{1} << 30U;
constexpr std::string_view kBodyName = "seg286-snippet.asm";

}  // namespace

std::vector<std::uint8_t> assemble(const std::string& prologue, const std::string& body,
                                   const std::string& epilogue, const std::string& path) {
  const ScratchFolder folder;
  write_whole_file(folder.path() / kBodyName, body + "\n");
  write_whole_file(folder.path() / "seg286-frame.asm",
                   fmt::format("{}%include \"{}\"\n{}", prologue, kBodyName, epilogue));
  // A misspelt instruction would otherwise pass for a label, and be timed as nothing.
  auto [status, messages] = run_tool(
      {"nasm", "-f", "bin", "-w+error=label-orphan", "-I",
       std::filesystem::absolute(path).parent_path().string() + "/", "-o", "binary", "seg286-frame.asm"},
      folder.path(),
      {{RLIMIT_CPU, kNasmSeconds},
       {RLIMIT_FSIZE, kNasmFileBytes},
       {RLIMIT_AS, kNasmMemory},
       {RLIMIT_CORE, 0}});
  // The limits begin a moment after the process does.
  const std::string bytes = read_start(folder.path() / "binary", kNasmFileBytes + 1);
  if (status < 0 || bytes.size() > kNasmFileBytes) {
    throw SnippetError(fmt::format(
        "nasm was stopped: it may take {} seconds, and the code must fit in a segment", kNasmSeconds));
  }
  if (status != 0) {
    for (std::size_t at = 0; (at = messages.find(kBodyName, at)) != std::string::npos; at += path.size()) {
      messages.replace(at, kBodyName.size(), path);
    }
    throw SnippetError("nasm refused it:\n" + messages);
  }
  return {bytes.begin(), bytes.end()};
}

}  // namespace seg286::study
