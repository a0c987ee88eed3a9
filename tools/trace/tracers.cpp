// SPDX-License-Identifier: MIT
#include "tools/trace/tracers.hpp"

#include "sc_models/probes/disassemble.hpp"
#include "tools/inspect/call_recorder.hpp"
#include "tools/inspect/names.hpp"

namespace seg286::inspect {
namespace {

class BusTracer : public Probe {
 public:
  explicit BusTracer(const TraceOutput& output) : output_(output) {}

  [[nodiscard]] Interest interest() const override {
    Interest interest;
    interest.bus_cycles = true;
    return interest;
  }
  void on_bus_cycle(Machine& /*machine*/, const BusCycle& cycle) override { output_.write(cycle); }

 private:
  TraceOutput output_;
};

class SegmentTracer : public Probe {
 public:
  explicit SegmentTracer(const TraceOutput& output) : output_(output) {}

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
      output_.write(load);
    }
    if ((events & event::kDescriptorFetch) != 0) fetch_clock_ = machine.clock();
    if ((events & event::kAccessRefused) != 0) {
      refused_ = {core.segment(), core.state().segments[core.segment()], core.offset()};
    }
    if ((events & event::kFault) != 0) {
      FaultRecord fault{machine.clock(), origin, core.vector(), {}, std::exchange(refused_, std::nullopt)};
      const bool has_code = fault.vector == 8 || (fault.vector >= 10 && fault.vector <= 13);
      if (has_code && protected_mode(core.state())) fault.error_code = core.error_code();
      output_.write(fault);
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
  explicit InstructionTracer(const TraceOutput& output) : output_(output) {}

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
    output_.write(*std::exchange(record_, std::nullopt));
  }

  TraceOutput output_;
  Cursor cursor_;
  std::optional<InstructionRecord> record_;
};

}  // namespace

std::unique_ptr<Probe> make_tracer(TraceKind kind, const TraceOutput& output) {
  switch (kind) {
    case TraceKind::kSyscalls:
      return std::make_unique<CallRecorder>([output](const CallRecord& call) { output.write(call); });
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
