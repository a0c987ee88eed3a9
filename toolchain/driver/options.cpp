// SPDX-License-Identifier: MIT
#include "toolchain/driver/options.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <sstream>
#include <stdexcept>

#include "support/data_dir.hpp"

namespace seg286::driver {
namespace {

constexpr const char* kHelp = R"(Compiles C, C++20 and NASM assembly to a Xenix 286 x.out program or a ROM.

Usage: {} [OPTIONS] FILE...

Options:
  -o FILE               The output (default: a.out)
  -O0, -O2, -Os         Optimise not at all, for speed (the default), or for size
  -Ms, -Mm, -Ml, -Mh    The memory model: small (the default), middle, large or huge
  -Me, -Mme, ...        The same, with the keywords far, near and huge
  -c                    Make an object of each source
  -S                    Make NASM text of each source
  -E                    Only preprocess
  -x LANGUAGE           Read the files that follow as c, c++ or assembler
  -I DIR                Look for headers there
  -D NAME[=VALUE]       Define a macro
  -U NAME               Undefine a macro
  -std=STANDARD         The language standard (default: gnu++20, gnu17)
  -W..., -f..., -MD     Warnings, features and dependency files, as in Clang
  -g                    Keep lines, types and frames, for profiles and gdb
  -s                    Leave out the symbols and what -g made
  -L DIR                Look for libraries there
  -l NAME               Link libNAME.a
  -nostdlib             Link no libc; the program supplies _start
  -save-temps           Keep the whole program's NASM text as FILE.s
  --stack BYTES         The size of the stack (default: what the calls need, and at least 4096)
  -fno-stack-check      Do not test for stack overflow in recursion and at variable-length arrays
  -fno-segment-reuse    Load ES at every far access, even if it holds the selector already
  --model MODEL         Only claim a model in the header: small (the default), middle or large
  --rom                 Make a 64 KiB ROM, and its symbols as FILE.sym
  --data-origin OFFSET  Where the data begins (default: 2)
  -v                    Show the commands that are run
  -h, --help            Show this help
  --version             Show the version
)";

bool starts_with(const std::string& text, const std::string& prefix) { return text.rfind(prefix, 0) == 0; }

bool is_one_of(const std::string& word, std::initializer_list<const char*> choices) {
  return std::find(choices.begin(), choices.end(), word) != choices.end();
}

template <class Value>
Value choose(const std::string& option, const std::string& word,
             const std::map<std::string, Value>& choices) {
  if (choices.count(word) != 0) return choices.at(word);
  std::string list;
  for (const auto& choice : choices) list += (list.empty() ? "" : ", ") + choice.first;
  throw std::runtime_error(fmt::format("{} takes one of {}; not '{}'", option, list, word));
}

unsigned even_number(const std::string& option, const std::string& word, unsigned least) {
  char* end = nullptr;
  const unsigned long value = std::strtoul(word.c_str(), &end, 0);
  if (word.empty() || *end != '\0' || value < least || value >= link::kSegmentSize || value % 2 != 0) {
    throw std::runtime_error(
        fmt::format("{} takes an even number from {} to 65534; not '{}'", option, least, word));
  }
  return value;
}

class Parser {
 public:
  Parser(const std::vector<std::string>& words, bool as_cxx) : words_(words), as_cxx_(as_cxx) {}

  Options run() {
    while (next_ < words_.size()) {
      word_ = words_[next_++];
      if (word_.size() < 2 || word_[0] != '-') {
        options_.inputs.push_back({word_, language_of(word_)});
      } else if (!take_switch() && !take_model() && !take_setting() && !take_for_front_end()) {
        throw std::runtime_error("unknown option '" + word_ + "'; --help lists the options");
      }
    }
    if (options_.stage > Stage::kVersion && options_.inputs.empty())
      throw std::runtime_error("no input files");
    if (options_.link.rom && has_far_code(options_.model))
      throw std::runtime_error("a ROM has one segment of code, so --rom cannot go with " +
                               option_for(options_.model));
    options_.link.far_code = has_far_code(options_.model);
    if (has_far_code(options_.model)) options_.link.environment |= xout::renv::kLargeText;
    if (has_far_data(options_.model)) options_.link.environment |= xout::renv::kLargeData;
    return options_;
  }

