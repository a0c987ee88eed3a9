// SPDX-License-Identifier: MIT
#include "toolchain/microasm/source.hpp"

#include <fmt/core.h>

#include <cctype>
#include <map>
#include <sstream>

#include "toolchain/microasm/text.hpp"

namespace seg286::microasm {
namespace {

constexpr int kMaxMacroDepth = 8;
constexpr long kMaxIdle = 128;

using Substitutions = std::map<std::string, std::string>;

struct Macro {
  std::vector<std::string> parameters;
  std::vector<std::string> body;
};

// Replaces whole words.
std::string substitute(const std::string& text, const Substitutions& words) {
  const auto in_word = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '$' || c == '.';
  };
  std::string result;
  for (std::size_t at = 0; at < text.size();) {
    std::size_t end = at + 1;
    while (in_word(text[at]) && end < text.size() && in_word(text[end])) {
      ++end;
    }
    const std::string word = text.substr(at, end - at);
    const auto found = words.find(word);
    result += found == words.end() ? word : found->second;
    at = end;
  }
  return result;
}

class Expander {
 public:
  void read(const SourceFile& file) {
    std::istringstream stream(file.text);
    Macro* open = nullptr;
    Line line{file.name, 0, "", ""};
    for (std::string raw; std::getline(stream, raw);) {
      ++line.number;
      line.text = trim(raw.substr(0, raw.find('#')));
      const std::vector<std::string> words = split(line.text, ' ');
      if (words.empty()) {
        continue;
      }
      if (open != nullptr) {
        if (words[0] == "endmacro") {
          open = nullptr;
        } else {
          open->body.push_back(line.text);
        }
      } else if (words[0] == "macro" && words.size() >= 2) {
        const auto [macro, fresh] = macros_.emplace(words[1], Macro{{words.begin() + 2, words.end()}, {}});
        check(fresh, line, "the macro is defined twice");
        open = &macro->second;
      } else if (words[0] == "alias") {
        check(words.size() == 4 && words[2] == "=", line, "expected: alias NAME = VALUE");
        check(aliases_.emplace(words[1], words[3]).second, line, "the alias is defined twice");
      } else {
        unexpanded_.push_back(line);
      }
    }
    check(open == nullptr, line, "a macro has no endmacro");
  }

  std::vector<Line> finish() {
    for (const Line& line : unexpanded_) {
      emit(line, 0);
    }
    return lines_;
  }

 private:
  static void check(bool holds, const Line& line, const std::string& message) {
    if (!holds) {
      throw Error(line.locate(message));
    }
  }

  void emit(Line line, int depth) {  // NOLINT(misc-no-recursion): macros nest, to a fixed depth.
    const std::vector<std::string> words = split(line.text, ' ');
    if (const auto macro = macros_.find(words[0]); macro != macros_.end()) {
      const auto& [parameters, body] = macro->second;
      check(depth < kMaxMacroDepth, line, "macros nest too deeply");
      check(words.size() == parameters.size() + 1, line,
            fmt::format("{} takes {} arguments", words[0], parameters.size()));
      Substitutions arguments;
      for (std::size_t i = 0; i < parameters.size(); ++i) {
        arguments["$" + parameters[i]] = words[i + 1];
      }
      for (const std::string& text : body) {
        line.text = substitute(text, arguments);
        emit(line, depth + 1);
      }
      return;
    }
    long copies = 1;
    if (words[0] == "idle" && words.size() == 2) {
      copies = parse_number(words[1]).value_or(-1);
      check(copies >= 0 && copies <= kMaxIdle, line, fmt::format("idle takes a count up to {}", kMaxIdle));
      line.text = "idle";
    }
    line.written = line.text;
    if (words[0] != "opcode") {  // There, CF and DF are numbers.
      line.text = substitute(line.text, aliases_);
    }
    lines_.insert(lines_.end(), copies, line);
  }

  std::map<std::string, Macro> macros_;
  Substitutions aliases_;
  std::vector<Line> unexpanded_;
  std::vector<Line> lines_;
};

}  // namespace

std::string Line::locate(const std::string& message) const {
  return fmt::format("{}:{}: {}", file, number, message);
}

std::vector<Line> expand(const std::vector<SourceFile>& files) {
  Expander expander;
  for (const SourceFile& file : files) {
    expander.read(file);
  }
  return expander.finish();
}

}  // namespace seg286::microasm
