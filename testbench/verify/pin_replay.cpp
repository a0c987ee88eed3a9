// SPDX-License-Identifier: MIT
#include "testbench/verify/pin_replay.hpp"

#include <map>

#include "sc_models/cpu/bus_cycle.hpp"
#include "testbench/verify/cpu_states.hpp"
#include "testbench/verify/loadall_image.hpp"

namespace seg286::verify {
namespace {

using protection::Descriptor;
using protection::present;
using protection::Rights;

// For each stage. It is generous, since a core that claims no clocks may be slow.
constexpr size_t kPatience = 20000;

// The handler's segments, and its selectors in the GDT that it is shown.
constexpr uint32_t kHandlerBase = 0x0F8000;
constexpr uint32_t kHandlerStackBase = 0xE00000;
constexpr uint16_t kHandlerCode = 0x08;
constexpr uint16_t kHandlerData = 0x10;
constexpr uint16_t kHandlerStackTop = 0x100;

// What the core is shown before or after a test, in place of the test's memory.
class Stage {
 public:
  void put(uint32_t address, const std::vector<uint16_t>& words) {
    for (const uint16_t word : words) {
      data_[address++ % kAddressSpace] = word;
      data_[address++ % kAddressSpace] = word >> 8U;
    }
  }
  void put(uint32_t address, const Descriptor& descriptor) {
    const auto words = descriptor.words();
    put(address, std::vector<uint16_t>(words.begin(), words.end()));
  }
  void set_code(uint32_t address, std::vector<uint8_t> code) {
    code_address_ = address;
    code_ = std::move(code);
  }

  // Ends the present clock.
  void serve(Core& core) {
    if (core.tstate() == TState::kTc) {
      BusCycle cycle = BusCycle::of(core, 0);
      if (cycle.status == BusStatus::kFetch && cycle.address == code_address_) started_ = true;
      if (cycle.status == BusStatus::kMemoryRead) ++reads_;
      if (cycle.status == BusStatus::kIoWrite) reported_.push_back(cycle.value());
      for (unsigned i = 0; cycle.status == BusStatus::kMemoryWrite && i < cycle.size(); ++i)
        written_[cycle.address + i] = cycle.value() >> 8 * i;
      const uint32_t even = cycle.address & ~1U;
      core.set_read_data(byte(cycle.status, even) | byte(cycle.status, even + 1) << 8U);
    }
    core.tick();
  }

  unsigned reads() const { return reads_; }
  const std::vector<uint16_t>& reported() const { return reported_; }

 private:
  // A stack may lie anywhere, even on the tables, so what has been written counts only once the code runs.
  uint8_t byte(BusStatus status, uint32_t address) const {
    if (status == BusStatus::kFetch)
      return address - code_address_ < code_.size() ? code_[address - code_address_] : kHltOpcode;
    if (started_ && written_.count(address) != 0) return written_.at(address);
    return data_.count(address) != 0 ? data_.at(address) : 0;
  }

  std::map<uint32_t, uint8_t> data_;
  std::map<uint32_t, uint8_t> written_;
  std::vector<uint8_t> code_;
  uint32_t code_address_ = 0;
  bool started_ = false;
  unsigned reads_ = 0;
  std::vector<uint16_t> reported_;
};

// Leaves the core in the Ts of the test's first fetch.
bool load_registers(Core& core, const CpuState& state) {
  constexpr uint32_t kResetAddress = 0xFFFFF0;
  Stage stage;
  stage.set_code(kResetAddress, {0x0F, 0x05});
  stage.put(kLoadallAddress, loadall_image(state));
  core.set_ready(true);
  core.set_nmi(false);
  core.reset();
  const uint32_t start = (state.segments[kCs].base + state.ip) % kAddressSpace;
  for (size_t clocks = 0; clocks < kPatience; ++clocks, stage.serve(core)) {
    if (stage.reads() > 0 && core.tstate() == TState::kTs && core.status() == BusStatus::kFetch &&
        core.address() / 2 == start / 2)
      return true;
  }
  return false;
}

// Whether the interrupt can reach a handler in ring 0, from the state in which the test should end.
bool can_be_interrupted(const Trace& trace) {
  if (!trace.protected_mode) return true;
  const auto& caches = trace.final_system.caches;
  if (trace.ends_in_shutdown() || caches[kGdtr].limit < kHandlerData + 7) return false;
  const Rights stack{caches[kSs].access};
  if (stack.dpl() > 0) return Rights{caches[kTr].access}.present() && caches[kTr].limit >= 5;
  const unsigned sp = trace.final[reg::kSp] != 0 ? trace.final[reg::kSp] : 0x10000;
  return sp >= 6 && (stack.expand_down() ? sp - 6 > caches[kSs].limit : sp - 1 <= caches[kSs].limit);
}

// The handler, and where each word that it reports belongs.
class Readout {
 public:
  Readout(const Trace& trace, Replay& result) : result_(result) {
    Registers& registers = result.registers;
    report({}, registers[reg::kAx]);
    uint8_t number = 1;
    for (const size_t general : {reg::kCx, reg::kDx, reg::kBx, reg::kSp, reg::kBp, reg::kSi, reg::kDi}) {
      report({0x8B, static_cast<uint8_t>(0xC0U | number++)}, registers[general]);  // MOV AX,reg
    }
    report({0x8C, 0xC0}, registers[reg::kEs]);
    report({0x8C, 0xD0}, registers[reg::kSs]);
    report({0x8C, 0xD8}, registers[reg::kDs]);
    for (const size_t pushed : {reg::kIp, reg::kCs, reg::kFlags}) report({kPopAx}, registers[pushed]);
    if (!trace.protected_mode) return;

    changes_stack_ = Rights{trace.final_system.caches[kSs].access}.dpl() > 0;
    if (changes_stack_) {
      for (const size_t pushed : {reg::kSp, reg::kSs}) report({kPopAx}, registers[pushed]);
    }
    report({0x0F, 0x01, 0xE0}, result.system.msw);
    report({0x0F, 0x00, 0xC0}, result.system.ldtr);
    report({0x0F, 0x00, 0xC8}, result.system.tr);
    // MOV AX,kHandlerData; MOV DS,AX; SGDT [0]; SIDT [6]
    code_.insert(code_.end(),
                 {0xB8, kHandlerData, 0, 0x8E, 0xD8, 0x0F, 0x01, 0x06, 0, 0, 0x0F, 0x01, 0x0E, 6, 0});
    for (uint8_t offset = 0; offset < 12; offset += 2) report({0xA1, offset, 0}, tables_[offset / 2]);
  }

