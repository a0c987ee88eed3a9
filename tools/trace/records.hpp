// SPDX-License-Identifier: MIT
// What the four traces say, and the three ways in which they say it. docs/use/inspect.md describes the
// fields.
#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "sc_models/cpu/bus_cycle.hpp"
#include "tools/inspect/call_record.hpp"

namespace seg286::inspect {

enum class TraceKind : std::uint8_t { kSyscalls, kSegments, kInstructions, kBus };

// The instruction that a record is about.
struct Origin {
  std::uint16_t process = 0;
  std::uint8_t ring = 0;
  Place place;
};

struct LoadRecord {
  std::uint64_t clock = 0;
  Origin origin;
  Segment segment = kEs;
  SegmentState cache;
  // The descriptor's address, and the clocks since its reads began. None in real mode, for a null selector
  // and for LOADALL.
  std::optional<std::uint32_t> descriptor;
  std::uint64_t clocks = 0;
};

struct FaultRecord {
  struct Access {
    Segment segment;
    SegmentState cache;
    std::uint16_t offset;
  };

  std::uint64_t clock = 0;
  Origin origin;
  std::uint8_t vector = 0;
  std::optional<std::uint16_t> error_code;
  std::optional<Access> refused;
};

struct InstructionRecord {
  std::uint64_t clock = 0;
  std::uint64_t clocks = 0;
  Origin origin;
  std::vector<std::uint8_t> bytes;
  std::string text;
  std::string target;   // The symbol of a relative jump's or call's target.
  bool retired = true;  // If not, a fault or an interrupt came first, and `clocks` include its delivery.
  std::vector<std::pair<const char*, std::uint16_t>> changed;  // Registers, with their new values.
};

// Each returns whole lines.
std::string column_titles(TraceKind kind);
std::string as_columns(const CallRecord& call);
std::string as_columns(const LoadRecord& load);
std::string as_columns(const FaultRecord& fault);
std::string as_columns(const InstructionRecord& instruction);
std::string as_columns(const BusCycle& cycle);

nlohmann::ordered_json as_json(const CallRecord& call);
nlohmann::ordered_json as_json(const LoadRecord& load);
nlohmann::ordered_json as_json(const FaultRecord& fault);
nlohmann::ordered_json as_json(const InstructionRecord& instruction);
nlohmann::ordered_json as_json(const BusCycle& cycle);

// CSV has JSON's keys as its columns: those of all the kinds in a file, each once.
std::vector<std::string> csv_columns(const std::set<TraceKind>& kinds);
std::string as_csv(nlohmann::ordered_json record, const std::vector<std::string>& columns);

}  // namespace seg286::inspect
