// SPDX-License-Identifier: MIT
// The readers of MOO and JSON on good, cut, foreign and absurd files.
#include "testbench/verify/moo_reader.hpp"

#include <gmock/gmock.h>

#include "support/testing/files.hpp"
#include "testbench/verify/json_reader.hpp"
#include "testbench/verify/tests/recorded_trace.hpp"

namespace seg286::verify {
namespace {

Trace sample_trace() {
  Trace trace;
  trace.index = 12;
  trace.name = "inc ax";
  trace.hash = "00112233445566778899aabbccddeeff0123abcd";
  trace.bytes = {0x40, 0xF4};
  for (size_t i = 0; i < reg::kCount; ++i) trace.initial[i] = trace.final[i] = 0x1101 * i;
  trace.final[reg::kIp] += 2;
  trace.initial_memory = {{0x10FFEF, 0x40}};
  trace.changed_memory = {{7, 9}};
  trace.clocks = {{TState::kTs, BusStatus::kFetch, true, false, 0x10FFEF, 0},
                  {TState::kTc, BusStatus::kHalt, false, true, 2, 0x40AB}};
  trace.exception = 13;
  return trace;
}

std::vector<Trace> read_traces(const std::string& bytes) {
  const test::TempDir dir;
  MooReader reader(open_trace_file(dir.write("traces", bytes)));
  std::vector<Trace> traces;
  for (Trace trace; reader.next(trace);) traces.push_back(trace);
  return traces;
}

void expect_refused(const std::string& bytes, const char* cause) {
  EXPECT_THAT([&] { read_traces(bytes); },
              testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(cause)));
}

TEST(MooReader, ReadsPlainAndGzippedFilesAndSkipsUnknownChunks) {
  Trace second = sample_trace();
  second.exception.reset();
  second.hash.clear();
  const std::string file =
      moo_header(2) + moo_chunk("NEW ", "xyz") + moo_test(sample_trace()) + moo_test(second);
  for (const auto& bytes : {file, gzip(file)}) {
    const auto traces = read_traces(bytes);
    EXPECT_EQ(moo_file(traces), moo_file({sample_trace(), second}));
    EXPECT_EQ(traces.at(0).final, sample_trace().final);
  }
}

Trace sample_vector() {
  Trace trace = sample_trace();
  trace.name = R"(a "name" {with\\})";
  trace.protected_mode = true;
  trace.error_code = 0x1234;
  trace.provenance = {"seg286", "manual", "assumption", {"one", "two"}};
  for (uint8_t i = 0; i < 8; ++i)
    trace.initial_system.caches[i] = {0x102030U * i, i, static_cast<uint8_t>(i < kGdtr ? 0x90 + i : 0)};
  trace.final_system = trace.initial_system;
  trace.final_system.tr = 0x28;
  trace.final_system.caches[kSs].limit = 0xFFFF;
  return trace;
}

std::vector<Trace> read_json(const std::string& bytes) {
  const test::TempDir dir;
  JsonReader reader(open_trace_file(dir.write("traces", bytes)));
  std::vector<Trace> traces;
  for (Trace trace; reader.next(trace);) traces.push_back(trace);
  return traces;
}

TEST(Readers, GetEverythingBackFromEitherFormat) {
  const std::vector<Trace> traces = {sample_vector(), sample_vector()};
  EXPECT_EQ(json_file(read_traces(moo_file(traces))), json_file(traces));
  for (const std::string& file :
       {json_file(traces), gzip(json_file(traces)), "\xEF\xBB\xBF\r\n" + json_file(traces)}) {
    EXPECT_EQ(moo_file(read_json(file)), moo_file(traces));
  }
  const Trace back = read_json(json_file(traces)).at(1);
  EXPECT_EQ(back.final_system.caches, sample_vector().final_system.caches);
  EXPECT_EQ(back.final_system.tr, 0x28);
  EXPECT_EQ(back.provenance.value().assumptions, (std::vector<std::string>{"one", "two"}));
  EXPECT_FALSE(read_json(json_file({sample_trace()})).at(0).protected_mode);
}

TEST(JsonReader, RefusesAFileCutAnywhereAndNamesWhatIsWrong) {
  const std::string file = json_file({sample_trace(), sample_trace()});
  for (size_t size = 0; size + 1 < file.size(); ++size)
    EXPECT_THROW(read_json(file.substr(0, size)), std::runtime_error) << size;
  const std::array<std::string, 3> damages[] = {
      {R"("ax":0)", R"("ax":65536)", "test 1: ax must be a whole number from 0 to 65535"},
      {R"("ax":0)", R"("ax":-1)", "ax must be"},
      {R"("ax":0,)", "", R"(it lacks "ax")"},
      {R"("Ts")", R"("T4")", "T-state T4"},
      {"[[7,9]]", "[7]", "an entry of ram must be an array"},
      {",\n{", "\n{", "test 2: expected a comma"},
      {"\n]", "\n]]", "something follows"},
      {"[\n", "{\n", "not a JSON array"}};
  for (const auto& damage : damages) {
    const std::string text = std::string(file).replace(file.find(damage[0]), damage[0].size(), damage[1]);
    EXPECT_THAT([&] { read_json(text); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(damage[2])));
  }
}

TEST(MooReader, RefusesAFileCutAnywhere) {
  const std::string file = moo_file({sample_trace(), sample_trace()});
  for (const auto& bytes : {file, gzip(file)}) {
    for (size_t size = 0; size < bytes.size(); ++size) {
      EXPECT_THROW(read_traces(bytes.substr(0, size)), std::runtime_error) << size;
    }
  }
}

TEST(MooReader, NamesWhatIsWrong) {
  const auto with_test = [](const std::string& payload) {
    return moo_header(1) + moo_chunk("TEST", moo_u32(0) + payload);
  };
  std::string bad_checksum = gzip(moo_file({sample_trace()}));
  bad_checksum[bad_checksum.size() - 6] ^= 1;
  expect_refused(bad_checksum, "gzip data is damaged");
  expect_refused("[{\"idx\": 0}]", "not a MOO file");
  expect_refused(moo_header(0, "8088"), "CPU '8088'");
  expect_refused(moo_header(1) + moo_chunk("META", std::string(31, 1)) + moo_test(sample_trace()),
                 "not of real mode");
  expect_refused(moo_header(0) + moo_test(sample_trace()), "more than the 0 tests");
  expect_refused(with_test(""), "test 1 of 1: it lacks initial registers");
  expect_refused(with_test(moo_chunk("INIT", moo_chunk("RAM ", moo_u32(1) + moo_u32(1 << 24) + "x"))),
                 "16 MiB");
}

TEST(MooReader, RefusesAbsurdSizesAndBombs) {
  expect_refused(moo_header(0xFFFFFFFF), "the limit is 1000000");
  expect_refused(moo_header(1) + "TEST" + moo_u32(0xFFFFFFFF), "claims 4294967295 bytes");
  expect_refused(moo_header(1) + moo_chunk("TEST", moo_u32(0) + moo_chunk("CYCL", moo_u32(0xFFFFFFFF))),
                 "'CYCL' chunk is shorter");
  expect_refused(gzip(moo_header(1) + std::string(1 << 20, 0)), "its type is not text");

  const std::string megabyte = moo_chunk("PAD ", std::string(1 << 20, 0));
  const std::string padded_test = gzip(moo_chunk("TEST", moo_test(sample_trace()).substr(8) + megabyte));
  std::string padding = moo_header(1);
  std::string bomb = gzip(moo_header(20));
  for (int i = 0; i < 20; ++i) {
    padding += megabyte;
    bomb += padded_test;
  }
  expect_refused(padding, "bytes outside tests");
  expect_refused(bomb, "over 200 times its size");
}

}  // namespace
}  // namespace seg286::verify