 private:
  Language language_of(const std::string& name) const {
    if (language_ != Language::kObject) return language_;
    const std::string ending = std::filesystem::path(name).extension().string();
    if (is_one_of(ending, {".c", ".h", ".i"}) || name == "-") return as_cxx_ ? Language::kCxx : Language::kC;
    if (is_one_of(ending, {".cpp", ".cc", ".cxx", ".c++", ".C", ".CPP", ".hpp", ".ii"}))
      return Language::kCxx;
    return is_one_of(ending, {".asm", ".ASM", ".nasm", ".s", ".S"}) ? Language::kAssembly : Language::kObject;
  }

  // Matches "-oVALUE", "--option=VALUE" and either with the value as the next word.
  bool has_value(const std::string& option) {
    const std::string joined = starts_with(option, "--") ? option + "=" : option;
    if (word_ != option) {
      value_ = word_.substr(std::min(joined.size(), word_.size()));
      return starts_with(word_, joined);
    }
    if (next_ == words_.size()) throw std::runtime_error(option + " needs a value");
    value_ = words_[next_++];
    return true;
  }

  bool take_switch() {
    static const std::map<std::string, Stage> stages{
        {"-h", Stage::kHelp},       {"--help", Stage::kHelp},         {"--version", Stage::kVersion},
        {"-E", Stage::kPreprocess}, {"-fsyntax-only", Stage::kCheck}, {"-S", Stage::kAssembly},
        {"-c", Stage::kObject}};
    const std::map<std::string, std::pair<bool*, bool>> switches{
        {"--rom", {&options_.link.rom, true}},
        {"-nostdlib", {&options_.standard_library, false}},
        {"-nostdinc", {&options_.standard_headers, false}},
        {"-s", {&options_.strip, true}},
        {"-fno-stack-check", {&options_.check_stack, false}},
        {"-fstack-check", {&options_.check_stack, true}},
        {"-fno-segment-reuse", {&options_.reuse_segments, false}},
        {"-fsegment-reuse", {&options_.reuse_segments, true}},
        {"-save-temps", {&options_.keep_assembly, true}},
        {"-v", {&options_.verbose, true}}};
    if (stages.count(word_) != 0) {
      options_.stage = std::min(options_.stage, stages.at(word_));
    } else if (switches.count(word_) != 0) {
      *switches.at(word_).first = switches.at(word_).second;
    } else if (is_one_of(word_, {"-O", "-O1", "-O2", "-O3", "-Og", "-Ofast"})) {
      options_.level = "-O2";
    } else if (is_one_of(word_, {"-O0", "-Os", "-Oz"})) {
      options_.level = word_;
    } else if (starts_with(word_, "-g")) {
      options_.source_lines = word_ != "-g0";
    } else {
      // What these ask for is always so.
      return is_one_of(word_,
                       {"-static", "-pipe", "-flto", "-ffreestanding", "-fno-pic", "-fno-pie", "-no-pie"});
    }
    return true;
  }

  // As in Xenix's cc, the letters after -M come in any order, and 2 asks for the 286's instructions.
  bool take_model() {
    if (!starts_with(word_, "-M") || word_.size() == 2 ||
        std::isupper(static_cast<unsigned char>(word_[2])) != 0)
      return false;
    const std::string models = "smlh";
    int chosen = 0;
    for (const char letter : word_.substr(2)) {
      const size_t model = models.find(letter);
      if (model != std::string::npos) options_.model = static_cast<compiler::Model>(model);
      options_.plain_keywords |= letter == 'e';
      if (model != std::string::npos ? ++chosen > 1 : letter != 'e' && letter != '2')
        throw std::runtime_error("-M takes one of s, m, l and h, and e for the keywords; not '" + word_ +
                                 "'");
    }
    return true;
  }

