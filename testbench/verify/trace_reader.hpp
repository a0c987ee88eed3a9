// SPDX-License-Identifier: MIT
// What the readers of both formats share. They give the tests of a file one at a time, and refuse whatever is
// cut, damaged, foreign or beyond the limits below with a std::runtime_error that says where and why.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "testbench/verify/trace.hpp"

namespace seg286::verify {

// The public suite's largest file has 5,000 tests.
inline constexpr std::uint32_t kMaxTests = 1'000'000;
inline constexpr std::uint32_t kMaxChunkBytes = 16U << 20U;
inline constexpr std::uint64_t kMaxFileBytes = 1U << 30U;
inline constexpr std::uint64_t kMaxCompressionRatio = 200;
inline constexpr std::size_t kHashBytes = 20;
// More than this is dropped.
inline constexpr std::size_t kMaxNameBytes = 200;
inline constexpr std::size_t kMaxInstructionBytes = 64;

// Fills the buffer, and returns a smaller count only at the end of the data.
using ByteSource = std::function<std::size_t(char* buffer, std::size_t size)>;

// The bytes of a plain or gzipped file.
ByteSource open_trace_file(const std::string& path);

// The start of `text`, with a question mark for whatever is not printable ASCII.
std::string printable(std::string_view text);

class TraceReader {
 public:
  virtual ~TraceReader() = default;

  // Returns false after the last test. Reuses the storage of `trace`.
  virtual bool next(Trace& trace) = 0;
};

}  // namespace seg286::verify