  const std::vector<uint8_t>& code() const { return code_; }
  size_t words() const { return places_.size(); }

  void finish(const Trace& trace, const std::vector<uint16_t>& reported) {
    for (size_t i = 0; i < places_.size(); ++i) *places_[i] = reported[i];
    if (!changes_stack_) result_.registers[reg::kSp] += 6;
    if (trace.protected_mode) --result_.registers[reg::kIp];  // Back to the INT 3.
    for (const Segment table : {kGdtr, kIdtr}) {
      const size_t first = table == kGdtr ? 0 : 3;
      const auto stored = Descriptor::from_words({tables_[first], tables_[first + 1], tables_[first + 2], 0});
      result_.system.caches[table] = {stored.base, stored.limit, 0};
    }
    result_.seen = Replay::Seen::kRegisters;
  }

 private:
  static constexpr uint8_t kPopAx = 0x58;

  void report(std::initializer_list<uint8_t> into_ax, uint16_t& place) {
    for (const uint8_t byte : into_ax) code_.push_back(byte);
    code_.insert(code_.end(), {0xE7, 0x00});  // OUT 0,AX
    places_.push_back(&place);
  }

  Replay& result_;
  std::vector<uint8_t> code_;
  std::vector<uint16_t*> places_;
  std::array<uint16_t, 6> tables_{};
  bool changes_stack_ = false;
};

// The closing INT 3 has begun, or an NMI ends the halt.
bool read_registers(Core& core, const Trace& trace, Replay& result) {
  Readout readout(trace, result);
  Stage stage;
  stage.set_code(kHandlerBase, readout.code());
  if (trace.protected_mode) {
    const auto& caches = trace.final_system.caches;
    stage.put(caches[kIdtr].base + 3 * protection::kDescriptorSize,
              Descriptor::gate(present(protection::kInterruptGate, 3), kHandlerCode));
    stage.put(caches[kGdtr].base + kHandlerCode,
              Descriptor{kHandlerBase, 0xFFFF, present(protection::kCode, 0)});
    stage.put(caches[kGdtr].base + kHandlerData,
              Descriptor{kHandlerStackBase, 0xFFFF, present(protection::kData, 0)});
    stage.put(caches[kTr].base + 2, std::vector<uint16_t>{kHandlerStackTop, kHandlerData});
  } else {
    stage.put(2 * 4, std::vector<uint16_t>{0, kHandlerBase >> 4U});
    core.set_nmi(true);
  }
  for (size_t clocks = 0; stage.reported().size() < readout.words(); ++clocks, stage.serve(core)) {
    if (clocks == kPatience) return false;
  }
  readout.finish(trace, stage.reported());
  return true;
}

}  // namespace

void replay_at_pins(Core& core, const Trace& trace, Replay& result) {
  result.clear(trace);
  if (!load_registers(core, initial_state_of(trace))) {
    result.trouble = "did not fetch at CS:IP after the LOADALL at its reset vector";
    return;
  }
  // The pins do not show a jump, but a fetch that does not follow the last one does.
  TestBus bus(trace, result);
  bool jumped = false;
  for (uint32_t next = core.address(); !bus.exhausted(kPatience); core.tick()) {
    if (core.tstate() == TState::kTs && core.status() == BusStatus::kFetch) {
      jumped = jumped || core.address() != next;
      next = core.address() + BusCycle::of(core, 0).size();
    }
    if (!bus.record(core, jumped)) break;
  }
  if (!result.ended || !can_be_interrupted(trace) || read_registers(core, trace, result)) return;
  result.ended = false;
  result.trouble = "did not run the handler that reads its registers after the test";
}

}  // namespace seg286::verify
