// SPDX-License-Identifier: MIT
#include "tools/trace/tracers.hpp"

#include <nlohmann/json.hpp>
#include <utility>

#include "sc_models/probes/disassemble.hpp"
#include "tools/inspect/call_follower.hpp"
#include "tools/inspect/call_recorder.hpp"
#include "tools/inspect/names.hpp"

namespace seg286::inspect {
namespace {

template <class Record>
void write_record(const TraceOutput& output, const Record& record) {
  if (!output.window.contains(record.clock)) return;
  if (output.format == TraceFormat::kText) return output.file->write(as_columns(record));
  output.file->write(output.format == TraceFormat::kCsv ? as_csv(as_json(record), output.columns)
                                                        : as_json(record).dump() + "\n");
}

// Adds to each call the line of the program that it came from, by way of any library.
class CallTracer : public CallRecorder {
 public:
  explicit CallTracer(TraceOutput output)
      : CallRecorder([this](const CallRecord& call) { write(call); }), output_(std::move(output)) {}

  [[nodiscard]] Interest interest() const override {
    Interest interest = CallRecorder::interest();
    interest.events |= callers_.interest().events;
    return interest;
  }

  void on_events(Machine& machine, std::uint16_t events) override {
    callers_.on_events(machine, events);
    if ((events & event::kBoundary) != 0) CallRecorder::on_events(machine, events);
  }

  void on_call_entry(Machine& machine, const SystemCall& call) override {
    CallRecorder::on_call_entry(machine, call);
    Place& origin = origins_[call.process] = {};
    const std::vector<Frame>& frames = callers_.frames();
    for (auto frame = frames.rbegin(); frame != frames.rend() && origin.line == nullptr; ++frame) {
      origin = callers_.code().place(frame->caller);
    }
  }

 private:
  void write(CallRecord call) {
    call.origin = origins_[call.process];
    write_record(output_, call);
  }

  TraceOutput output_;
  CallFollower callers_;
  std::map<std::uint16_t, Place> origins_;  // Of each process's latest call.
};

class BusTracer : public Probe {
 public:
  explicit BusTracer(TraceOutput output) : output_(std::move(output)) {}

  [[nodiscard]] Interest interest() const override {
    Interest interest;
    interest.bus_cycles = true;
    return interest;
  }
  void on_bus_cycle(Machine& /*machine*/, const BusCycle& cycle) override { write_record(output_, cycle); }

 private:
  TraceOutput output_;
};

class SegmentTracer : public Probe {
 public:
  explicit SegmentTracer(TraceOutput output) : output_(std::move(output)) {}

  [[nodiscard]] Interest interest() const override {
    return {event::kBoundary | event::kSegmentLoad | event::kDescriptorFetch | event::kAccessRefused |
            event::kFault};
  }

  void on_events(Machine& machine, std::uint16_t events) override {
    const Core& core = machine.core();
    const Origin origin{machine.process(), cursor_.state().cpl, cursor_.place()};
    // What reset puts in the registers belongs to no instruction.
    if ((events & event::kSegmentLoad) != 0 && origin.place.function != nullptr) {
      LoadRecord load{machine.clock(), origin, core.segment(), core.state().segments[core.segment()], {}, 0};
      if ((events & event::kDescriptorLoad) != 0) load.descriptor = core.descriptor();
      load.clocks = machine.clock() - fetch_clock_;
      write_record(output_, load);
    }
    if ((events & event::kDescriptorFetch) != 0) fetch_clock_ = machine.clock();
    if ((events & event::kAccessRefused) != 0) {
      refused_ = {core.segment(), core.state().segments[core.segment()], core.offset()};
    }
    if ((events & event::kFault) != 0) {
      FaultRecord fault{machine.clock(), origin, core.vector(), {}, std::exchange(refused_, std::nullopt)};
      const bool has_code = fault.vector == 8 || (fault.vector >= 10 && fault.vector <= 13);
      if (has_code && protected_mode(core.state())) fault.error_code = core.error_code();
      write_record(output_, fault);
    }
    if ((events & event::kBoundary) != 0) cursor_.advance(machine);
  }

 private:
  TraceOutput output_;
  Cursor cursor_;
  std::uint64_t fetch_clock_ = 0;
  std::optional<FaultRecord::Access> refused_;
};

class InstructionTracer : public Probe {
 public:
  explicit InstructionTracer(TraceOutput output) : output_(std::move(output)) {}

  [[nodiscard]] Interest interest() const override { return {event::kBoundary}; }

  void on_events(Machine& machine, std::uint16_t events) override {
    if (record_) end_instruction(machine, (events & event::kRetire) != 0);
    if (output_.window.contains(machine.clock())) begin_instruction(machine);
  }

 private:
  // The bytes are read now, because the instruction may overwrite them or move its own segment.
  void begin_instruction(const Machine& machine) {
    cursor_.advance(machine);
    const CpuState& state = cursor_.state();
    Disassembly code = disassemble(machine, state.segments[kCs], state.ip);
    InstructionRecord& record = record_.emplace();
    record.clock = machine.clock();
    record.origin = {machine.process(), state.cpl, cursor_.place()};
    record.bytes = std::move(code.bytes);
    record.text = std::move(code.text);
    if (code.target)
      record.target = cursor_.code().locate(machine, state.segments[kCs], *code.target).symbol();
  }

  void end_instruction(const Machine& machine, bool retired) {
    const CpuState& before = cursor_.state();
    const CpuState after = machine.core().state();
    const auto compare = [&](const char* name, std::uint16_t old_value, std::uint16_t value) {
      if (value != old_value) record_->changed.emplace_back(name, value);
    };
    for (std::size_t i = 0; i < kRegisterNames.size(); ++i)
      compare(kRegisterNames[i], before.regs[i], after.regs[i]);
    constexpr std::array<const char*, 6> kSelectors{"es", "cs", "ss", "ds", "ldtr", "tr"};
    for (std::size_t i = 0; i < kSelectors.size(); ++i) {
      compare(kSelectors[i], before.segments[i].selector, after.segments[i].selector);
    }
    compare("flags", before.flags, after.flags);
    compare("msw", before.msw, after.msw);
    record_->retired = retired;
    record_->clocks = machine.clock() - record_->clock;
    write_record(output_, *std::exchange(record_, std::nullopt));
  }

  TraceOutput output_;
  Cursor cursor_;
  std::optional<InstructionRecord> record_;
};

}  // namespace

std::unique_ptr<Probe> make_tracer(TraceKind kind, const TraceOutput& output) {
  switch (kind) {
    case TraceKind::kSyscalls:
      return std::make_unique<CallTracer>(output);
    case TraceKind::kSegments:
      return std::make_unique<SegmentTracer>(output);
    case TraceKind::kInstructions:
      return std::make_unique<InstructionTracer>(output);
    case TraceKind::kBus:
      break;
  }
  return std::make_unique<BusTracer>(output);
}

}  // namespace seg286::inspect
