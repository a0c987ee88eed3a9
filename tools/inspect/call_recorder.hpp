// SPDX-License-Identifier: MIT
// The probe that turns system calls into CallRecords. It hands each over when the call ends and keeps none.
// A call's span is that of CounterSplit, so the records add up to the counters.
#pragma once

#include <functional>
#include <map>
#include <unordered_map>

#include "tools/inspect/call_decoder.hpp"

namespace seg286::inspect {

class CallRecorder : public Probe {
 public:
  explicit CallRecorder(std::function<void(const CallRecord&)> deliver) : deliver_(std::move(deliver)) {}

  [[nodiscard]] Interest interest() const override;
  void on_events(Machine& machine, std::uint16_t events) override;
  void on_call_entry(Machine& machine, const SystemCall& call) override;
  void on_call_return(Machine& machine, const SystemCall& call) override;
  void on_finish(Machine& machine, const RunResult& result) override;

 private:
  struct OpenCall {
    CallRecord record;
    CallDecoder decoder;
    std::vector<Descriptor> table;  // The LDT at entry.
    std::unordered_map<const Function*, std::uint64_t> clocks;
    Counters resumed;  // When its process last got the processor.
  };

  void suspend(const Counters& now);
  void close(std::uint16_t process);

  std::function<void(const CallRecord&)> deliver_;
  std::map<std::uint16_t, OpenCall> open_;  // By process.
  OpenCall* running_ = nullptr;
  std::uint16_t process_ = 0;
  Cursor cursor_;
};

}  // namespace seg286::inspect
