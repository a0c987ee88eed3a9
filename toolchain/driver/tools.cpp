// SPDX-License-Identifier: MIT
#include "toolchain/driver/tools.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <sstream>

#include "support/data_dir.hpp"
#include "support/text_file.hpp"

namespace seg286::driver {
namespace {

namespace fs = std::filesystem;
using Command = std::vector<std::string>;

constexpr uintmax_t kLargestInput = 256 << 20;
constexpr std::pair kOldestNasm{2, 15};

void extend(Command& command, const Command& more) {
  command.insert(command.end(), more.begin(), more.end());
}

}  // namespace

std::string read_binary_file(const fs::path& path) {
  std::error_code error;
  const uintmax_t size = fs::file_size(path, error);
  if (error) throw std::runtime_error(path.string() + ": " + error.message());
  if (size > kLargestInput) throw std::runtime_error(path.string() + ": larger than 256 MiB");
  std::string bytes(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size))) {
    throw std::runtime_error(path.string() + ": " + std::strerror(errno));
  }
  return bytes;
}

void Tools::show(const Command& command) const {
  for (const std::string& word : command) {
    if (options_.verbose)
      fmt::print(stderr, "{}{}", shell_quote(word), &word == &command.back() ? '\n' : ' ');
  }
}

std::string Tools::run(Command command) {
  const fs::path output = scratch_.path() / "output";
  extend(command, {"-o", output.string()});
  show(command);
  if (scratch_.run(command) != 0) throw ToolFailed();
  return read_binary_file(output);
}

// Neither tool reads UTF-16, NASM stumbles on a byte-order mark, and both may read a file twice, which a
// pipe does not allow. Such a source is passed as a plain copy.
std::string Tools::readable_source(const Input& source) {
  const bool is_assembly = source.language == Language::kAssembly;
  const bool is_input = source.name == "-";
  if (!is_input && (!fs::exists(source.name) || fs::is_regular_file(source.name))) {
    const std::string bytes = read_binary_file(source.name);
    const bool marked = bytes.rfind("\xEF\xBB\xBF", 0) == 0;
    if (bytes.substr(0, 4).find('\0') == std::string::npos && !(marked && is_assembly)) return source.name;
  }
  const fs::path copy = scratch_.path() / "source";
  std::ostringstream text;
  text << (is_assembly ? "%line 0+1 " : "#line 1 ") << fs::path(is_input ? "<stdin>" : source.name) << "\n"
       << read_text_file(is_input ? "/dev/stdin" : source.name, kLargestInput);
  write_whole_file(copy, text.str());
  return copy.string();
}

std::string Tools::dependency_file(const std::string& target) const {
  return options_.dependency_file.empty() ? fs::path(target).replace_extension(".d").string()
                                          : options_.dependency_file;
}

// Clang only checks and lowers; optimisation waits for the whole program.
front::Job Tools::front_end_job(const Input& source, const Command& more) {
  Command command{"-U__ELF__",
                  "-nostdlibinc",
                  "-fno-builtin",
                  "-fno-finite-loops",
                  "-fsigned-char",
                  "-ffp-contract=off",
                  "-fcomplex-arithmetic=improved",
                  "-Wno-unused-command-line-argument",
                  options_.level};
  const bool is_cxx = source.language == Language::kCxx;
  if (is_cxx) {
    extend(command, {options_.cxx_standard, "-fno-exceptions", "-fno-rtti", "-fno-threadsafe-statics",
                     "-fno-use-cxa-atexit"});
    if (options_.link.rom) command.emplace_back("-fno-c++-static-destructors");
  } else {
    // C of the Xenix years has no prototypes, and defines a variable in every file that uses it.
    extend(command, {options_.c_standard, "-fcommon", "-Wno-error=implicit-function-declaration",
                     "-Wno-error=implicit-int", "-Wno-error=int-conversion", "-Wno-error=return-mismatch",
                     "-Wno-error=incompatible-function-pointer-types", "-Wno-deprecated-non-prototype"});
  }
  command.emplace_back("-fregister-global-dtors-with-atexit");
  extend(command, more);
  extend(command, options_.clang);
  for (const std::string& folder : options_.standard_headers ? system_folders() : Command()) {
    extend(command, {"-isystem", folder});
    if (!is_cxx) break;
  }
  const std::string readable = readable_source(source);
  if (readable != source.name) extend(command, {"-iquote", fs::absolute(source.name).parent_path().string()});
  extend(command, {"-x", is_cxx ? "c++" : "c", readable});
  Command shown{"clang"};
  extend(shown, command);
  show(shown);
  return {command, options_.model, options_.plain_keywords, options_.reuse_segments};
}

