// SPDX-License-Identifier: MIT
// The sizes here are those of the program that made the recordings, whose answers depend on them.
#include "testbench/kernel/replay/replay.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <sstream>
#include <stdexcept>

#include "support/text_file.hpp"
#include "syscalls/table.hpp"
#include "toolchain/xout/xout.hpp"

namespace seg286::replay {
namespace {

using sys::CallNumber;
using Words = std::vector<long>;

constexpr std::size_t kMostCalls = 200, kLargestRecording = 1U << 20U;
constexpr std::uint32_t kDataBytes = 0x3001, kStackBytes = 0x800;

// Offsets in the data. The table has AX and five argument words for each call.
constexpr std::size_t kPathAt = 0x10, kLargeDataAt = 0x2A, kTableEndAt = 0x2C, kTableAt = 0x30;
constexpr std::size_t kCallWords = 6;
constexpr std::string_view kSharedPath = "/sd1";

// A result is the carry flag, AX, BX, and then what LAR and LSL say of each of the first data selectors.
constexpr std::size_t kSelectors = 8, kResultWords = 3 + 2 * kSelectors;

Words words_of(const std::string& call, bool large_data) {
  std::istringstream text(call);
  std::string name;
  text >> name;
  Words given;
  for (std::string word; text >> word;) {
    char* end = nullptr;
    given.push_back(std::strtol(word.c_str(), &end, 0));
    if (*end != '\0') throw std::runtime_error(fmt::format("'{}' in '{}' is no number", word, call));
  }
  const auto is = [&](const char* wanted, std::size_t count) {
    return name == wanted && given.size() == count;
  };
  const auto ax = [](CallNumber number) { return static_cast<long>(number); };
  if (is("getpid", 0)) return {ax(CallNumber::kGetpid)};
  if (is("stkgrow", 1)) return {ax(CallNumber::kStkgrow), given[0]};
  if (is("brk", 2)) return {ax(CallNumber::kBrk), given[1], given[0]};
  if (is("sdfree", 2)) return {ax(CallNumber::kSdfree), given[1], given[0]};
  if (is("brkctl", 3)) {
    return {ax(CallNumber::kBrkctl),   given[0], given[1], given[1] >> 16U,
            large_data ? 0 : given[2], given[2]};
  }
  if (!is("sdget", 2)) throw std::runtime_error(fmt::format("'{}' is no call that can be replayed", call));
  Words words{ax(CallNumber::kSdget), kPathAt, given[0], given[1] - 1, 0666};
  if (large_data) words.insert(words.begin() + 2, xout::kDataSelector);
  return words;
}

}  // namespace

Recording read_recording(const std::filesystem::path& path) {
  Recording recording;
  std::istringstream lines(read_text_file(path, kLargestRecording));
  std::string line;
  for (bool first = true; std::getline(lines, line); first = false) {
    if (!line.empty() && line.back() == '\r') line.pop_back();
    if (first) recording.large_data = line.find("large") != std::string::npos;
    if (line.empty() || line.front() == '#') continue;
    const std::size_t tab = line.find('\t');
    recording.calls.push_back(line.substr(0, tab));
    recording.answers.push_back(tab == std::string::npos ? "" : line.substr(tab + 1));
  }
  return recording;
}

std::string make_program(const std::vector<std::string>& calls, bool large_data) {
  if (calls.empty() || calls.size() > kMostCalls) {
    throw std::runtime_error(fmt::format("a program makes 1 to {} calls, not {}", kMostCalls, calls.size()));
  }
  std::vector<std::uint8_t> data(kTableAt + 2 * kCallWords * calls.size());
  const auto put = [&](std::size_t offset, long word) {
    data.at(offset) = static_cast<std::uint8_t>(word);
    data.at(offset + 1) = static_cast<std::uint8_t>(word >> 8U);
  };
  std::copy(kSharedPath.begin(), kSharedPath.end(), data.begin() + kPathAt);
  put(kLargeDataAt, large_data ? 1 : 0);
  put(kTableEndAt, static_cast<long>(data.size()));
  for (std::size_t index = 0; index < calls.size(); ++index) {
    std::size_t word = index * kCallWords;
    for (const long value : words_of(calls[index], large_data)) put(kTableAt + 2 * word++, value);
  }

  const std::vector<std::uint8_t> text{
#include "testbench/kernel/replay_text.inc"
  };
  xout::File file;
  if (large_data) file.environment |= xout::renv::kLargeData;
  file.stack_size = kStackBytes;
  file.segments = {{xout::Segment::kText, xout::attribute::kMemory | xout::attribute::kPure,
                    xout::kTextSelector, static_cast<std::uint32_t>(text.size()), text},
                   {xout::Segment::kData, xout::attribute::kMemory | xout::attribute::kHasBss,
                    xout::kDataSelector, kDataBytes, data}};
  return xout::serialize(file);
}

std::vector<std::string> decode_answers(const std::string& output) {
  constexpr unsigned kPresent = 0x8000;
  std::vector<std::string> answers;
  for (std::size_t start = 0; start + 2 * kResultWords <= output.size(); start += 2 * kResultWords) {
    const auto word = [&](std::size_t index) {
      return (output[start + 2 * index] & 0xFFU) | (output[start + 2 * index + 1] & 0xFFU) << 8U;
    };
    std::vector<std::string> limits;
    for (std::size_t index = 0; index < kSelectors; ++index) {
      if ((word(3 + 2 * index) & kPresent) == 0) continue;
      limits.push_back(fmt::format("{:x}={:04x}", xout::kDataSelector + 8 * index, word(4 + 2 * index)));
    }
    const std::string answer =
        word(0) != 0 ? fmt::format("errno {}", word(1)) : fmt::format("{:04x}:{:04x}", word(2), word(1));
    answers.push_back(fmt::format("{}\t{}", answer, fmt::join(limits, " ")));
  }
  return answers;
}

}  // namespace seg286::replay
