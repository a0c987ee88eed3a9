// SPDX-License-Identifier: MIT
// Trace records as JSON. Every record of one `kind` has the same keys; what does not apply is null.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "sc_models/cpu/names.hpp"
#include "tools/inspect/names.hpp"
#include "tools/inspect/text.hpp"
#include "tools/trace/records.hpp"

namespace seg286::inspect {
namespace {

using Json = nlohmann::ordered_json;

Json begin_record(const char* kind, std::uint64_t clock) {
  Json record;
  record["kind"] = kind;
  record["clock"] = clock;
  return record;
}

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json();
}
Json or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

void add_line(Json& record, const Place& place) {
  record["file"] = place.line != nullptr ? Json(printable(place.line->file)) : Json();
  record["line"] = place.line != nullptr ? Json(place.line->line) : Json();
}

void add_origin(Json& record, const Origin& origin) {
  record["process"] = origin.process;
  record["ring"] = origin.ring;
  record["cs"] = origin.place.cs;
  record["ip"] = origin.place.ip;
  record["symbol"] = or_null(origin.place.symbol());
  add_line(record, origin.place);
}

void add_extent(Json& record, std::uint32_t base, std::uint16_t limit, std::uint8_t access) {
  record["base"] = base;
  record["limit"] = limit;
  record["access"] = access;
}

void add_cache(Json& record, Segment segment, const SegmentState& cache) {
  record["register"] = segment_name(segment);
  record["selector"] = cache.selector;
  add_extent(record, cache.base, cache.limit, cache.access);
}

Json descriptor_json(const Descriptor& descriptor) {
  Json json;
  if (descriptor.access != 0) add_extent(json, descriptor.base, descriptor.limit, descriptor.access);
  return json;
}

}  // namespace

Json as_json(const CallRecord& call) {
  Json record = begin_record("syscall", call.clock);
  record["ordinal"] = call.ordinal;
  record["process"] = call.process;
  record["number"] = call.number;
  record["name"] = call.name;
  record["arguments"] = call.arguments;
  record["result"] = call.result;
  record["value"] = or_null(call.value);
  record["errno"] = or_null(call.error);
  record["clocks"] = call.cost.clocks();
  record["bus_cycles"] = call.cost.bus_cycles();
  record["descriptor_loads"] = call.cost.descriptor_loads();
  add_line(record, call.origin);
  record["descriptors"] = Json::array();
  for (const DescriptorChange& change : call.changes) {
    Json& entry = record["descriptors"].emplace_back();
    entry["selector"] = change.selector;
    entry["address"] = change.address;
    entry["change"] = change.kind();
    entry["before"] = descriptor_json(change.before);
    entry["after"] = descriptor_json(change.after);
  }
  record["functions"] = Json::array();
  for (const FunctionClocks& function : call.functions) {
    Json& entry = record["functions"].emplace_back();
    entry["name"] = function.name;
    entry["clocks"] = function.clocks;
  }
  return record;
}

Json as_json(const LoadRecord& load) {
  Json record = begin_record(load.descriptor ? "load" : "set", load.clock);
  add_origin(record, load.origin);
  add_cache(record, load.segment, load.cache);
  if (load.descriptor) {
    record["descriptor"] = *load.descriptor;
    record["clocks"] = load.clocks;
  }
  return record;
}

Json as_json(const FaultRecord& fault) {
  Json record = begin_record("fault", fault.clock);
  add_origin(record, fault.origin);
  record["vector"] = fault.vector;
  record["error_code"] = or_null(fault.error_code);
  Json& refused = record["refused"];
  if (fault.refused) {
    add_cache(refused, fault.refused->segment, fault.refused->cache);
    refused["offset"] = fault.refused->offset;
  }
  return record;
}

Json as_json(const InstructionRecord& instruction) {
  Json record = begin_record("instruction", instruction.clock);
  add_origin(record, instruction.origin);
  record["clocks"] = instruction.clocks;
  record["bytes"] = fmt::format("{:02x}", fmt::join(instruction.bytes, ""));
  record["text"] = instruction.text;
  record["target"] = or_null(instruction.target);
  record["retired"] = instruction.retired;
  record["changed"] = Json::object();
  for (const auto& [name, value] : instruction.changed) record["changed"][name] = value;
  return record;
}

Json as_json(const BusCycle& cycle) {
  Json record = begin_record("bus", cycle.clock);
  record["cycle"] = cycle_name(cycle);
  record["address"] = cycle.address;
  record["size"] = cycle.size();
  record["data"] = cycle.status == BusStatus::kHalt ? Json() : Json(cycle.value());
  record["wait_states"] = cycle.wait_states;
  record["ring"] = cycle.cpl;
  record["lock"] = cycle.lock;
  record["system"] = cycle.system;
  return record;
}

}  // namespace seg286::inspect
