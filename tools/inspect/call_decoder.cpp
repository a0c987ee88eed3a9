// SPDX-License-Identifier: MIT
#include "tools/inspect/call_decoder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "tools/inspect/text.hpp"

namespace seg286::inspect {
namespace {

constexpr std::uint16_t kReadCall = 3;
constexpr std::size_t kShownBytes = 32, kShownPath = 256;

// A letter for each argument:
//   d int   u unsigned   x hexadecimal   o octal   l long   F far pointer   c brkctl's command
//   p data pointer   s string   b bytes, counted by the next   f function pointer
//   S far pointer of which registers carry only the selector
// The result is one of d u x o l F, or 0 for a call whose success leaves no result in the registers.
struct Signature {
  std::uint16_t number;
  const char* arguments;
  char result;
  bool memory = false;
};

// clang-format off
constexpr std::array<Signature, 55> kSignatures{{
    {1, "d", 'd'}, {2, "", 'd'}, {3, "dpu", 'u'}, {4, "dbu", 'u'}, {5, "soo", 'd'}, {6, "d", 'd'}, {7, "", 'd'},
    {8, "so", 'd'}, {9, "ss", 'd'}, {10, "s", 'd'}, {11, "sp", '0'}, {12, "s", 'd'}, {13, "", 'l'},
    {15, "so", 'd'}, {17, "p", 'd', true}, {18, "sp", 'd'}, {19, "dld", 'l'}, {20, "", 'd'}, {23, "d", 'd'},
    {24, "", 'd'}, {27, "u", 'u'}, {28, "dp", 'd'}, {29, "", 'd'}, {33, "so", 'd'}, {34, "d", 'd'},
    {36, "", 'd'}, {37, "dd", 'd'}, {41, "d", 'd'}, {42, "", 'd'}, {43, "p", 'l'}, {46, "d", 'd'}, {47, "", 'd'},
    {48, "df", 'x'}, {54, "dxp", 'd'}, {59, "spp", '0'}, {60, "o", 'o'}, {61, "s", 'd'}, {62, "ddx", 'd'},
    {63, "dl", 'l'}, {79, "s", 'd'}, {80, "so", 'd'},
    {0x0828, "x", 'x', true}, {0x0B28, "p", 'd'}, {0x0D28, "sxuo", 'F', true}, {0x0E28, "F", 'd', true}, {0x0F28, "px", 'd'},
    {0x1028, "p", 'd'}, {0x1128, "p", 'd'}, {0x1228, "pd", 'd'}, {0x1328, "clS", 'F', true},
    {0x4028, "dp", 'd'}, {0x4128, "dp", 'd'}, {0x4228, "", 'u'}, {0x4328, "lux", 'F', true},
    {0x4428, "F", 'd', true}}};

constexpr std::array<const char*, 40> kErrorNames{
    "0", "EPERM", "ENOENT", "ESRCH", "EINTR", "EIO", "ENXIO", "E2BIG", "ENOEXEC", "EBADF", "ECHILD", "EAGAIN",
    "ENOMEM", "EACCES", "EFAULT", "ENOTBLK", "EBUSY", "EEXIST", "EXDEV", "ENODEV", "ENOTDIR", "EISDIR", "EINVAL",
    "ENFILE", "EMFILE", "ENOTTY", "ETXTBSY", "EFBIG", "ENOSPC", "ESPIPE", "EROFS", "EMLINK", "EPIPE", "EDOM",
    "ERANGE", "EUCLEAN", "EDEADLOCK", "ENOTNAM", "ENAVAIL", "EISNAM"};
// clang-format on

Signature signature_of(std::uint16_t number) {
  const auto* found = std::find_if(kSignatures.begin(), kSignatures.end(),
                                   [&](const Signature& entry) { return entry.number == number; });
  return found != kSignatures.end() ? *found : Signature{number, "xxxx", 'd'};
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

}  // namespace

bool is_memory_call(std::uint16_t number) { return signature_of(number).memory; }

void CallDecoder::enter(const Machine& machine, const SystemCall& call, std::uint16_t environment,
                        CallRecord& record) {
  const CpuState& state = call.entry_state;
  const bool list = (environment & xout::renv::kLargeData) != 0 || (state.regs[kAx] & 0x80U) != 0;
  const bool far_text = (environment & xout::renv::kLargeText) != 0;
  const std::array<std::uint16_t, 8> words = argument_words(machine, state, list);
  record.name = system_call_name(call.number);

  std::size_t next = 0;
  for (const char letter : std::string_view(signature_of(call.number).arguments)) {
    const bool data_pointer = std::string_view("psbS").find(letter) != std::string_view::npos;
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
    record.result = "-1 " + (ax < kErrorNames.size() ? kErrorNames[ax] : std::to_string(ax));
    return;
  }
  const char letter = signature_of(record.number).result;
  record.result = letter == '0' ? "0" : spell(letter, ax, bx);
  record.value = letter == '0' ? 0 : ax;
  if (letter == 'l' || letter == 'F') record.value = std::uint32_t{bx} << 16U | ax;
  if (record.number == kReadCall) {
    record.arguments[1] =
        contents(machine, state, buffer_selector_, buffer_offset_, ax).value_or(record.arguments[1]);
  }
}

}  // namespace seg286::inspect
