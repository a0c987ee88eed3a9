// SPDX-License-Identifier: MIT
// The x.out library, against the format's offsets and against damaged files.
#include "toolchain/xout/xout.hpp"

#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include "support/testing/files.hpp"
#include "toolchain/xout/debug.hpp"
#include "toolchain/xout/symbols.hpp"

namespace seg286::xout {
namespace {

File sample_file() {
  File file;
  file.stack_size = 0x800;
  file.entry_offset = 2;
  file.segments = {{Segment::kText, 0x8008, 0x3F, 3, {0x90, 0x90, 0xC3}},
                   {Segment::kData, 0x8004, 0x47, 10, {7, 8}}};
  file.symbols = {{"_ZN1n1fEi", Symbol::kText, true, 0x3F, 2}, {"count", Symbol::kBss, false, 0x47, 4}};
  return file;
}

unsigned word_at(const std::string& bytes, size_t at) {
  return static_cast<uint8_t>(bytes.at(at)) | static_cast<uint8_t>(bytes.at(at + 1)) << 8;
}

TEST(Xout, FieldsLieWhereXenixReadsThem) {
  const std::string bytes = serialize(sample_file());
  const size_t data = word_at(bytes, 0x34) + 32;
  const std::vector<std::pair<size_t, unsigned>> expected{
      {0x00, 0x0206},   {0x02, 44},         {0x04, 3},
      {0x08, 2},        {0x0C, 8},          {0x18, 2},
      {0x1C, 0x49},     {0x1E, 0xC80F},     {0x30, 0x800},
      {0x38, 96},       {0x46, 0x0201},     {0x48, 0x3F},
      {data, 2},        {data + 2, 0x8004}, {data + 4, 0x47},
      {data + 0x0C, 2}, {data + 0x10, 10},  {word_at(bytes, data + 8), 0x0807}};
  for (const auto& [at, value] : expected) EXPECT_EQ(word_at(bytes, at), value) << "at " << at;
  EXPECT_THAT(bytes, testing::EndsWith(std::string("\4\0\x47\0\4\0\0\0count\0", 14)));
  EXPECT_EQ(serialize(parse(bytes)), bytes);
}

TEST(Xout, SymbolsAreFoundByAddressAndByName) {
  const SymbolTable symbols(parse(serialize(sample_file())));
  EXPECT_EQ(symbols.containing(0x3F, 1), nullptr);
  EXPECT_EQ(symbols.containing(0x47, 3), nullptr);
  ASSERT_NE(symbols.containing(0x3F, 9), nullptr);
  EXPECT_EQ(demangle(symbols.containing(0x3F, 9)->name), "n::f(int)");
  EXPECT_EQ(symbols.find("n::f"), symbols.containing(0x3F, 2));
  EXPECT_EQ(symbols.find("f"), nullptr);
}

TEST(Xout, IterationRecordsAreExpandedWithinTheSegment) {
  Segment segment{Segment::kData, attribute::kIterated, 0x47, 6, {2, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 5, 6}};
  EXPECT_THAT(memory_image(segment), testing::ElementsAre(0, 5, 6, 5, 6, 0));
  segment.bytes[4] = 3;
  EXPECT_THROW(memory_image(segment), Error);
}

TEST(Xout, AFileOfAnyLengthKeepsItsSymbols) {
  const test::TempDir folder;
  const std::string path = folder.write("long", serialize(sample_file()));
  std::filesystem::resize_file(path, 2 * kMaxContents);
  EXPECT_EQ(read(path).symbols.size(), 2);
}

TEST(Xout, DebugSectionsComeBackAndDamageIsNamed) {
  const DebugSections sections{{".debug_frame", "abc"}, {".debug_line", std::string("\x40\0\0\0d", 5)}};
  File file = sample_file();
  EXPECT_TRUE(LineTable(file).empty());
  file.debug = pack_debug_sections(sections);
  EXPECT_EQ(debug_sections(parse(serialize(file))), sections);
  EXPECT_THROW(LineTable{file}, Error);
  file.debug.resize(60);
  EXPECT_THROW(debug_sections(file), Error);
}

TEST(Xout, EveryCutFileIsRefused) {
  const std::string bytes = serialize(sample_file());
  for (size_t size = 0; size < bytes.size(); ++size)
    EXPECT_THROW(parse(bytes.substr(0, size)), Error) << size;
}

RC_GTEST_PROP(Xout, ADamagedFileIsRefusedOrStaysWithinItsSize, (uint8_t at, uint8_t value)) {
  std::string bytes = serialize(sample_file());
  bytes[at % bytes.size()] = static_cast<char>(value);
  size_t total = 0;
  try {
    for (const Segment& segment : parse(bytes).segments) total += segment.bytes.size();
  } catch (const Error& error) {
    RC_ASSERT(*error.what() != '\0');
  }
  RC_ASSERT(total <= bytes.size());
}

}  // namespace
}  // namespace seg286::xout