void Tools::check_nasm() {
  if (std::exchange(nasm_checked_, true)) return;
  const fs::path answer = scratch_.path() / "version";
  scratch_.run({"nasm", "-v"}, answer);
  std::istringstream words(read_binary_file(answer));
  std::string ignored;
  std::pair<int, int> version;
  char point = 0;
  if (words >> ignored >> ignored >> version.first >> point >> version.second && version < kOldestNasm) {
    throw std::runtime_error(fmt::format("nasm {}.{:02} is too old; install {}.{} or later", version.first,
                                         version.second, kOldestNasm.first, kOldestNasm.second));
  }
}

Command Tools::nasm_source_flags(const Input& source) {
  Command flags = options_.nasm;
  for (const std::string& name : model_macros(options_.model, options_.plain_keywords))
    flags.push_back("-D" + name);
  extend(flags, {"-I", fs::absolute(source.name).parent_path().string(), "-I",
                 (data_dir() / "include").string(), readable_source(source)});
  return flags;
}

Command Tools::nasm_command() {
  check_nasm();
  Command command{"nasm", "-f", "elf32", "-w-zeroing"};
  // Without these, NASM would align sections to 4 or 16 bytes.
  for (const char* line : {"bits 16", "cpu 286", "section .bss align=2", "section .data align=2",
                           "section .rodata align=2", "section .text align=2"}) {
    extend(command, {"--before", line});
  }
  return command;
}

std::string Tools::compile(const Input& source, const std::string& target) {
  // Even without -g an object has lines, for the errors that are found when it is linked.
  Command command = options_.source_lines ? Command{"-g", "-fstandalone-debug"}
                                          : Command{"-gline-tables-only", "-fdebug-compilation-dir=."};
  const Command& flags = options_.dependency_flags;
  if (!flags.empty()) {
    extend(command, flags);
    extend(command, {"-MF", dependency_file(target)});
    const auto names_target = [](const std::string& flag) { return flag == "-MT" || flag == "-MQ"; };
    if (std::none_of(flags.begin(), flags.end(), names_target)) extend(command, {"-MQ", target});
  }
  const auto bitcode = front::compile(front_end_job(source, command));
  if (!bitcode) throw ToolFailed();
  return *bitcode;
}

std::string Tools::preprocess(const Input& source) {
  if (source.language == Language::kAssembly) {
    Command command{"nasm", "-E"};
    extend(command, nasm_source_flags(source));
    return run(command);
  }
  const fs::path output = scratch_.path() / "output";
  if (!front::preprocess(front_end_job(source, {"-E", "-o", output.string()}))) throw ToolFailed();
  return read_binary_file(output);
}

std::string Tools::assemble(const Input& source, const std::string& target) {
  Command command = nasm_command();
  extend(command, nasm_source_flags(source));
  if (!options_.dependency_flags.empty()) {
    // NASM 2.16 leaves included files out of a list that it writes while assembling.
    Command listing = command;
    extend(listing, {"-M", "-MQ", target, "-MF", dependency_file(target)});
    write_whole_file(scratch_.path() / "output", "");
    run(listing);
  }
  return run(command);
}

std::string Tools::assemble_generated(const std::string& text) {
  const fs::path source = scratch_.path() / "generated.s";
  write_whole_file(source, text);
  Command command = nasm_command();
  // An address plus a displacement wraps at 64 KiB by design.
  extend(command, {"-w-number-overflow", source.string()});
  return run(command);
}

}  // namespace seg286::driver
