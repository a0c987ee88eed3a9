// SPDX-License-Identifier: MIT
#include "tools/inspect/first_segment.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sc_models/probes/disassemble.hpp"
#include "tools/inspect/call_decoder.hpp"

namespace seg286::inspect {
namespace {

// More than any instruction that loads a descriptor takes on a usable board.
constexpr std::size_t kMostSamples = 4096;
// The cache changes as the instruction ends, and a picture needs room to show it.
constexpr unsigned kClocksAfter = 1;

// A program's load of a data register says most about segments, a system register's least.
int rank_of(Segment segment, std::uint8_t ring) {
  if (segment != kEs && segment != kDs) return 0;
  return ring == 3 ? 2 : 1;
}

}  // namespace

const char* CapturedLoad::purpose(const BusCycle& cycle) const {
  if (cycle.status == BusStatus::kFetch) return "code, into the prefetch queue";
  const std::uint32_t offset = cycle.address - descriptor;
  // A request has its Ts two clocks later at the earliest.
  if (cycle.clock < first_clock + 2) return "left over from the instruction before";
  if (!cycle.system) return "operand";
  if (offset >= kDescriptorSize) return "another table entry";
  if (cycle.is_write()) return "access byte's word, marked as accessed";
  constexpr std::array<const char*, 4> kWords{"limit", "base 15-0", "access byte, base 23-16", "unused word"};
  return kWords[offset / 2];
}

std::string CapturedLoad::account() const {
  const auto waiting = static_cast<std::uint64_t>(
      std::count_if(samples.begin(), samples.end(), [&](const ClockSample& sample) {
        return sample.clock < fetch_clock && sample.activity == Activity::kWaitInstruction;
      }));
  const std::uint64_t elapsed = end_clock - first_clock;
  return fmt::format(
      "The instruction had {} elapsed clocks: {} of waiting to be fetched and decoded, and {} execution "
      "clocks. "
      "Those are {} before the descriptor is asked for, {} load clocks until the register has it, and {} "
      "after.",
      elapsed, waiting, elapsed - waiting, fetch_clock - first_clock - waiting, load_clock - fetch_clock,
      end_clock - load_clock);
}

Probe::Interest FirstSegment::interest() const {
  return {event::kBoundary | event::kDescriptorFetch | event::kDescriptorLoad, true, true, true};
}

void FirstSegment::on_call_entry(Machine& /*machine*/, const SystemCall& call) {
  if (call_) return;
  in_memory_call_ = is_memory_call(call.number);
  process_ = call.process;
  written_.clear();
}

void FirstSegment::on_bus_cycle(Machine& machine, const BusCycle& cycle) {
  if (complete_) return;
  if (cycles_.size() < kMostSamples) cycles_.push_back(cycle);
  if (!in_memory_call_ || cycle.status != BusStatus::kMemoryWrite || cycle.system) return;
  const SegmentState& table = cursor_.state().segments[kLdtr];
  const std::uint32_t offset = cycle.address - table.base;
  if (offset > table.limit || machine.process() != process_) return;
  WrittenDescriptor& written = written_[offset / kDescriptorSize];
  written.writes[offset % kDescriptorSize / 2] = cycle;
  written.load.reset();
}

void FirstSegment::on_events(Machine& machine, std::uint16_t events) {
  if (complete_) return;
  if ((events & event::kDescriptorLoad) != 0 && !capture_) begin_capture(machine);
  if ((events & event::kDescriptorFetch) != 0) fetch_clock_ = machine.clock();
  if ((events & event::kBoundary) == 0) return;
  if (capture_ && capture_->end_clock == 0) capture_->end_clock = machine.clock();
  cursor_.advance(machine);
  if (capture_) return;
  samples_.clear();
  while (!cycles_.empty() && cycles_.front().clock + 1 + cycles_.front().wait_states < machine.clock()) {
    cycles_.pop_front();
  }
}

void FirstSegment::on_clock(Machine& machine) {
  if (complete_) return;
  const Core& core = machine.core();
  const bool in_cycle = core.tstate() == TState::kTs || core.tstate() == TState::kTc;
  if (samples_.size() < kMostSamples)
    samples_.push_back({machine.clock(), core.tstate(), core.activity(), core.lock()});
  if (!capture_ || capture_->end_clock == 0) return;
  const bool cycle_ends =
      !cycles_.empty() && cycles_.back().clock + 1 + cycles_.back().wait_states == machine.clock();
  const bool write_to_come = in_cycle && core.bus_system() && (core.lock() || !cycle_ends);
  const bool result_shown = machine.clock() >= capture_->end_clock + kClocksAfter;
  if ((result_shown && !write_to_come) || samples_.size() == kMostSamples) end_capture();
}

void FirstSegment::begin_capture(const Machine& machine) {
  const Core& core = machine.core();
  const CpuState& before = cursor_.state();
  const SegmentState after = core.state().segments[core.segment()];
  const unsigned slot = after.selector / kDescriptorSize;
  const auto written = written_.find(slot);
  const bool followed = (after.selector & protection::kLocal) != 0 && machine.process() == process_ &&
                        written != written_.end() && !written->second.load;
  const int rank = rank_of(core.segment(), before.cpl);
  if (!followed && rank <= other_rank_) return;
  capture_slot_ = followed ? std::optional(slot) : std::nullopt;
  if (!followed) other_rank_ = rank;

  CapturedLoad& load = capture_.emplace();
  load.place = cursor_.place();
  load.instruction = disassemble(machine, before.segments[kCs], before.ip).text;
  load.ring = before.cpl;
  load.segment = core.segment();
  load.before = before.segments[load.segment];
  load.after = after;
  load.descriptor = core.descriptor();
  load.first_clock = cursor_.clock();
  load.fetch_clock = std::max(fetch_clock_, load.first_clock);
  load.load_clock = machine.clock();
}

void FirstSegment::end_capture() {
  // What came before the instruction is still here if the capture before it had just ended.
  std::copy_if(samples_.begin(), samples_.end(), std::back_inserter(capture_->samples),
               [&](const ClockSample& sample) { return sample.clock >= capture_->first_clock; });
  std::copy_if(
      cycles_.begin(), cycles_.end(), std::back_inserter(capture_->cycles),
      [&](const BusCycle& cycle) { return cycle.clock + 1 + cycle.wait_states >= capture_->first_clock; });
  if (!capture_slot_) {
    other_load_ = capture_;
  } else if (const auto written = written_.find(*capture_slot_); written != written_.end()) {
    written->second.load = capture_;
    complete_ = call_.has_value();
  }
  capture_.reset();
}

void FirstSegment::on_record(const CallRecord& record) {
  if (!in_memory_call_ || record.process != process_) return;
  in_memory_call_ = false;
  // Other segments may have moved to make room, so the one that changed size is meant.
  const auto meant =
      std::find_if(record.changes.begin(), record.changes.end(), [](const DescriptorChange& change) {
        return change.after.rights().present() &&
               (!change.before.rights().present() || change.before.limit != change.after.limit);
      });
  if (meant == record.changes.end()) {
    written_.clear();
    return;
  }
  call_ = record;
  change_ = *meant;
  const unsigned slot = change_.selector / kDescriptorSize;
  written_ = {{slot, written_[slot]}};
  complete_ = written().load.has_value();
}

const CapturedLoad* FirstSegment::best_load() const {
  const std::optional<CapturedLoad>& load = complete_ ? written().load : other_load_;
  return load ? &*load : nullptr;
}

}  // namespace seg286::inspect
