// SPDX-License-Identifier: MIT
#include "tools/inspect/call_decoder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "syscalls/table.hpp"
#include "tools/inspect/text.hpp"

namespace seg286::inspect {
namespace {

using sys::CallNumber;

constexpr std::size_t kShownBytes = 32, kShownPath = 256;

sys::Signature signature_of(std::uint16_t number) {
  const sys::Signature* known = sys::find_signature(CallNumber{number});
  return known != nullptr ? *known : sys::Signature{CallNumber{number}, "", "xxxx", 'd'};
}

std::string brkctl_command(std::uint16_t command) {
  constexpr std::uint16_t kHuge = 0x40;
  constexpr std::array<const char*, 4> kCommands{"BR_ARGSEG", "BR_NEWSEG", "BR_IMPSEG", "BR_FREESEG"};
  const unsigned index = (command & ~kHuge) - 1U;
  if (index >= kCommands.size()) return fmt::format("{:#x}", command);
  return std::string(kCommands[index]) + ((command & kHuge) != 0 ? "|BR_HUGE" : "");
}

std::string spell(char letter, std::uint16_t low, std::uint16_t high) {
  switch (letter) {
    case 'd':
      return std::to_string(static_cast<std::int16_t>(low));
    case 'u':
      return std::to_string(low);
    case 'o':
      return fmt::format("{:#o}", low);
    case 'l':
      return std::to_string(static_cast<std::int32_t>(std::uint32_t{high} << 16U | low));
    case 'F':
      return far_address(high, low);
    case 'c':
      return brkctl_command(low);
    default:
      return fmt::format("{:#06x}", low);
  }
}

// Up to `count` bytes; fewer if the segment ends.
std::string read_guest(const Machine& machine, const CpuState& state, std::uint16_t selector,
                       std::uint32_t offset, std::size_t count) {
  std::string bytes;
  while (bytes.size() < count) {
    const std::optional<std::uint32_t> address = physical_address(machine, state, selector, offset++);
    if (!address) break;
    bytes += static_cast<char>(machine.read_word(*address));
  }
  return bytes;
}

std::string quoted_bytes(const std::string& bytes, bool more) {
  return fmt::format("\"{}\"{}", escaped(bytes), more ? "..." : "");
}

// The argument words, from the registers or from the list at SS:BX.
std::array<std::uint16_t, 8> argument_words(const Machine& machine, const CpuState& state, bool list) {
  if (!list) return {state.regs[kBx], state.regs[kCx], state.regs[kSi], state.regs[kDi]};
  std::array<std::uint16_t, 8> words{};
  const std::string bytes =
      read_guest(machine, state, state.segments[kSs].selector, state.regs[kBx], sizeof words);
  for (std::size_t i = 0; i < bytes.size(); ++i) words[i / 2] |= (bytes[i] & 0xFF) << i % 2 * 8;
  return words;
}

// What a string or a buffer holds, or nothing if it is not inside its segment.
std::optional<std::string> contents(const Machine& machine, const CpuState& state, std::uint16_t selector,
                                    std::uint16_t offset, std::optional<std::size_t> count) {
  const std::size_t wanted = count ? std::min(*count, kShownBytes) : kShownPath;
  const std::string bytes = read_guest(machine, state, selector, offset, wanted);
  const std::size_t end = bytes.find('\0');
  if (!count && end != std::string::npos) return quoted_bytes(bytes.substr(0, end), false);
  if (bytes.size() < wanted) return std::nullopt;
  return quoted_bytes(bytes, !count || *count > wanted);
}

// Without the program's file, the model shows in the call: with large data, Xenix's library points BX just
// past two far return addresses, its caller's and its own. And no command of brkctl is as high as a stack.
std::uint16_t guess_environment(const Machine& machine, const SystemCall& call) {
  constexpr unsigned kTwoReturns = 8, kMostPushedSince = 6, kLeastStack = 0x100;
  const CpuState& state = call.entry_state;
  const std::uint16_t bx = state.regs[kBx];
  const auto is_code_selector = [&](unsigned below) {
    const auto selector =
        machine.read_word(state.segments[kSs].base + static_cast<std::uint16_t>(bx - below));
    const std::optional<Descriptor> descriptor = look_up(machine, state, selector);
    return protection::rpl(selector) == 3 && descriptor && descriptor->rights().code();
  };
  const bool past_returns =
      bx - state.regs[kSp] - kTwoReturns <= kMostPushedSince && is_code_selector(2) && is_code_selector(6);
  const bool large = past_returns || (CallNumber{call.number} == CallNumber::kBrkctl && bx >= kLeastStack);
  return large ? xout::renv::kLargeData | xout::renv::kLargeText : 0;
}

}  // namespace

bool is_memory_call(std::uint16_t number) {
  constexpr std::array<CallNumber, 7> kMemoryCalls{
      CallNumber::kBrk,    CallNumber::kBrkctl, CallNumber::kStkgrow, CallNumber::kSdget,
      CallNumber::kSdfree, CallNumber::kMmap,   CallNumber::kMunmap};
  return std::find(kMemoryCalls.begin(), kMemoryCalls.end(), CallNumber{number}) != kMemoryCalls.end();
}

void CallDecoder::enter(const Machine& machine, const SystemCall& call,
                        std::optional<std::uint16_t> known_environment, CallRecord& record) {
  const std::uint16_t environment = known_environment ? *known_environment : guess_environment(machine, call);
  const CpuState& state = call.entry_state;
  const bool list = (environment & xout::renv::kLargeData) != 0 || (state.regs[kAx] & sys::kListForm) != 0;
  const bool far_text = (environment & xout::renv::kLargeText) != 0;
  const std::array<std::uint16_t, 8> words = argument_words(machine, state, list);
  record.name = system_call_name(call.number);

  std::size_t next = 0;
  for (const char letter : std::string_view(signature_of(call.number).arguments)) {
    const bool data_pointer = sys::passing_of(letter) == 'p' || sys::passing_of(letter) == 's';
    const bool far = letter == 'F' || (letter == 'f' && far_text) || (data_pointer && list);
    const std::uint16_t low = words[next++];
    const std::uint16_t high = far || letter == 'l' ? words[next++] : state.segments[kSs].selector;
    std::optional<std::string> text;
    if (letter == 's') text = contents(machine, state, high, low, std::nullopt);
    if (letter == 'b') text = contents(machine, state, high, low, words[next]);
    record.arguments.push_back(text.value_or(spell(far ? 'F' : letter, low, high)));
    if (letter == 'p') {
      buffer_selector_ = high;
      buffer_offset_ = low;
    }
  }
}

void CallDecoder::leave(const Machine& machine, CallRecord& record) const {
  const CpuState state = machine.core().state();
  const std::uint16_t ax = state.regs[kAx], bx = state.regs[kBx];
  if ((state.flags & 1U) != 0) {
    record.error = ax;
    record.result = "-1 " + (ax < std::size(sys::kErrorNames) ? sys::kErrorNames[ax] : std::to_string(ax));
    return;
  }
  const char letter = signature_of(record.number).result;
  record.result = letter == '0' ? "0" : spell(letter, ax, bx);
  record.value = letter == '0' ? 0 : ax;
  if (letter == 'l' || letter == 'F') record.value = std::uint32_t{bx} << 16U | ax;
  if (CallNumber{record.number} == CallNumber::kRead) {
    record.arguments[1] =
        contents(machine, state, buffer_selector_, buffer_offset_, ax).value_or(record.arguments[1]);
  }
}

}  // namespace seg286::inspect
