// SPDX-License-Identifier: MIT
#include "testbench/protection/differential/rom.hpp"

#include <algorithm>
#include <stdexcept>

#include "sc_models/cpu/memory_image.hpp"

namespace seg286::protection {
namespace {

constexpr std::size_t kMonitorImage = 0x300;
constexpr std::size_t kBaseline = 0x500;
constexpr std::size_t kCases = 0x900;
constexpr std::size_t kResetVector = 0xFFF0;
constexpr Word kEnd = 0xFFFF;
constexpr std::string_view kMark = "<286";
constexpr std::string_view kGreeting{"<286\1\0", 6};

// Takes the next report out of `text`, unless it is cut short or makes no sense. An emulator may have put
// messages of its own before it.
std::optional<Result> take_result(std::string_view& text) {
  const std::size_t mark = text.find(kMark);
  if (mark == std::string_view::npos) return std::nullopt;
  text.remove_prefix(mark + kMark.size());
  bool sound = true;
  const auto next = [&]() -> Word {
    sound = sound && text.size() >= 2;
    if (!sound) return kEnd;
    const Word word = static_cast<Byte>(text[0]) | static_cast<Byte>(text[1]) << 8U;
    text.remove_prefix(2);
    return word;
  };
  Result result;
  const Word catcher = next();
  result.end = catcher == 0 ? Result::End::kShutdown : Result::End::kCaught;
  if (catcher == 0) return result;
  if (!arena::is_catcher(catcher)) return std::nullopt;
  result.vector = arena::vector_of(catcher);
  const Word sp = next();
  const Word top = next();
  if (sp != monitor::kStackTop) result.error = top;
  result.task = next();
  result.status_word = next() & ~msw::kReserved;
  result.arena = Arena::baseline();
  for (Word offset = next(); offset != kEnd; offset = next()) {
    if (offset > arena::kSize - 2) return std::nullopt;
    result.arena.set_word(offset, next());
  }
  return sound ? std::optional(result) : std::nullopt;
}

}  // namespace

Code patches(const Arena& arena, const Arena& key) {
  const auto changed = [&](unsigned offset) {
    return offset < arena::kSize && arena.word(offset) != Arena::baseline().word(offset);
  };
  Code runs;
  for (unsigned start = 0; start < arena::kSize; start += 2) {
    if (!changed(start)) continue;
    Code words;
    unsigned end = start;
    // A gap of up to two words costs no more than the head of a new run.
    for (; changed(end) || changed(end + 2) || changed(end + 4); end += 2)
      words = words + op::word(arena.word(end) ^ key.word(end));
    runs = runs + op::word(words.size() / 2) + op::word(start) + words;
    start = end;
  }
  return runs + op::word(0);
}

Rom reporting_rom() {
  return Rom({
#include "reporter.inc"
  });
}

Rom::Rom(const std::vector<Byte>& program) : image_(kRomSize, 0xFF), end_(kCases) {
  std::copy(program.begin(), program.end(), image_.begin());
  std::copy(monitor::image().begin(), monitor::image().end(), &image_[kMonitorImage]);
  for (unsigned i = 0; i < arena::kSize; ++i) image_[kBaseline + i] = Arena::baseline().byte(i);
  const Code jump = op::jmp_far(kLowRomBase >> 4U, 0);
  std::copy(jump.bytes.begin(), jump.bytes.end(), &image_[kResetVector]);
}

bool Rom::add(const Code& record) {
  if (end_ + record.size() + sizeof kEnd > kResetVector) return false;
  std::copy(record.bytes.begin(), record.bytes.end(), &image_[end_]);
  end_ += record.size();
  ++cases_;
  return true;
}

std::vector<Result> read_results(std::string_view output) {
  const std::size_t start = output.find(kGreeting);
  if (start == std::string_view::npos) {
    throw std::runtime_error("the ROM did not start; the machine said: " +
                             std::string(output.substr(0, 2000)));
  }
  output.remove_prefix(start + kGreeting.size());
  std::vector<Result> results;
  while (const std::optional<Result> result = take_result(output)) results.push_back(*result);
  return results;
}

}  // namespace seg286::protection
