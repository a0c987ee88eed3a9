// SPDX-License-Identifier: MIT
#include "tools/debugger/frame_window.hpp"

#include <dwarf.h>

#include <algorithm>
#include <array>
#include <map>

#include "tools/debugger/session.hpp"

namespace seg286::gdb {
namespace {

// The window has a record for each value of SP and each tag of SS. Its words are the caller's registers.
enum RecordWord : std::uint8_t {
  kSpWord,
  kSsWord,
  kIpWord,
  kCsWord,
  kBpWord,
  kBpSegmentWord,
  kSiWord,
  kDiWord,
  kRecordWords
};
constexpr unsigned kRecordBytes = 2 * kRecordWords;
constexpr std::uint32_t kCommonEntryId = 0xFFFFFFFF;

// Four bits, which differ between rings 0 and 3 and mostly between two stacks of one ring.
unsigned stack_tag(std::uint16_t ss) { return (ss & 1U) << 3U | ss % 7U; }

std::string octets(std::initializer_list<unsigned> values) { return {values.begin(), values.end()}; }
std::string long_word(std::uint32_t value) {
  return octets({value, value >> 8U, value >> 16U, value >> 24U});
}

// A DWARF expression, with its length, for a field in the record of the present SS:SP.
std::string record_field(RecordWord word, unsigned bytes) {
  const auto literal = [](unsigned value) -> unsigned { return DW_OP_lit0 + value; };
  const std::string expression = octets({DW_OP_breg4, 0, DW_OP_dup, literal(16), DW_OP_shr}) +  // SS:SP, SS
                                 octets({DW_OP_dup, literal(1), DW_OP_and, literal(3), DW_OP_shl, DW_OP_swap,
                                         literal(7), DW_OP_mod, DW_OP_or}) +  // SS:SP, tag
                                 octets({literal(16), DW_OP_shl, DW_OP_swap, DW_OP_const2u, 0xFF, 0xFF,
                                         DW_OP_and, DW_OP_or}) +  // tag:SP
                                 octets({literal(kRecordBytes), DW_OP_mul, DW_OP_const4u}) +
                                 long_word(kFrameWindow + 2 * word) +
                                 octets({DW_OP_plus, DW_OP_deref_size, bytes});
  return static_cast<char>(expression.size()) + expression;
}

std::string with_length(std::string entry) {
  entry.resize((entry.size() + 3) / 4 * 4, DW_CFA_nop);
  return long_word(entry.size()) + entry;
}

std::string common_entry() {
  constexpr unsigned kVersion = 4, kAddressBytes = 4;
  const auto rule = [](unsigned number, RecordWord word, unsigned bytes) {
    return octets({DW_CFA_val_expression, number}) + record_field(word, bytes);
  };
  // No augmentation and no segment; factors of 1 for code and data.
  return with_length(long_word(kCommonEntryId) + octets({kVersion, 0, kAddressBytes, 0, 1, 1, kPc}) +
                     octets({DW_CFA_def_cfa_expression}) + record_field(kSpWord, 4) + rule(kPc, kIpWord, 4) +
                     rule(kBp, kBpWord, 4) + rule(kSi, kSiWord, 2) + rule(kDi, kDiWord, 2));
}

// From where each entry's addresses begin to where they end.
std::map<std::uint32_t, std::uint64_t> covered_ranges(const std::string& section) {
  const auto long_at = [&](std::size_t at) {
    std::uint32_t value = 0;
    for (std::size_t i = 4; i-- > 0;) value = value << 8U | static_cast<unsigned char>(section[at + i]);
    return value;
  };
  std::map<std::uint32_t, std::uint64_t> ranges;
  for (std::size_t at = 0; at + 16 <= section.size(); at += std::size_t{4} + long_at(at)) {
    if (long_at(at + 4) == kCommonEntryId) continue;
    std::uint64_t& end = ranges[long_at(at + 8)];
    end = std::max(end, std::uint64_t{long_at(at + 8)} + long_at(at + 12));
  }
  return ranges;
}

}  // namespace

std::string with_window_rules(std::string debug_frame) {
  std::map<std::uint32_t, std::uint64_t> ranges = covered_ranges(debug_frame);
  ranges.try_emplace(UINT32_MAX, UINT32_MAX);
  const std::string common = long_word(debug_frame.size());
  debug_frame += common_entry();
  std::uint64_t gap = 0;
  for (const auto& [begin, end] : ranges) {
    if (gap < begin) debug_frame += with_length(common + long_word(gap) + long_word(begin - gap));
    gap = std::max(gap, end);
  }
  return debug_frame;
}

std::uint8_t read_frame_window(const std::vector<inspect::Frame>& frames, std::uint32_t offset) {
  const std::uint32_t record = offset / kRecordBytes;
  const std::uint32_t height = inspect::stack_height(static_cast<std::uint16_t>(record));
  const auto frame = std::find_if(frames.rbegin(), frames.rend(), [&](const inspect::Frame& one) {
    return stack_tag(one.ss) == record >> 16U && inspect::stack_height(one.sp) >= height;
  });
  // The outermost function returns to address 0, where GDB ends a backtrace.
  std::array<std::uint16_t, kRecordWords> words{0xFFFF, 0xFFFF};
  if (frame != frames.rend()) {
    const auto& regs = frame->caller_regs;
    words = {regs[kSp], frame->caller_ss, frame->return_ip, frame->caller.cs,
             regs[kBp], frame->caller_ss, regs[kSi],        regs[kDi]};
  }
  return static_cast<std::uint8_t>(words[offset % kRecordBytes / 2] >> offset % 2 * 8);
}

}  // namespace seg286::gdb
