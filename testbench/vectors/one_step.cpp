// SPDX-License-Identifier: MIT
#include "testbench/vectors/one_step.hpp"

#include <map>

#include "testbench/protection/differential/arena.hpp"
#include "testbench/vectors/evidence.hpp"
#include "testbench/verify/compare.hpp"
#include "testbench/verify/cpu_states.hpp"
#include "testbench/verify/explain.hpp"

namespace seg286::vectors {
namespace {

using protection::Address;
using protection::Byte;
using protection::oracle::Machine;
using Bytes = std::map<Address, Byte>;

Address code_address(const CpuState& cpu) { return (cpu.segments[kCs].base + cpu.ip) % kAddressSpace; }

// Whether the step comes out as before with an INT 3 where it ends.
bool can_end_with_int3(const Machine& before, const Machine& after, const Instruction& instruction) {
  const Address end = code_address(after.cpu);
  if (after.cpu.ip > after.cpu.segments[kCs].limit ||
      end - code_address(before.cpu) < instruction.bytes.size())
    return false;
  bool touched = false;
  Machine again(before.cpu, [&](Address address) {
    touched = touched || address == end;
    return before.memory.byte(address);
  });
  run_step(again);
  return !touched;
}

std::vector<verify::MemoryByte> whole_memory(const Machine& machine) {
  namespace arena = protection::arena;
  namespace monitor = protection::monitor;
  std::vector<verify::MemoryByte> bytes;
  for (const auto& [base, size] :
       {std::pair{arena::kBase, arena::kSize}, std::pair{monitor::kBase, monitor::kStackTop}}) {
    for (Address address = base; address < base + size; ++address)
      bytes.push_back({address, machine.memory.byte(address)});
  }
  return bytes;
}

// Lists what the bus cycles read, and of what they wrote, all that is new.
void keep_touched_memory(verify::Trace& test) {
  Bytes read;
  Bytes written;
  for (std::size_t i = 0; i + 1 < test.clocks.size(); ++i) {
    const verify::Clock& start = test.clocks[i];
    const bool reads = start.status == BusStatus::kFetch || start.status == BusStatus::kMemoryRead;
    if (start.tstate != TState::kTs || !(reads || start.status == BusStatus::kMemoryWrite)) continue;
    for (const unsigned lane : {0, 1}) {
      const Address address = (start.address & ~1U) | lane;
      const auto value = static_cast<Byte>(test.clocks[i + 1].data >> 8 * lane);
      if ((start.lanes() >> 8 * lane & 1U) == 0) continue;
      if (!reads) written[address] = value;
      if (written.count(address) == 0) read.emplace(address, value);
    }
  }
  test.initial_memory.clear();
  test.changed_memory.clear();
  for (const auto& [address, value] : read) test.initial_memory.push_back({address, value});
  for (const auto& [address, value] : written) {
    if (read.count(address) == 0 || read[address] != value) test.changed_memory.push_back({address, value});
  }
}

verify::Trace without_clocks(const Machine& before, const Machine& after, const Instruction& instruction) {
  verify::Trace test;
  test.name = instruction.text;
  test.bytes = instruction.bytes;
  test.protected_mode = true;
  test.provenance = provenance_of(after.doubts);
  const CpuState& last = after.shut_down ? before.cpu : after.cpu;
  test.initial = verify::registers_of(before.cpu);
  test.final = verify::registers_of(last);
  test.initial_system = verify::system_of(before.cpu);
  test.final_system = verify::system_of(last);
  if (after.delivery && !after.shut_down) {
    test.exception = after.delivery->vector;
    test.error_code = after.delivery->error;
    test.flag_address = after.delivery->flags_address % kAddressSpace;
  }
  test.initial_memory = whole_memory(before);
  for (const auto& [address, value] : after.memory.written()) {
    if (value != before.memory.byte(address)) test.changed_memory.push_back({address, value});
  }
  if (!after.shut_down) {
    // The first entry for an address has its initial value, and the last its final one.
    const verify::MemoryByte int3 = {code_address(after.cpu), verify::kInt3Opcode};
    test.initial_memory.insert(test.initial_memory.begin(), int3);
    test.changed_memory.push_back(int3);
  }
  return test;
}

}  // namespace

void run_step(Machine& machine) {
  machine.faults.clear();
  machine.doubts.reset();
  machine.delivery.reset();
  protection::oracle::step(machine);
  if (machine.trap_due) protection::oracle::step(machine);
}

std::optional<Instruction> instruction_of(const Machine& before, const Machine& after) {
  constexpr unsigned kLongest = 10;
  const Address start = code_address(before.cpu);
  if (before.cpu.ip > before.cpu.segments[kCs].limit || !protection::arena::contains(start))
    return std::nullopt;
  std::vector<Byte> code(kLongest, verify::kInt3Opcode);
  for (unsigned i = 0; i < kLongest && protection::arena::contains(start + i); ++i)
    code[i] = before.memory.byte(start + i);
  return identify(code, before.cpu.ip, !after.faults.empty() && after.faults[0].vector == protection::kUd);
}

std::optional<verify::Trace> make_test(Core& core, const Machine& before, const Machine& after,
                                       const Instruction& instruction) {
  if (!after.shut_down && !can_end_with_int3(before, after, instruction)) return std::nullopt;
  verify::Trace test = without_clocks(before, after, instruction);
  // Until the core has run, the clocks only say how the test ends and how long it may take.
  constexpr std::size_t kAllowance = 500;
  test.clocks.resize(kAllowance);
  if (after.shut_down) test.clocks.back().status = BusStatus::kHalt;
  verify::Replay ours;
  verify::replay(core, test, ours);
  if (!ours.ended || !verify::Comparison(test, ours, 0xFFFF).state_differences().empty()) {
    throw std::logic_error("the core and its oracle disagree on " + test.name + "\n" +
                           verify::explain(test, ours, 0xFFFF, verify::Detail::kState));
  }
  test.clocks = ours.clocks;
  keep_touched_memory(test);
  return test;
}

}  // namespace seg286::vectors
