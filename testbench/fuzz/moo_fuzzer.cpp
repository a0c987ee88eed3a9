// SPDX-License-Identifier: MIT
// Fuzzes the MOO reader, gzip included, and what is done with each test that it accepts. The test before
// stands in for the core's replay.
#include <sys/mman.h>
#include <unistd.h>

#include <cstdlib>
#include <stdexcept>

#include "testbench/verify/compare.hpp"
#include "testbench/verify/explain.hpp"
#include "testbench/verify/moo_reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  namespace verify = seg286::verify;
  static const int file = memfd_create("traces", 0);
  if (ftruncate(file, 0) != 0 || pwrite(file, data, size, 0) != static_cast<ssize_t>(size)) std::abort();
  try {
    verify::MooReader reader(verify::open_trace_file("/proc/self/fd/" + std::to_string(file)));
    verify::Replay ours;
    for (verify::Trace trace; reader.next(trace); ours.clocks = trace.clocks) {
      ours.ended = true;
      ours.seen = verify::Replay::Seen::kCaches;
      ours.registers = trace.final;
      ours.memory.load(trace);
      for (const auto& byte : trace.changed_memory) ours.memory.write(byte.address, byte.value);
      verify::Comparison(trace, ours, 0xF72A).verdict();
      verify::explain(trace, ours, 0xF72A,
                      trace.index % 2 == 0 ? verify::Detail::kEveryClock : verify::Detail::kFirstDifference);
    }
  } catch (const std::runtime_error&) {
    return 0;  // A refusal is a right answer.
  }
  return 0;
}
