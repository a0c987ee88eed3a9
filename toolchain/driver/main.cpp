// SPDX-License-Identifier: MIT
// seg286-cc and seg286-c++: one program under two names. It exits with 0, or with 1 after an error.
#include <fmt/core.h>

#include <filesystem>

#include "support/text_file.hpp"
#include "toolchain/driver/linking.hpp"
#include "toolchain/ir/error.hpp"
#include "toolchain/ir/program.hpp"

namespace seg286::driver {
namespace {

bool is_source(const Input& input) { return input.language < Language::kObject; }

void write_output(const std::string& path, const std::string& contents) {
  if (path != "-") return write_whole_file(path, contents);
  if (std::fwrite(contents.data(), 1, contents.size(), stdout) != contents.size() ||
      std::fflush(stdout) != 0) {
    throw std::runtime_error("cannot write to standard output");
  }
}

void protect_inputs(const Options& options, const std::string& output) {
  for (const Input& input : options.inputs) {
    std::error_code ignored;
    if (std::filesystem::equivalent(input.name, output, ignored)) {
      throw std::runtime_error("the output " + output + " would overwrite an input");
    }
  }
}

std::string output_for(const Input& source, const Options& options) {
  if (!options.output.empty()) return options.output;
  if (options.stage == Stage::kPreprocess) return "-";
  return std::filesystem::path(source.name).stem().string() +
         (options.stage == Stage::kAssembly ? ".s" : ".o");
}

std::string make_object(const Input& source, const std::string& target, Tools& tools) {
  return source.language == Language::kAssembly ? tools.assemble(source, target)
                                                : tools.compile(source, target);
}

// -E, -fsyntax-only, -S and -c.
void translate_alone(const Input& source, const Options& options, Tools& tools) {
  if (!is_source(source) || (options.stage == Stage::kAssembly && source.language == Language::kAssembly)) {
    throw std::runtime_error(source.name +
                             ": there is nothing to do with this file unless a program is linked");
  }
  const std::string output = output_for(source, options);
  protect_inputs(options, output);
  if (options.stage == Stage::kPreprocess) return write_output(output, tools.preprocess(source));
  std::string result = make_object(source, output, tools);
  compiler::Program program(options.model);
  if (compiler::is_bitcode(result)) program.add(source.name, result, {});
  if (options.stage == Stage::kAssembly) {
    result = program.translate(options.translation(), {}).assembly;
  }
  if (options.stage != Stage::kCheck) write_output(output, result);
}

void build(const Options& options) {
  Tools tools(options);
  if (options.stage != Stage::kProgram) {
    if (options.inputs.size() > 1 && !options.output.empty()) {
      throw std::runtime_error("-o names one file, but -c, -S and -E make one for each source");
    }
    for (const Input& source : options.inputs) translate_alone(source, options, tools);
    return;
  }
  const std::string output = options.output.empty() ? "a.out" : options.output;
  protect_inputs(options, output);
  std::vector<link::NamedBytes> files;
  for (const Input& input : options.inputs) {
    if (input.language == Language::kLibraryName) {
      if (auto library = find_library(input.name, options)) files.push_back(std::move(*library));
    } else {
      files.push_back(
          {input.name, is_source(input) ? make_object(input, output, tools) : read_binary_file(input.name)});
    }
  }
  link_program(std::move(files), options, tools, output);
}

int run(const std::string& command, const std::vector<std::string>& words) {
  try {
    const Options options = parse_options(words, command.find("++") != std::string::npos);
    if (options.stage == Stage::kHelp) {
      write_output("-", help_text(command));
    } else if (options.stage == Stage::kVersion) {
      write_output("-", command + " " SEG286_VERSION "\n");
    } else {
      build(options);
    }
    return 0;
  } catch (const ToolFailed&) {
    return 1;
  } catch (const compiler::SourceError& error) {
    fmt::print(stderr, "{}: error: {}\n", error.place().empty() ? command : error.place(), error.what());
  } catch (const std::logic_error& error) {
    fmt::print(stderr, "{}: internal error: {}\n", command, error.what());
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}: error: {}\n", command, error.what());
  }
  return 1;
}

}  // namespace
}  // namespace seg286::driver

int main(int argc, char** argv) {
  return seg286::driver::run(std::filesystem::path(argv[0]).filename().string(), {argv + 1, argv + argc});
}
