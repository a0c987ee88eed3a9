// SPDX-License-Identifier: MIT
// Follows one segment through a run: the first memory call that makes or resizes one, the bus cycles that
// write its descriptor, and every clock of the instruction that first loads that descriptor.
#pragma once

#include <array>
#include <deque>
#include <map>
#include <optional>

#include "sc_models/probes/probe.hpp"
#include "tools/inspect/call_record.hpp"

namespace seg286::inspect {

struct ClockSample {
  std::uint64_t clock = 0;
  TState tstate = TState::kTi;
  Activity activity = Activity::kWork;
  bool lock = false;
};

struct CapturedLoad {
  Place place;
  std::string instruction;
  std::uint8_t ring = 0;
  Segment segment = kEs;
  SegmentState before, after;
  std::uint32_t descriptor = 0;  // Its physical address.
  std::uint64_t first_clock = 0;
  std::uint64_t fetch_clock = 0;  // In which the reads of the descriptor begin.
  std::uint64_t load_clock = 0;   // The first in which the cache has the new values.
  std::uint64_t end_clock = 0;    // The first of the next instruction.
  // From first_clock to just past end_clock, or to the end of the accessed bit's write if that comes later.
  std::vector<ClockSample> samples;
  std::vector<BusCycle> cycles;  // Those that end within the samples.

  // What a cycle is for: "limit", "base 15-0"...
  [[nodiscard]] const char* purpose(const BusCycle& cycle) const;
  // How its elapsed, execution and load clocks add up, in words.
  [[nodiscard]] std::string account() const;
};

// What the bus cycles of a load rest on, as a sentence for reports.
inline constexpr auto kLoadEvidence =
    "The order and the clocks of these cycles follow a reading of the 80C286's microcode; no trace of a real "
    "286 in protected mode is public.";

struct WrittenDescriptor {
  std::array<std::optional<BusCycle>, 4> writes;  // The last write of each word.
  std::optional<CapturedLoad> load;
};

class FirstSegment : public Probe {
 public:
  [[nodiscard]] Interest interest() const override;
  void on_start(Machine& machine) override { cursor_.advance(machine); }
  void on_call_entry(Machine& machine, const SystemCall& call) override;
  void on_bus_cycle(Machine& machine, const BusCycle& cycle) override;
  void on_events(Machine& machine, std::uint16_t events) override;
  void on_clock(Machine& machine) override;
  // Every record of a CallRecorder on the same board goes here.
  void on_record(const CallRecord& record);

  // change() and written() belong to the call, and need one.
  [[nodiscard]] const std::optional<CallRecord>& call() const { return call_; }
  [[nodiscard]] const DescriptorChange& change() const { return change_; }
  [[nodiscard]] const WrittenDescriptor& written() const {
    return written_.at(change_.selector / kDescriptorSize);
  }
  // The load of that descriptor or, failing that, the run's most typical one. Null if it had none.
  [[nodiscard]] const CapturedLoad* best_load() const;

 private:
  void begin_capture(const Machine& machine);
  void end_capture();

  Cursor cursor_;
  std::deque<ClockSample> samples_;  // Of the present instruction, or of the capture.
  std::deque<BusCycle> cycles_;
  std::optional<CapturedLoad> capture_;
  std::optional<unsigned> capture_slot_;  // In written_; none if the capture is for other_load_.

  std::uint64_t fetch_clock_ = 0;

  bool in_memory_call_ = false;
  std::uint16_t process_ = 0;
  std::map<unsigned, WrittenDescriptor> written_;  // By LDT slot.
  std::optional<CallRecord> call_;
  DescriptorChange change_;
  bool complete_ = false;

  std::optional<CapturedLoad> other_load_;
  int other_rank_ = -1;
};

}  // namespace seg286::inspect
