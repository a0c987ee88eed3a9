// SPDX-License-Identifier: MIT
#include "tools/inspect/call_recorder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "syscalls/table.hpp"

namespace seg286::inspect {
namespace {

constexpr std::uint16_t kRing3 = 3;

std::vector<DescriptorChange> changes_since(const Machine& machine, std::vector<Descriptor> before) {
  const CpuState state = machine.core().state();
  std::vector<Descriptor> after = read_table(machine, state, kLdtr);
  const std::size_t slots = std::max(before.size(), after.size());
  before.resize(slots);
  after.resize(slots);
  std::vector<DescriptorChange> changes;
  for (std::size_t slot = 0; slot < slots; ++slot) {
    if (same_meaning(before[slot], after[slot])) continue;
    const auto offset = static_cast<std::uint16_t>(slot * kDescriptorSize);
    changes.push_back({static_cast<std::uint16_t>(offset | protection::kLocal | kRing3),
                       state.segments[kLdtr].base + offset, before[slot], after[slot]});
  }
  return changes;
}

}  // namespace

std::string CallRecord::text() const {
  return fmt::format("{}({}) = {}", name, fmt::join(arguments, ", "), result);
}

std::string CallRecord::where() const {
  constexpr std::size_t kNamed = 3;
  std::vector<std::string> shares;
  for (const FunctionClocks& function : functions) {
    const std::uint64_t percent =
        (function.clocks * 100 + cost.clocks() / 2) / std::max<std::uint64_t>(cost.clocks(), 1);
    if (percent == 0 || shares.size() == kNamed) break;
    shares.push_back(fmt::format("{}% {}", percent, function.name));
  }
  return fmt::format("{}", fmt::join(shares, ", "));
}

Probe::Interest CallRecorder::interest() const {
  Interest interest;
  interest.events = event::kBoundary;
  interest.system_calls = true;
  return interest;
}

void CallRecorder::on_events(Machine& machine, std::uint16_t /*events*/) {
  if (running_ != nullptr) running_->clocks[cursor_.place().function] += machine.clock() - cursor_.clock();
  if (machine.process() != process_) {
    const Counters now = machine.core().counters();
    const bool exited =
        running_ != nullptr && sys::CallNumber{running_->record.number} == sys::CallNumber::kExit;
    suspend(now);
    if (exited) close(process_);
    process_ = machine.process();
    if (const auto call = open_.find(process_); call != open_.end()) {
      running_ = &call->second;
      running_->resumed = now;
    }
  }
  if (running_ != nullptr) cursor_.advance(machine);
}

void CallRecorder::on_call_entry(Machine& machine, const SystemCall& call) {
  static const Function entry{"(entry)", "", false, 0};
  // An earlier process with this id was killed in a call.
  running_ = nullptr;
  close(call.process);

  OpenCall& open = open_[call.process];
  open.record.ordinal = call.ordinal;
  open.record.clock = call.entry_clock;
  open.record.process = call.process;
  open.record.number = call.number;
  open.decoder.enter(machine, call, cursor_.code().environment(machine), open.record);
  open.table = read_table(machine, call.entry_state, kLdtr);
  open.clocks[&entry] = machine.clock() - call.entry_clock;
  open.resumed = call.entry_counters;
  running_ = &open;
  cursor_.advance(machine);
}

void CallRecorder::on_call_return(Machine& machine, const SystemCall& call) {
  if (running_ == nullptr) return;
  running_->decoder.leave(machine, running_->record);
  running_->record.changes = changes_since(machine, std::move(running_->table));
  suspend(machine.core().counters());
  close(call.process);
}

void CallRecorder::on_finish(Machine& /*machine*/, const RunResult& result) {
  if (running_ != nullptr)
    running_->clocks[cursor_.place().function] += result.counters.clocks() - cursor_.clock();
  suspend(result.counters);
  while (!open_.empty()) close(open_.begin()->first);
}

void CallRecorder::suspend(const Counters& now) {
  if (running_ != nullptr) running_->record.cost += now - running_->resumed;
  running_ = nullptr;
}

void CallRecorder::close(std::uint16_t process) {
  auto call = open_.extract(process);
  if (!call) return;
  CallRecord& record = call.mapped().record;
  for (const auto& [function, clocks] : call.mapped().clocks)
    record.functions.push_back({function->name, clocks});
  std::sort(record.functions.begin(), record.functions.end(), [](const auto& a, const auto& b) {
    return std::tie(b.clocks, a.name) < std::tie(a.clocks, b.name);
  });
  deliver_(record);
}

}  // namespace seg286::inspect
