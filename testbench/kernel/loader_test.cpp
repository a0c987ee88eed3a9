// SPDX-License-Identifier: MIT
// The loader, to the byte: a probe writes out every segment as it found it, with its registers on the stack.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>
#include <map>

#include "testbench/kernel/run_guest.hpp"

namespace seg286::test {
namespace {

using Segments = std::map<std::uint16_t, std::string>;
using Words = std::vector<std::uint16_t>;
using xout::attribute::kMemory;

// It uses the list form of each call, which suits every model.
xout::File loader_probe(bool far_return = false) {
  const std::string call = far_return ? "push cs\ncall xenix\n" : "call xenix\n";
  return program_from(R"(
          pushf
          pusha
          push ds
          push es
          push ss
          push cs
          mov si, 0x3f
  next:   lsl di, si
          jnz skip
          inc di
          push di
          push si
          mov ax, sp
          push 4
          push ss
          push ax
          call write
          add sp, 10
          push di
          push si
          push 0
          call write
          add sp, 6
  skip:   add si, 8
          cmp si, 0x77
          jne next
          push 0
          mov bx, sp
          mov ax, 0x81
          )" + call + R"(
  write:  pop bp
          push 1
          mov bx, sp
          mov ax, 0x84
          )" + call + "pop ax\njmp bp\n",
                      far_return);
}

Words words_at(const std::string& bytes, std::size_t offset, std::size_t count) {
  Words words;
  for (; words.size() < count; offset += 2) {
    words.push_back(static_cast<std::uint8_t>(bytes.at(offset)) |
                    static_cast<std::uint8_t>(bytes.at(offset + 1)) << 8);
  }
  return words;
}

Segments segments_in(const ProcessResult& result) {
  EXPECT_EQ(result.status, 0) << result.err;
  Segments segments;
  for (std::size_t at = 0; at < result.out.size();) {
    const Words header = words_at(result.out, at, 2);
    segments[header[0]] = result.out.substr(at + 4, header[1]);
    at += 4 + header[1];
  }
  return segments;
}

Segments probe_segments(const xout::File& file, const std::vector<std::string>& options = {},
                        const std::vector<std::string>& arguments = {}) {
  return segments_in(Sandbox().run_file(xout::serialize(file), options, arguments));
}

// CS, SS, ES, DS, DI, SI, BP, SP before PUSHA, BX, DX, CX, AX and FLAGS.
void expect_registers(const std::string& near, std::uint16_t sp, std::uint16_t code, std::uint16_t data) {
  const auto top = static_cast<std::uint16_t>(near.size());
  const auto below_flags = static_cast<std::uint16_t>(sp - 2);
  EXPECT_EQ(words_at(near, sp - 26, 13),
            (Words{code, data, data, data, 0, 0, 0, below_flags, data, data, 0, top, 0x242}));
}

std::vector<std::uint8_t> iteration(std::uint32_t repeats, std::uint32_t offset, const std::string& bytes) {
  std::vector<std::uint8_t> record;
  for (const std::uint32_t field : {static_cast<std::uint32_t>(bytes.size()), repeats, offset}) {
    for (const int shift : {0, 8, 16, 24}) record.push_back(field >> shift);
  }
  record.insert(record.end(), bytes.begin(), bytes.end());
  return record;
}

TEST(Loader, LaysOutASmallProgram) {
  const std::string near = probe_segments(loader_probe(), {"--env", "A=b"}, {"", "xy"})[0x47];
  ASSERT_EQ(near.size(), 0x1A02U);
  EXPECT_EQ(near.substr(0, 0x1800), "data" + std::string(0x1800 - 4, '\0'));
  EXPECT_EQ(near.substr(0x19F0), std::string("p\0\0xy\0A=b\0\0\0\0\0\0\0\0\0", 18));
  EXPECT_EQ(words_at(near, 0x19E2, 7), (Words{3, 0x19F0, 0x19F2, 0x19F3, 0, 0x19F6, 0}));
  expect_registers(near, 0x19E2, 0x3F, 0x47);
}

TEST(Loader, LaysOutALargeProgramWithSeveralSegmentsInAnyOrder) {
  xout::File file = loader_probe(true);
  file.environment = 0xC867;  // With no stack size, so 4,096.
  file.cpu = 0x69;
  file.entry_selector = file.segments[0].selector = 0x47;
  file.entry_offset = 0x123;
  file.segments[0].bytes.insert(file.segments[0].bytes.begin(), 0x123, 0);
  file.segments[0].size += 0x123;
  file.segments[1].selector = 0x4F;
  file.segments.insert(file.segments.begin(), {xout::Segment::kData, kMemory, 0x5F, 5, {'f', 'a', 'r'}});
  file.segments.push_back({xout::Segment::kText, kMemory, 0x3F, 1, {0xCB}});
  file.segments.push_back({xout::Segment::kData, 0, 0x67, 1, {1}});
  Segments segments = probe_segments(file, {}, {"abcdef"});
  EXPECT_EQ(segments.size(), 4U);
  EXPECT_EQ(segments[0x3F], "\xCB");
  EXPECT_EQ(segments[0x5F], std::string("far\0\0", 5));
  ASSERT_EQ(segments[0x4F].size(), 0x2202U);
  EXPECT_EQ(words_at(segments[0x4F], 0x21DE, 9), (Words{2, 0x21F0, 0x4F, 0x21F2, 0x4F, 0, 0, 0, 0}));
  expect_registers(segments[0x4F], 0x21DE, 0x47, 0x4F);
}

TEST(Loader, ExecutesCombinedInstructionsAndDataFor8086) {
  xout::File file = loader_probe();
  file.environment = 0xC801;
  file.cpu = xout::kCpu8086;
  file.segments[1].bytes = file.segments[0].bytes;
  file.segments.erase(file.segments.begin());
  Segments segments = probe_segments(file);
  ASSERT_EQ(segments[0x47].size(), 0x2202U);
  EXPECT_EQ(segments[0x3F].size(), 0x2202U);
  EXPECT_EQ(segments[0x3F].substr(0, 0x2000), segments[0x47].substr(0, 0x2000));
  expect_registers(segments[0x47], 0x21F0, 0x3F, 0x47);
}

TEST(Loader, ExpandsIteratedData) {
  xout::File file = loader_probe();
  xout::Segment& data = file.segments[1];
  data.attributes |= xout::attribute::kIterated;
  data.bytes = iteration(1001, 1, "abc");
  for (const auto& record : {iteration(0, 0, "no"), iteration(3, 0xFFE, "z")}) {
    data.bytes.insert(data.bytes.end(), record.begin(), record.end());
  }
  std::string expected(1, '\0');
  while (expected.size() < 3004) expected += "abc";
  expected.resize(0xFFE);
  EXPECT_EQ(probe_segments(file)[0x47].substr(0, 0x1002), expected + std::string("zzz\0", 4));
}

TEST(Loader, CutsAFullNearSegmentByAByte) {
  xout::File file = loader_probe();
  file.segments[1].size = 0xF600;
  const std::string near = probe_segments(file)[0x47];
  ASSERT_EQ(near.size(), 0xFFFFU);
  expect_registers(near, 0xFFED, 0x3F, 0x47);
}

TEST(Loader, LeadsTheEntryBlockToTheGateUnlessToldNotTo) {
  const xout::File file = loader_probe();
  const std::string text(file.segments[0].bytes.begin(), file.segments[0].bytes.end());
  Sandbox sandbox;
  const std::string patched = segments_in(sandbox.run_file(xout::serialize(file)))[0x3F];
  EXPECT_EQ(patched.substr(0x17, 7), std::string("\x9C\x9A\0\0\x28\x01\x59", 7));
  EXPECT_EQ(patched.substr(42), text.substr(42));
  sandbox.configure("entry = \"int\"");
  // A handler's way back is patched however calls are entered.
  std::string expected = text;
  expected.replace(0x08, 2, "\xEB\x18").replace(0x22, 8, std::string("\x83\xC4\x02\x9A\0\0\x30\x01", 8));
  EXPECT_EQ(segments_in(sandbox.run_file(xout::serialize(file)))[0x3F], expected);
}

void expect_refused(const ProcessResult& result, const std::string& cause) {
  EXPECT_EQ(result.status, 126) << cause;
  EXPECT_THAT(result.err, testing::HasSubstr(cause));
  EXPECT_EQ(result.out, "");
}

TEST(Loader, NamesWhatIsWrongWithAFile) {
  const auto iterate = [](xout::File& file, std::vector<std::uint8_t> bytes) {
    file.segments[1].attributes |= xout::attribute::kIterated;
    file.segments[1].bytes = std::move(bytes);
  };
  const std::vector<std::pair<std::string, std::function<void(xout::File&)>>> damages = {
      {"386", [](auto& file) { file.cpu = 0x4A; }},
      {"CPU", [](auto& file) { file.cpu = xout::kCpu8086, file.environment = 0x880F; }},
      {"operating system", [](auto& file) { file.os_type = 2; }},
      {"not executable", [](auto& file) { file.environment &= ~xout::renv::kExecutable; }},
      {"stand-alone", [](auto& file) { file.environment |= xout::renv::kStandAlone; }},
      {"no segment table", [](auto& file) { file.environment &= ~xout::renv::kSegmented; }},
      {"bad selector", [](auto& file) { file.segments[0].selector = 0x37; }},
      {"bad selector", [](auto& file) { file.segments[1].selector = 0x44; }},
      {"below data", [](auto& file) { file.entry_selector = file.segments[0].selector = 0x4F; }},
      {"one selector", [](auto& file) { file.segments.push_back(file.segments[0]); }},
      {"one selector", [](auto& file) { file.segments.push_back(file.segments[1]); }},
      {"no data segment", [](auto& file) { file.segments.pop_back(); }},
      {"larger than 64 KiB", [](auto& file) { file.segments[0].size = 0x10001; }},
      {"larger in the file", [](auto& file) { file.segments[1].size = 2; }},
      {"do not fit", [](auto& file) { file.segments[1].size = 0xF601; }},
      {"do not fit", [](auto& file) { file.stack_size = 0xFFFFFFFF; }},
      {"entry point", [](auto& file) { file.entry_offset = file.segments[0].size; }},
      {"entry point", [](auto& file) { file.entry_selector = 0x47; }},
      {"iterated", [&](auto& file) { iterate(file, iteration(0x80000001, 0, "ab")); }},
      {"iterated", [&](auto& file) { iterate(file, iteration(1, 0x1001, "a")); }},
      {"iterated", [&](auto& file) { iterate(file, {1, 0, 0}); }},
  };
  const Sandbox sandbox;
  const xout::File good = loader_probe();
  for (const auto& [cause, damage] : damages) {
    xout::File file = good;
    damage(file);
    expect_refused(sandbox.run_file(xout::serialize(file)), cause);
  }
  const std::string whole = xout::serialize(good);
  for (const std::size_t size : {std::size_t{1}, std::size_t{50}, std::size_t{110}, whole.size() - 1}) {
    expect_refused(sandbox.run_file(whole.substr(0, size)), "cut short");
  }
  expect_refused(sandbox.run_file(""), "empty");
  expect_refused(sandbox.run_file("MZ" + whole), "DOS");
  expect_refused(sandbox.run({build_path("seg286")}), "ELF");
  expect_refused(sandbox.run({"."}), "folder");
  expect_refused(sandbox.run_file(whole, {}, {std::string(5118, 'x')}), "5120");
  EXPECT_EQ(sandbox.run_file(whole, {}, {std::string(5117, 'x')}).status, 0);
  EXPECT_EQ(sandbox.run({"missing"}).status, 127);
}

}  // namespace
}  // namespace seg286::test