  bool take_setting() {
    using xout::renv::kLargeData, xout::renv::kLargeText, xout::renv::kSmall;
    if (has_value("-o")) {
      options_.output = value_;
    } else if (has_value("-L")) {
      options_.library_folders.push_back(value_);
    } else if (has_value("-l")) {
      options_.inputs.push_back({value_, Language::kLibraryName});
    } else if (has_value("-x")) {
      language_ = choose<Language>("-x", value_,
                                   {{"c", Language::kC},
                                    {"c++", Language::kCxx},
                                    {"assembler", Language::kAssembly},
                                    {"none", Language::kObject}});
    } else if (has_value("--stack")) {
      options_.stack = even_number("--stack", value_, 2);
    } else if (has_value("--data-origin")) {
      options_.link.data_origin = even_number("--data-origin", value_, 0);
    } else if (has_value("--model")) {
      options_.link.environment = choose<uint16_t>(
          "--model", value_,
          {{"small", kSmall}, {"middle", kSmall | kLargeText}, {"large", kSmall | kLargeText | kLargeData}});
    } else if (has_value("-MF")) {
      options_.dependency_file = value_;
    } else if (has_value("-std=")) {
      (value_.find("++") != std::string::npos ? options_.cxx_standard : options_.c_standard) =
          "-std=" + value_;
    } else {
      return false;
    }
    return true;
  }

  bool take_for_front_end() {
    for (const std::string option : {"-I", "-D", "-U", "-isystem", "-iquote", "-include", "-MT", "-MQ"}) {
      if (!has_value(option)) continue;
      auto& list = option[1] == 'M' ? options_.dependency_flags : options_.clang;
      list.insert(list.end(), {option, value_});
      if (option.size() == 2) options_.nasm.insert(options_.nasm.end(), {option, value_});
      return true;
    }
    if (word_ == "-fexceptions" || word_ == "-fcxx-exceptions")
      throw std::runtime_error("exceptions are not supported");
    if (word_ == "-frtti") throw std::runtime_error("run-time type information is not supported");
    if (is_one_of(word_, {"-MD", "-MMD", "-MP"})) {
      options_.dependency_flags.push_back(word_);
      return true;
    }
    if (word_ == "-M" || word_ == "-MM") options_.stage = std::min(options_.stage, Stage::kPreprocess);
    const bool known =
        (starts_with(word_, "-W") && !starts_with(word_, "-Wl,")) || starts_with(word_, "-f") ||
        is_one_of(word_, {"-w", "-pedantic", "-pedantic-errors", "-ansi", "-P", "-dM", "-M", "-MM"});
    if (known) options_.clang.push_back(word_);
    return known;
  }

  const std::vector<std::string>& words_;
  bool as_cxx_;
  size_t next_ = 0;
  std::string word_;
  std::string value_;
  Language language_ = Language::kObject;  // from -x; kObject leaves it to the file's ending
  Options options_;
};

}  // namespace

// The header-only parts of the host's libstdc++ serve as the guest's, under our own bits/c++config.h.
std::vector<std::string> system_folders() {
  std::vector<std::string> found{data_dir() / "include"};
  std::istringstream folders(SEG286_CXX_LIBRARY_FOLDERS);
  for (std::string folder; std::getline(folders, folder, ':');) found.push_back(folder);
  return found;
}

compiler::TranslationOptions Options::translation() const {
  compiler::TranslationOptions how;
  how.whole_program = stage == Stage::kProgram;
  how.small = level == "-Os" || level == "-Oz";
  how.source_lines = source_lines;
  how.keep_debug = !strip;
  how.check_stack = check_stack && !link.rom;
  how.reuse_segments = reuse_segments;
  how.system_folders = system_folders();
  return how;
}

Options parse_options(const std::vector<std::string>& words, bool as_cxx) {
  return Parser(words, as_cxx).run();
}

std::string help_text(const std::string& command) { return fmt::format(kHelp, command); }

}  // namespace seg286::driver
