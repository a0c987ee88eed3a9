// SPDX-License-Identifier: MIT
// Reads the 80286 tests of a MOO file. Besides the published chunks it knows ours: SYSR and DESC in a state,
// and PROV in a test. docs/integrate/verify.md gives their layouts.
#pragma once

#include <string_view>

#include "testbench/verify/trace_reader.hpp"

namespace seg286::verify {

class MooReader : public TraceReader {
 public:
  explicit MooReader(ByteSource source);

  bool next(Trace& trace) override;

 private:
  bool read_chunk();
  std::string_view chunk_type() const { return {chunk_header_.data(), 4}; }

  ByteSource source_;
  std::array<char, 8> chunk_header_{};
  std::string payload_;
  std::uint64_t offset_ = 0;
  std::uint64_t bytes_outside_tests_ = 0;
  std::uint32_t tests_announced_ = 0;
  std::uint32_t tests_read_ = 0;
  bool real_mode_ = true;
};

}  // namespace seg286::verify
