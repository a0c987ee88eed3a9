// SPDX-License-Identifier: MIT
#include "toolchain/xout/xout.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <memory>

namespace seg286::xout {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the records are copied as they lie in the file");

constexpr size_t kSpareHeaderBytes = 2;  // that we write after record::Header
constexpr uint32_t kLargestSegment = 0x10000;

std::string_view slice(std::string_view bytes, size_t offset, size_t size, const std::string& what) {
  if (offset > bytes.size() || size > bytes.size() - offset) throw Error(what + " is cut short");
  return bytes.substr(offset, size);
}

// Takes a record off the front of the bytes.
template <class Record>
Record take(std::string_view& bytes, const std::string& what) {
  Record result;
  std::memcpy(&result, slice(bytes, 0, sizeof result, what).data(), sizeof result);
  bytes.remove_prefix(sizeof result);
  return result;
}

template <class Record>
std::string as_bytes(const Record& fields) {
  return {reinterpret_cast<const char*>(&fields), sizeof fields};
}

void parse_symbols(std::string_view table, std::vector<Symbol>& symbols) {
  while (!table.empty()) {
    const auto head = take<record::Symbol>(table, "the last symbol");
    const size_t end = table.find('\0');
    if (end == std::string_view::npos) throw Error("the last symbol is cut short");
    symbols.push_back({std::string(table.substr(0, end)),
                       static_cast<Symbol::Kind>(head.type & record::kSymbolKind),
                       (head.type & record::kExternal) != 0, head.selector, head.value});
    table.remove_prefix(end + 1);
  }
}

Segment symbol_segment(const std::vector<Symbol>& symbols) {
  std::string table;
  for (const Symbol& symbol : symbols) {
    const auto type = static_cast<uint16_t>(symbol.kind | (symbol.external ? record::kExternal : 0));
    table += as_bytes(record::Symbol{type, symbol.selector, symbol.value}) + symbol.name + '\0';
  }
  return {record::kSymbols, 0, 0, 0, {table.begin(), table.end()}};
}

void expand_records(std::string_view records, std::vector<uint8_t>& image) {
  uint64_t written = 0;
  while (!records.empty()) {
    const auto head = take<record::Iteration>(records, "an iteration record");
    const auto pattern = slice(records, 0, head.bytes, "an iteration record");
    const uint64_t length = uint64_t{head.repeats} * pattern.size();
    if (head.offset + length > image.size())
      throw Error("an iteration record runs past the end of its segment");
    written += length;
    if (written > 16 * uint64_t{kLargestSegment}) throw Error("iteration records overlap too often");
    for (uint64_t i = 0; i < length; ++i) image[head.offset + i] = pattern[i % pattern.size()];
    records.remove_prefix(pattern.size());
  }
}

}  // namespace

File parse(std::string_view bytes) {
  if (bytes.substr(0, sizeof record::kMagic) != as_bytes(record::kMagic)) throw Error("not an x.out file");
  std::string_view start = bytes;
  const auto header = take<record::Header>(start, "the header");
  if (header.extension_bytes < record::kLeastExtension || (header.environment & renv::kSegmented) == 0) {
    throw Error("the x.out file has no segment table");
  }
  File file;
  file.cpu = header.cpu;
  file.environment = header.environment;
  file.os_type = header.system;
  file.os_version = header.system_version;
  file.stack_size = header.stack_bytes;
  file.entry_selector = header.entry_selector;
  file.entry_offset = header.entry;

  auto table = slice(bytes, header.table_position, header.table_bytes, "the segment table");
  if (table.size() / sizeof(record::Segment) > kMaxSegments)
    throw Error("the segment table has too many entries");
  size_t total = 0;
  for (int number = 0; table.size() >= sizeof(record::Segment); ++number) {
    const auto entry = take<record::Segment>(table, "the segment table");
    const auto contents = slice(bytes, entry.position, entry.file_bytes, "segment " + std::to_string(number));
    total += contents.size();
    if (total > bytes.size()) throw Error("segments overlap in the file");
    if (total > kMaxContents) throw Error("the segments and symbols have more than 64 MiB");
    if (entry.type == record::kSymbols) {
      parse_symbols(contents, file.symbols);
    } else if (entry.type == record::kDebug) {
      file.debug = contents;
    } else {
      file.segments.push_back({entry.type,
                               entry.attributes,
                               entry.selector,
                               entry.memory_bytes,
                               {contents.begin(), contents.end()}});
    }
  }
  return file;
}

// The file is mapped, so that what lies outside its segments costs nothing.
File read(const std::filesystem::path& path) {
  std::error_code error;
  const size_t size = std::filesystem::file_size(path, error);
  if (error) throw Error(path.string() + ": " + error.message());
  const size_t mapped = std::max<size_t>(size, 1);
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  void* start = mmap(nullptr, mapped, PROT_READ, MAP_PRIVATE, descriptor, 0);
  if (descriptor >= 0) close(descriptor);
  if (start == MAP_FAILED) throw Error(path.string() + ": cannot be read");
  const auto unmap = [mapped](void* bytes) { munmap(bytes, mapped); };
  const std::unique_ptr<void, decltype(unmap)> mapping(start, unmap);
  try {
    return parse({static_cast<const char*>(start), size});
  } catch (const Error& cause) {
    throw Error(path.string() + ": " + cause.what());
  }
}

std::string serialize(const File& file) {
  std::vector<Segment> segments = file.segments;
  if (!file.symbols.empty()) segments.push_back(symbol_segment(file.symbols));
  if (!file.debug.empty())
    segments.push_back({record::kDebug, 0, 0, 0, {file.debug.begin(), file.debug.end()}});

  record::Header header{};
  header.magic = record::kMagic;
  header.extension_bytes = record::kLeastExtension + kSpareHeaderBytes;
  header.entry = file.entry_offset;
  header.cpu = file.cpu;
  header.environment = file.environment;
  header.stack_bytes = file.stack_size;
  header.table_position = sizeof header + kSpareHeaderBytes;
  header.table_bytes = segments.size() * sizeof(record::Segment);
  header.system = file.os_type;
  header.system_version = file.os_version;
  header.entry_selector = file.entry_selector;

  std::string table;
  std::string contents;
  for (const Segment& segment : segments) {
    const auto stored = static_cast<uint32_t>(segment.bytes.size());
    const auto position = static_cast<uint32_t>(header.table_position + header.table_bytes + contents.size());
    table += as_bytes(record::Segment{
        segment.type, segment.attributes, segment.selector, 0, position, stored, segment.size, {}});
    contents.append(segment.bytes.begin(), segment.bytes.end());
    if (segment.type == Segment::kText) header.text_bytes += stored;
    if (segment.type == record::kSymbols) header.symbol_bytes += stored;
    if (segment.type == Segment::kData) {
      header.data_bytes += stored;
      header.bss_bytes += segment.size - std::min(segment.size, stored);
    }
  }
  return as_bytes(header) + std::string(kSpareHeaderBytes, '\0') + table + contents;
}

std::vector<uint8_t> memory_image(const Segment& segment) {
  if (segment.size > kLargestSegment) throw Error("a segment is larger than 64 KiB");
  std::vector<uint8_t> image(segment.size);
  if ((segment.attributes & attribute::kIterated) != 0) {
    expand_records({reinterpret_cast<const char*>(segment.bytes.data()), segment.bytes.size()}, image);
  } else if (segment.bytes.size() > image.size()) {
    throw Error("a segment has more bytes in the file than in memory");
  } else {
    std::copy(segment.bytes.begin(), segment.bytes.end(), image.begin());
  }
  return image;
}

}  // namespace seg286::xout
