// SPDX-License-Identifier: MIT
// What the report remembers of a run, in bounded memory: where the programs' segments lay, and the memory
// calls.
#pragma once

#include <map>
#include <vector>

#include "sc_models/probes/probe.hpp"
#include "tools/inspect/call_record.hpp"

namespace seg286::inspect {

// A segment for as long as its descriptor stayed the same.
struct SegmentSpan {
  std::uint16_t process = 0;  // 0 if it never ran.
  std::uint16_t selector = 0;
  Descriptor descriptor;
  std::size_t first_step = 0;
  std::size_t last_step = 0;
};

// Reads every LDT each time that ring 3 is entered. A step is a time at which one of them had changed.
class SegmentHistory : public Probe {
 public:
  static constexpr std::size_t kMostSpans = 5000;

  [[nodiscard]] Interest interest() const override { return {event::kBoundary}; }
  void on_events(Machine& machine, std::uint16_t events) override;

  [[nodiscard]] const std::vector<std::uint64_t>& step_clocks() const { return step_clocks_; }
  [[nodiscard]] const std::vector<SegmentSpan>& spans() const { return spans_; }
  [[nodiscard]] bool full() const { return spans_.size() >= kMostSpans; }

 private:
  using Key = std::pair<std::uint16_t, std::uint16_t>;  // The selectors of the LDT and of the segment.

  void add_step(std::uint64_t clock, const std::map<Key, Descriptor>& segments);

  bool in_ring3_ = false;
  std::vector<std::uint64_t> step_clocks_;
  std::vector<SegmentSpan> spans_;
  std::map<Key, std::size_t> live_;  // In spans_.
};

// The first memory calls in full, and the totals of all calls.
struct CallHistory {
  static constexpr std::size_t kMostListed = 2000;
  static constexpr std::size_t kMostChanges = 8;  // Of one call.

  struct Listed {
    CallRecord call;
    std::size_t changes = 0;  // Before they were cut down to kMostChanges.
  };
  struct Total {
    std::uint64_t calls = 0;
    std::uint64_t clocks = 0;
    std::uint64_t dearest = 0;
  };

  void add(const CallRecord& call);

  std::vector<Listed> listed;
  std::uint64_t unlisted = 0;
  std::map<std::string, Total> totals;  // By name.
};

}  // namespace seg286::inspect
