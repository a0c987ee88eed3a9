// SPDX-License-Identifier: MIT
// `run --load` and `run --dump`: physical memory before and after the run.
#include <fmt/core.h>

#include <deque>

#include "sc_models/board/input_file.hpp"
#include "sc_models/board/output_file.hpp"
#include "sc_models/cpu/memory_image.hpp"
#include "sc_models/run/run_extension.hpp"
#include "support/cli/printed_number.hpp"

namespace seg286 {
namespace {

struct MemoryFile {
  std::string path;
  std::uint32_t address = 0;
  std::uint32_t length = 0;
  std::vector<std::uint8_t> bytes;
};

MemoryFile parse_memory_file(const std::string& text, bool with_length) {
  const std::size_t at = text.rfind('@');
  const std::size_t plus = text.find('+', at);
  if (at == 0 || at == std::string::npos || with_length != (plus != std::string::npos)) {
    throw cli::UsageError(fmt::format("'{}' is not FILE@ADDR{}", text, with_length ? "+LENGTH" : ""));
  }
  MemoryFile file;
  file.path = text.substr(0, at);
  const char* const option = with_length ? "--dump" : "--load";
  file.address = static_cast<std::uint32_t>(
      cli::parse_printed_number(option, text.substr(at + 1, plus - at - 1), 6, kAddressSpace - 1).value);
  if (with_length) {
    const std::uint64_t length =
        cli::parse_printed_number(option, text.substr(plus + 1), 0, UINT64_MAX).value;
    if (length > kAddressSpace - file.address) {
      throw cli::UsageError(fmt::format("'{}' reaches past the 16 MiB of memory", text));
    }
    file.length = static_cast<std::uint32_t>(length);
  }
  return file;
}

class DumpProbe : public Probe {
 public:
  explicit DumpProbe(const MemoryFile& dump) : dump_(dump), file_(dump.path) {}

  [[nodiscard]] Interest interest() const override { return {}; }
  void on_finish(Machine& machine, const RunResult& /*result*/) override {
    std::string block;
    for (std::size_t done = 0; done < dump_.length; done += block.size()) {
      block.resize(std::min<std::size_t>(dump_.length - done, 1U << 16U));
      machine.read_memory(static_cast<std::uint32_t>(dump_.address + done), block.data(), block.size());
      file_.write(block);
    }
    file_.close();
  }

 private:
  const MemoryFile& dump_;
  OutputFile file_;
};

class MemoryExtension : public RunExtension {
 public:
  void declare(cli::Options& options) override {
    options.custom(
        "--load", "FILE@ADDR",
        [this](const std::string& text) { loads_.push_back(parse_memory_file(text, false)); },
        "Copy a file into RAM before the run; may be repeated");
    options.custom(
        "--dump", "FILE@ADDR+LENGTH",
        [this](const std::string& text) { dumps_.push_back(parse_memory_file(text, true)); },
        "Copy physical memory to a file after the run; may be repeated");
  }

  void name_files(cli::FileUses& files) const override {
    for (const MemoryFile& load : loads_) files.reads("--load", load.path);
    for (const MemoryFile& dump : dumps_) files.writes("--dump", dump.path, "--load");
  }

  // The files are read before any is written, so that one file can be both loaded and dumped.
  void configure(RunSettings& settings) override {
    for (MemoryFile& load : loads_) {
      load.bytes = read_input_file(load.path, kAddressSpace);
      for (std::uint32_t address = load.address; address < load.address + load.bytes.size(); ++address) {
        if (address < settings.board.memory_size && !in_rom(address)) continue;
        throw cli::UsageError(fmt::format("--load: {} ({} bytes at {:#x}) reaches {:#x}, which is {}",
                                          load.path, load.bytes.size(), load.address, address,
                                          in_rom(address) ? "ROM" : "past the end of memory"));
      }
    }
  }

  void attach(Board& board) override {
    for (const MemoryFile& load : loads_) {
      board.machine().write_memory(load.address, load.bytes.data(), load.bytes.size());
    }
    loads_.clear();
    for (const MemoryFile& dump : dumps_) board.attach(probes_.emplace_back(dump));
  }

 private:
  std::vector<MemoryFile> loads_, dumps_;
  std::deque<DumpProbe> probes_;
};

}  // namespace

std::unique_ptr<RunExtension> make_memory_extension() { return std::make_unique<MemoryExtension>(); }

}  // namespace seg286
