// SPDX-License-Identifier: MIT
#include "tools/studies/snippet_observers.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "sc_models/board/signals.hpp"
#include "tools/studies/snippets.hpp"

namespace seg286 {

std::unique_ptr<RunExtension> make_trace_extension();
std::unique_ptr<RunExtension> make_waves_extension();

namespace study {

SnippetObservers::SnippetObservers() {
  extensions_.push_back(make_trace_extension());
  extensions_.push_back(make_waves_extension());
}

void SnippetObservers::declare(cli::Options& options) {
  cli::Options lent;
  for (const auto& extension : extensions_) extension->declare(lent);
  for (const cli::Option& option : lent.all()) {
    const auto accept = [this, option](const std::string& value) {
      const auto& choices = option.choices;
      if (!choices.empty() && std::count(choices.begin(), choices.end(), value) == 0) {
        throw cli::UsageError(fmt::format("'{}' is not one of {}", value, fmt::join(choices, ", ")));
      }
      wanted_ = true;
      option.accept(value);
    };
    options.custom(option.name, option.value_name, accept, option.help);
  }
}

void SnippetObservers::name_files(cli::FileUses& files) const {
  for (const auto& extension : extensions_) extension->name_files(files);
}

void SnippetObservers::show(const Request& request) {
  std::vector<RunExtension*> observers;
  observers.reserve(extensions_.size());
  for (const auto& extension : extensions_) observers.push_back(extension.get());
  catch_signals();
  try {
    watch_snippet(read_snippet(request.files.front(), request.mode != "real", request), request, observers);
  } catch (const SnippetError& /*error*/) {  // NOLINT(bugprone-empty-catch): the measurement has said so.
  }
  for (const auto& extension : extensions_) extension->conclude();
}

}  // namespace study
}  // namespace seg286
