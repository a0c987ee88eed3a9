// SPDX-License-Identifier: MIT
// The probes behind the traces. Each writes a record as soon as it is complete, and keeps none.
#pragma once

#include <memory>

#include "sc_models/board/output_file.hpp"
#include "sc_models/probes/probe.hpp"
#include "tools/run/clock_window.hpp"
#include "tools/trace/records.hpp"

namespace seg286::inspect {

enum class TraceFormat : std::uint8_t { kText, kJsonLines, kCsv };

// Where the records of a trace go, and which of them.
struct TraceOutput {
  OutputFile* file = nullptr;
  TraceFormat format = TraceFormat::kText;
  std::vector<std::string> columns;  // For CSV.
  ClockWindow window;
};

std::unique_ptr<Probe> make_tracer(TraceKind kind, const TraceOutput& output);

}  // namespace seg286::inspect
