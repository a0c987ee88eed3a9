// SPDX-License-Identifier: MIT
// What came of one trace file, and its form as text, in which it leaves a worker or is saved with a shard.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace seg286::verify {

struct Counts {
  std::uint64_t tests = 0;
  std::uint64_t state = 0;
  std::uint64_t all_flags = 0;
  std::uint64_t bus = 0;
  std::uint64_t cycle = 0;
  // These three add up to tests - cycle.
  std::uint64_t one_idle_short = 0;
  std::uint64_t broken_capture = 0;
  std::uint64_t anything_else = 0;
  std::uint64_t divide_fault_flags = 0;  // The misses of all_flags alone that are faulting divides.
  std::uint64_t revoked = 0;             // Not among the tests.
  std::uint64_t left_out = 0;            // Nor these: assumptions not wanted, or a mode not claimed.

  Counts& operator+=(const Counts& other);
};

struct CountField {
  const char* name;
  std::uint64_t Counts::* member;
};
inline constexpr std::array<CountField, 4> kFigures = {{
    {"state", &Counts::state},
    {"all_flags", &Counts::all_flags},
    {"bus", &Counts::bus},
    {"cycle", &Counts::cycle},
}};
inline constexpr std::array<CountField, 11> kCountFields = {{
    {"tests", &Counts::tests},
    kFigures[0],
    kFigures[1],
    kFigures[2],
    kFigures[3],
    {"one_idle_short", &Counts::one_idle_short},
    {"broken_capture", &Counts::broken_capture},
    {"anything_else", &Counts::anything_else},
    {"divide_fault_flags", &Counts::divide_fault_flags},
    {"revoked", &Counts::revoked},
    {"left_out", &Counts::left_out},
}};

// What is compared besides the state. An outside core may claim less than everything.
struct Levels {
  bool all_flags = true;
  bool bus = true;
  bool cycle = true;
  bool protected_mode = true;

  bool has(std::uint64_t Counts::* figure) const {
    return (all_flags || figure != &Counts::all_flags) && (bus || figure != &Counts::bus) &&
           (cycle || figure != &Counts::cycle);
  }
};

// How a test did, worst first.
enum class Grade : std::uint8_t { kState, kBus, kCycle, kAllFlags, kBrokenCapture, kOneIdleShort, kMatch };
const char* name_of(Grade grade);

// A test that the report mentions.
struct Note {
  std::uint32_t index = 0;
  Grade grade = Grade::kMatch;
  std::string hash;
  std::string text;
};

struct FileResult {
  std::string path;
  Counts counts;
  std::vector<Note> misses;    // A line on each, by index. Only broken captures unless all were asked for.
  std::vector<Note> examples;  // Shown in full, worst first.
  Levels levels{};
};

std::string to_text(const FileResult& result);
FileResult from_text(const std::string& text);

}  // namespace seg286::verify
