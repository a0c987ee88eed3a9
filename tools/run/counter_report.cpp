// SPDX-License-Identifier: MIT
#include "tools/run/counter_report.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "sc_models/cpu/names.hpp"

namespace seg286 {
namespace {

using OrderedJson = nlohmann::ordered_json;

void add_counters(OrderedJson& out, const Counters& counters) {
  out["clocks"] = counters.clocks();
  out["instructions"] = counters.instructions();
  out["descriptor_loads"] = counters.descriptor_loads();
  out["descriptor_load_clocks"] = counters.descriptor_load_clocks();
  out["work_clocks"] = counters.activity(Activity::kWork);

  OrderedJson& stalls = out["stall_clocks"];
  stalls["instruction"] = counters.activity(Activity::kWaitInstruction);
  stalls["read"] = counters.activity(Activity::kWaitRead);
  stalls["bus"] = counters.activity(Activity::kWaitBus);
  stalls["halted"] = counters.activity(Activity::kHalted);

  OrderedJson& cycles = out["bus_cycles"];
  cycles["fetch"] = counters.bus_cycles(BusStatus::kFetch);
  cycles["memory_read"] = counters.bus_cycles(BusStatus::kMemoryRead);
  cycles["memory_write"] = counters.bus_cycles(BusStatus::kMemoryWrite);
  cycles["io_read"] = counters.bus_cycles(BusStatus::kIoRead);
  cycles["io_write"] = counters.bus_cycles(BusStatus::kIoWrite);
  cycles["interrupt_ack"] = counters.bus_cycles(BusStatus::kInterruptAck);
  cycles["halt"] = counters.bus_cycles(BusStatus::kHalt);

  out["wait_clocks"] = counters[counter::kWaitClocks];
  out["hold_clocks"] = counters[counter::kHoldClocks];
  out["queue_flushes"] = counters[counter::kFlushes];
  for (const Segment segment : {kEs, kCs, kSs, kDs, kLdtr, kTr}) {
    OrderedJson& entry = out["segments"][segment_name(segment)];
    entry["loads"] = counters[counter::kDescriptorLoads + segment];
    entry["clocks"] = counters[counter::kDescriptorClocks + segment];
  }
  out["accessed_writes"] = counters[counter::kAccessedWrites];
  out["gate_transfers"] = counters[counter::kGateTransfers];
  out["task_switches"] = counters[counter::kTaskSwitches];
  out["interrupts"] = counters[counter::kInterrupts];
  out["faults"] = OrderedJson::object();
  for (unsigned slot = 0; slot < 16; ++slot) {
    const std::uint64_t count = counters[counter::kFaults + slot];
    if (count != 0) out["faults"][std::to_string(slot == 15 ? 16 : slot)] = count;
  }
}

double simulated_seconds(const Counters& total, double clock_mhz) {
  return static_cast<double>(total.clocks()) / (clock_mhz * 1e6);
}

OrderedJson counter_tree(const Counters& total, const CounterSplit& split, double clock_mhz) {
  OrderedJson tree;
  add_counters(tree, total);
  tree["clock_mhz"] = clock_mhz;
  tree["seconds"] = simulated_seconds(total, clock_mhz);
  for (std::size_t ring = 0; ring < split.rings().size(); ++ring) {
    add_counters(tree["rings"][std::to_string(ring)], split.rings()[ring]);
  }
  tree["system_calls"] = OrderedJson::object();
  for (const auto& [number, call] : split.calls()) {
    OrderedJson& entry = tree["system_calls"][system_call_name(number)];
    entry["calls"] = call.calls;
    add_counters(entry, call.counters);
  }
  return tree;
}

void add_csv_rows(std::string& csv, const std::string& prefix, const OrderedJson& tree) {
  for (auto entry = tree.begin(); entry != tree.end(); ++entry) {
    if (entry->is_object()) {
      add_csv_rows(csv, prefix + entry.key() + ".", *entry);
    } else {
      csv += prefix + entry.key() + "," + entry->dump() + "\n";
    }
  }
}

std::string table_row(const std::string& label, const Counters& counters) {
  return fmt::format("{:<22}{:>13}{:>14}{:>12}{:>18}{:>14}\n", label, counters.clocks(),
                     counters.instructions(), counters.bus_cycles(), counters.descriptor_loads(),
                     counters.descriptor_load_clocks());
}

}  // namespace

std::string counters_as_json(const Counters& total, const CounterSplit& split, double clock_mhz) {
  return counter_tree(total, split, clock_mhz).dump(2) + "\n";
}

std::string counters_as_csv(const Counters& total, const CounterSplit& split, double clock_mhz) {
  std::string csv = "counter,value\n";
  add_csv_rows(csv, "", counter_tree(total, split, clock_mhz));
  return csv;
}

std::string counters_as_list(const Counters& total) {
  OrderedJson tree;
  add_counters(tree, total);
  std::string list;
  add_csv_rows(list, "", tree);
  std::replace(list.begin(), list.end(), ',', ' ');
  return list;
}

std::string counters_as_table(const Counters& total, const CounterSplit& split, double clock_mhz) {
  std::string table = fmt::format("{:<22}{:>13}{:>14}{:>12}{:>18}{:>14}\n", "", "clocks", "instructions",
                                  "bus cycles", "descriptor loads", "their clocks");
  table += table_row("whole run", total);
  for (std::size_t ring = 0; ring < split.rings().size(); ++ring) {
    if (split.rings()[ring].clocks() != 0)
      table += table_row(fmt::format("ring {}", ring), split.rings()[ring]);
  }
  for (const auto& [number, call] : split.calls()) {
    table += table_row(fmt::format("{} x {}", system_call_name(number), call.calls), call.counters);
  }
  return table + fmt::format("{:.6f} s at {:g} MHz\n", simulated_seconds(total, clock_mhz), clock_mhz);
}

}  // namespace seg286
