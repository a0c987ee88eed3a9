// SPDX-License-Identifier: MIT
#include "tools/debugger/posted_writes.hpp"

namespace seg286::gdb {
namespace {

std::uint32_t with_newest(std::uint32_t bytes, std::uint32_t value, unsigned size) {
  return bytes >> 8 * size | value << (32 - 8 * size);
}

}  // namespace

bool PostedWrites::cycle_under_way(const Machine& machine) const {
  const TState state = machine.core().tstate();
  return state == TState::kTs || (state == TState::kTc && last_cycle_end_ != machine.clock());
}

// The read may itself still be on the bus. What a port is about to answer cannot be known.
std::uint16_t PostedWrites::forwarded_value(const Machine& machine, unsigned size) const {
  const BusCycle cycle = BusCycle::of(machine.core(), 0);
  const bool reading = cycle_under_way(machine) && cycle.status == BusStatus::kMemoryRead;
  const std::uint32_t bytes =
      reading ? with_newest(read_bytes_, machine.read_word(cycle.address), cycle.size()) : read_bytes_;
  return static_cast<std::uint16_t>(bytes >> (32 - 8 * size));
}

std::vector<std::uint32_t> PostedWrites::collect(const Machine& machine) {
  std::map<std::uint32_t, Byte> now;
  const auto add = [&](std::uint32_t address, unsigned size, std::uint16_t value) {
    for (unsigned i = 0; i < size; ++i) {
      Byte& byte = now[(address + i) % kAddressSpace];
      byte.value = static_cast<std::uint8_t>(value >> 8 * i);
      ++byte.writes;
    }
  };
  const BusCycle cycle = BusCycle::of(machine.core(), 0);
  if (cycle_under_way(machine) && cycle.status == BusStatus::kMemoryWrite)
    add(cycle.address, cycle.size(), cycle.value());
  const PostedWrite posted = machine.core().posted_write();
  add(posted.address, posted.size,
      posted.forwarded && posted.size != 0 ? forwarded_value(machine, posted.size) : posted.value);

  std::vector<std::uint32_t> fresh;
  for (const auto& [address, byte] : now) {
    if (byte.writes <= bytes_[address].writes) continue;
    bytes_[address] = byte;
    fresh.push_back(address);
  }
  return fresh;
}

std::vector<std::uint32_t> PostedWrites::on_bus_cycle(Machine& machine, const BusCycle& cycle) {
  last_cycle_end_ = machine.clock();
  if (cycle.status == BusStatus::kMemoryRead || cycle.status == BusStatus::kIoRead) {
    read_bytes_ = with_newest(read_bytes_, cycle.value(), cycle.size());
  }
  std::vector<std::uint32_t> accessed;
  if (cycle.status != BusStatus::kMemoryRead && cycle.status != BusStatus::kMemoryWrite) return accessed;
  for (std::uint32_t address = cycle.address; address < cycle.address + cycle.size(); ++address) {
    const auto posted = bytes_.find(address);
    if (!cycle.is_write() || posted == bytes_.end()) {
      accessed.push_back(address);
    } else if (--posted->second.writes == 0) {
      if (posted->second.replaced) machine.write_memory(address, &posted->second.value, 1);
      bytes_.erase(posted);
    }
  }
  return accessed;
}

std::uint8_t PostedWrites::read(const Machine& machine, std::uint32_t address) const {
  const auto posted = bytes_.find(address);
  return posted != bytes_.end() ? posted->second.value
                                : static_cast<std::uint8_t>(machine.read_word(address));
}

void PostedWrites::write(Machine& machine, std::uint32_t address, std::uint8_t value) {
  machine.write_memory(address, &value, 1);
  const auto posted = bytes_.find(address);
  if (posted != bytes_.end()) posted->second = {value, posted->second.writes, true};
}

}  // namespace seg286::gdb
