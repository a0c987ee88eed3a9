// SPDX-License-Identifier: MIT
#include "tools/studies/stage.hpp"

#include <fmt/core.h>

#include "sc_models/cpu/descriptor.hpp"

namespace seg286::study {
namespace {

// The first eight slots are the same in both tables.
enum Slot : std::uint8_t {
  kCode0 = 1,
  kData0,
  kCode3,
  kData3,
  kGate,
  kInnerGate,
  kInnerGate2,
  kTaskGate,
  kLdt,
  kOwnTask,
  kOtherTask,
  kCallingTask,
  kSlots
};

constexpr unsigned kSameVector = 0xF0, kInnerVector = 0xF1, kTaskVector = 0xF2;
constexpr std::uint32_t kHaltAt = 0x500, kLoadallAt = 0x800, kGdtAt = 0x1000, kLdtAt = 0x1100,
                        kOwnTssAt = 0x1200, kOtherTssAt = 0x1300, kIdtAt = 0x2000;
constexpr std::uint16_t kOperand = 0xE000, kInnerStack = 0xF000, kStack = 0xFF00;
constexpr std::uint16_t kTableLimit = kSlots * 8 - 1, kTssLimit = 43;
constexpr std::uint16_t kIopl3 = 0x3002;

std::uint16_t global(Slot slot) { return slot * 8; }

std::uint16_t selector(const Conditions& conditions, Slot slot, unsigned ring) {
  if (!conditions.protected_mode) return Stage::kBase >> 4U;
  return global(slot) | (conditions.local ? 4 : 0) | ring;
}

SegmentState segment(const Conditions& conditions, bool code, unsigned ring) {
  const Slot code_slot = ring == 0 ? kCode0 : kCode3, data_slot = ring == 0 ? kData0 : kData3;
  const bool executable = code && conditions.protected_mode;
  return {selector(conditions, code ? code_slot : data_slot, ring), Stage::kBase, 0xFFFF,
          static_cast<std::uint8_t>((executable ? 0x9B : 0x93) | ring << 5U)};
}

unsigned table_skew(const Conditions& conditions) {
  return conditions.alignment == Alignment::kOddTable ? 1 : 0;
}

CpuState first_state(const Conditions& conditions, std::uint16_t entry) {
  const unsigned skew = conditions.alignment == Alignment::kOddOperand ? 1 : 0;
  CpuState state;
  state.ip = entry;
  state.regs[kBx] = kOperand + skew;
  state.regs[kSp] = kStack + skew;
  state.segments[kCs] = segment(conditions, true, conditions.ring);
  state.segments[kDs] = state.segments[kEs] = state.segments[kSs] =
      segment(conditions, false, conditions.ring);
  state.segments[kIdtr].limit = 0x3FF;
  if (!conditions.protected_mode) return state;
  state.msw |= 1U;
  state.flags = kIopl3;
  state.cpl = conditions.ring;
  state.segments[kGdtr] = {0, kGdtAt + table_skew(conditions), kTableLimit};
  state.segments[kIdtr] = {0, kIdtAt + table_skew(conditions), 0x7FF};
  state.segments[kLdtr] = {global(kLdt), kLdtAt + table_skew(conditions), kTableLimit, 0x82};
  state.segments[kTr] = {global(kOwnTask), kOwnTssAt, kTssLimit, 0x83};
  return state;
}

}  // namespace

std::string Stage::symbols(const Conditions& conditions) {
  const unsigned ring = conditions.ring;
  const std::initializer_list<std::pair<const char*, unsigned>> values{
      {"PROTECTED", conditions.protected_mode ? 1 : 0},
      {"CODE", segment(conditions, true, ring).selector},
      {"DATA", segment(conditions, false, ring).selector},
      {"OUTER_CODE", segment(conditions, true, 3).selector},
      {"OUTER_DATA", segment(conditions, false, 3).selector},
      {"GATE", selector(conditions, kGate, ring)},
      {"INNER_GATE", selector(conditions, kInnerGate, ring)},
      {"INNER_GATE_2", selector(conditions, kInnerGate2, ring)},
      {"TASK_GATE", selector(conditions, kTaskGate, ring)},
      {"TASK", global(kOtherTask)},
      {"LDT", global(kLdt)},
      {"VECTOR", kSameVector},
      {"INNER_VECTOR", kInnerVector},
      {"TASK_VECTOR", kTaskVector}};
  std::string text;
  for (const auto& [name, value] : values) text += fmt::format("{} equ {}\n", name, value);
  return text;
}

Stage::Stage(Bench& bench, const Conditions& conditions, std::uint16_t entry, std::uint16_t done)
    : bench_(bench), conditions_(conditions) {
  const CpuState start = first_state(conditions, entry);
  if (conditions.protected_mode) {
    build_tables(start, done);
  } else {
    bench_.load(kHaltAt, {0xF4});
    for (unsigned vector = 0; vector < 256; ++vector) put_words(4 * vector, {kHaltAt, 0});
    put_words(4 * kSameVector, {done, start.segments[kCs].selector});
  }
  build_loadall_table(start, done);
  bench_.reset(start);
}

void Stage::put_words(std::uint32_t address, std::initializer_list<unsigned> words) {
  for (const unsigned word : words) {
    bench_.write_word(address, word);
    address += 2;
  }
}

void Stage::put_descriptor(std::uint32_t address, const SegmentState& segment) {
  const auto words = protection::Descriptor{segment.base, segment.limit, segment.access}.words();
  put_words(address, {words[0], words[1], words[2], words[3]});
}

void Stage::build_tables(const CpuState& start, std::uint16_t done) {
  constexpr unsigned kCallGate = 0xE400, kTaskGateType = 0xE500, kInterruptGate = 0xE600;
  const unsigned code = start.segments[kCs].selector, data = start.segments[kDs].selector;
  const unsigned inner_code = segment(conditions_, true, 0).selector;
  const unsigned inner_data = segment(conditions_, false, 0).selector;
  const std::uint32_t gdt = start.segments[kGdtr].base, idt = start.segments[kIdtr].base;

  for (const std::uint32_t table : {gdt, start.segments[kLdtr].base}) {
    for (const Slot slot : {kCode0, kData0, kCode3, kData3}) {
      put_descriptor(table + global(slot),
                     segment(conditions_, slot == kCode0 || slot == kCode3, slot < kCode3 ? 0 : 3));
    }
    put_words(table + global(kGate), {done, code, kCallGate});
    put_words(table + global(kInnerGate), {done, inner_code, kCallGate});
    put_words(table + global(kInnerGate2), {done, inner_code, kCallGate | 2U});
    put_words(table + global(kTaskGate), {0, global(kOtherTask), kTaskGateType});
  }
  put_descriptor(gdt + global(kLdt), start.segments[kLdtr]);
  put_descriptor(gdt + global(kOwnTask), start.segments[kTr]);
  put_descriptor(gdt + global(kOtherTask), {0, kOtherTssAt, kTssLimit, 0xE1});
  put_descriptor(gdt + global(kCallingTask), {0, kOtherTssAt, kTssLimit, 0xE3});
  put_words(idt + 8 * kSameVector, {done, code, kInterruptGate});
  put_words(idt + 8 * kInnerVector, {done, inner_code, kInterruptGate});
  put_words(idt + 8 * kTaskVector, {0, global(kOtherTask), kTaskGateType});

  put_words(kOwnTssAt, {global(kCallingTask), kInnerStack, inner_data});
  put_words(kOtherTssAt + 14,
            {done, kIopl3, 0, 0, 0, 0, kStack, 0, 0, 0, data, code, data, data, global(kLdt)});
}

// The first state again, but at the end of the snippet.
void Stage::build_loadall_table(const CpuState& start, std::uint16_t done) {
  const auto selector_in = [&](Segment segment) -> unsigned { return start.segments[segment].selector; };
  put_words(kLoadallAt + 0x06, {start.msw});
  put_words(kLoadallAt + 0x16, {selector_in(kTr), start.flags, done, selector_in(kLdtr), selector_in(kDs),
                                selector_in(kSs), selector_in(kCs), selector_in(kEs), 0, 0, 0, kStack});
  std::uint32_t address = kLoadallAt + 0x36;
  for (const Segment name : {kEs, kCs, kSs, kDs, kGdtr, kLdtr, kIdtr, kTr}) {
    const SegmentState& cache = start.segments[name];
    put_words(address, {cache.base, cache.base >> 16U | cache.access << 8U, cache.limit});
    address += 6;
  }
}

void Stage::set_accessed_bits() {
  for (const std::uint32_t address : access_bytes())
    bench_.memory()[address] = with_accessed_bit(bench_.memory()[address]);
}

std::vector<std::uint32_t> Stage::access_bytes() const {
  std::vector<std::uint32_t> addresses;
  if (!conditions_.protected_mode) return addresses;
  for (const std::uint32_t table : {kGdtAt, kLdtAt}) {
    for (const Slot slot : {kCode0, kData0, kCode3, kData3}) {
      addresses.push_back(table + table_skew(conditions_) + global(slot) + protection::kAccessByteOffset);
    }
  }
  return addresses;
}

std::uint8_t Stage::with_accessed_bit(std::uint8_t access) const {
  return conditions_.accessed ? access | protection::kAccessed : access & ~protection::kAccessed;
}

}  // namespace seg286::study
