// SPDX-License-Identifier: MIT
// Writes tests in the two layouts of SingleStepTests.
#pragma once

#include "testbench/verify/trace.hpp"

namespace seg286::verify {

// What a MOO file's META chunk says of its tests.
struct MooMeta {
  std::uint32_t opcode = 0xFFFFFFFF;
  std::string mnemonic;
  std::uint64_t seed = 0;
};

std::string moo_u32(std::uint32_t value);
std::string moo_chunk(const std::string& type, const std::string& payload);
std::string moo_header(std::uint32_t tests, const std::string& cpu = "C286");
std::string moo_test(const Trace& trace);
std::string moo_file(const std::vector<Trace>& traces, const MooMeta& meta = {});

// An array with one test on each line.
std::string json_file(const std::vector<Trace>& traces);

std::string gzip(const std::string& bytes);

}  // namespace seg286::verify
