// SPDX-License-Identifier: MIT
#include "tools/waves/trigger.hpp"

#include <cctype>
#include <utility>

#include "support/cli/options.hpp"
#include "support/cli/printed_number.hpp"
#include "syscalls/table.hpp"

namespace seg286 {
namespace {

bool is_call_name(const std::string& name) {
  for (std::uint16_t number = 0; number < sys::kListForm; ++number) {
    if (system_call_name(number) == name) return true;
    for (const std::uint16_t family : {sys::kCxenix, sys::kUtssys}) {
      if (system_call_name(number << 8U | family) == name) return true;
    }
  }
  return false;
}

std::uint16_t loaded_selector(const Machine& machine) {
  return machine.core().state().segments[machine.core().segment()].selector;
}

}  // namespace

WaveTrigger::WaveTrigger(const std::string& text, Found found) : found_(std::move(found)) {
  const std::size_t colon = text.find(':');
  const std::string kind = text.substr(0, colon);
  if (kind == "call" && colon != std::string::npos) {
    parse_call(text.substr(colon + 1));
  } else if (kind == "load") {
    kind_ = Kind::kLoad;
    if (colon == std::string::npos) return;
    const cli::PrintedNumber number =
        cli::parse_printed_number("--waves-at", text.substr(colon + 1), 4, 0xFFFF);
    selector_ = number.value;
    printed_selector_ = number.as_printed;
  } else if (text != "fault") {
    throw cli::UsageError("'" + text +
                          "' is not call:N, call:NAME, call:NAME:N, load, load:SELECTOR or fault");
  }
}

void WaveTrigger::parse_call(const std::string& text) {
  kind_ = Kind::kCall;
  if (std::isdigit(static_cast<unsigned char>(text[0])) != 0) {
    calls_left_ = cli::parse_number(text, 1);
    return;
  }
  const std::size_t colon = text.find(':');
  call_name_ = text.substr(0, colon);
  if (!is_call_name(call_name_)) throw cli::UsageError("no system call is named '" + call_name_ + "'");
  if (colon != std::string::npos) calls_left_ = cli::parse_number(text.substr(colon + 1), 1);
}

Probe::Interest WaveTrigger::interest() const {
  Interest interest;
  interest.system_calls = kind_ == Kind::kCall;
  if (kind_ == Kind::kLoad) interest.events = event::kDescriptorFetch | event::kDescriptorLoad;
  if (kind_ == Kind::kFault) interest.events = event::kFault;
  return interest;
}

void WaveTrigger::on_events(Machine& machine, std::uint16_t events) {
  if (fired_) return;
  if (kind_ == Kind::kFault || ((events & event::kDescriptorLoad) != 0 && is_wanted_load(machine))) {
    fired_ = true;
    found_(kind_ == Kind::kFault ? machine.clock() : fetch_clock_, machine.clock(), false);
  } else if ((events & event::kDescriptorLoad) != 0 && !stood_in_ &&
             loaded_selector(machine) == printed_selector_) {
    stood_in_ = true;
    found_(fetch_clock_, machine.clock(), true);
  }
  if ((events & event::kDescriptorFetch) != 0) fetch_clock_ = machine.clock();
}

// With no selector: a data segment that the program loads itself, rather than the kernel for it.
bool WaveTrigger::is_wanted_load(const Machine& machine) const {
  const Core& core = machine.core();
  if (selector_) return loaded_selector(machine) == *selector_;
  const bool by_guest = machine.settings().kernel.program.empty() || core.cpl() == 3;
  return by_guest && (core.segment() == kDs || core.segment() == kEs);
}

void WaveTrigger::on_call_entry(Machine& /*machine*/, const SystemCall& call) {
  if (fired_ || (!call_name_.empty() && system_call_name(call.number) != call_name_)) return;
  if (--calls_left_ != 0) return;
  fired_ = true;
  ordinal_ = call.ordinal;
  found_(call.entry_clock, std::nullopt, false);
}

void WaveTrigger::on_call_return(Machine& machine, const SystemCall& call) {
  if (call.ordinal == ordinal_) found_(call.entry_clock, machine.clock(), false);
}

}  // namespace seg286
