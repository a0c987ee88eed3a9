// SPDX-License-Identifier: MIT
// Reads a JSON array of 80286 tests, as the suite's converter and `seg286 vectors` write it. Only one test is
// in memory at a time.
#pragma once

#include "testbench/verify/trace_reader.hpp"

namespace seg286::verify {

class JsonReader : public TraceReader {
 public:
  explicit JsonReader(ByteSource source);

  bool next(Trace& trace) override;

 private:
  static constexpr int kEnd = -1;

  int get();
  int get_past_space();
  // The text of the object whose brace has just been read.
  std::string rest_of_object();

  ByteSource source_;
  std::string block_;
  std::size_t used_ = 0;
  std::uint64_t bytes_read_ = 0;
  std::uint32_t tests_read_ = 0;
};

}  // namespace seg286::verify
