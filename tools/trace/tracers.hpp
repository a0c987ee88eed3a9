// SPDX-License-Identifier: MIT
// The probes behind the traces. Each writes a record as soon as it is complete, and keeps none.
#pragma once

#include <memory>

#include "sc_models/board/output_file.hpp"
#include "sc_models/probes/probe.hpp"
#include "tools/run/clock_window.hpp"
#include "tools/trace/records.hpp"

namespace seg286::inspect {

// Where the records of a trace go, and which of them.
struct TraceOutput {
  OutputFile* file = nullptr;
  bool json = false;
  ClockWindow window;

  template <class Record>
  void write(const Record& record) const {
    if (window.contains(record.clock)) file->write(json ? as_json_line(record) : as_columns(record));
  }
};

std::unique_ptr<Probe> make_tracer(TraceKind kind, const TraceOutput& output);

}  // namespace seg286::inspect
