// SPDX-License-Identifier: MIT
#include "testbench/scoreboard/campaign/program.hpp"

#include <algorithm>
#include <cstring>

#include "toolchain/xout/symbols.hpp"

namespace seg286::campaign {
namespace {

using Bytes = std::vector<std::uint8_t>;

// Random bytes alone fault within a few instructions, so some are instructions that reach for the kernel.
Bytes random_code(Dice& dice) {
  const auto byte = [&] { return static_cast<std::uint8_t>(dice.below(256)); };
  const auto selector = [&] {
    return static_cast<std::uint8_t>(dice.one_in(2) ? 0x3F + 8 * dice.below(6) : byte());
  };
  Bytes code;
  while (code.size() < kRandomCodeBytes) {
    const auto number = dice.pick<std::uint8_t>({3, 4, 17, 20, 40, 40, 40, 42, 63});
    const auto function = static_cast<std::uint8_t>(8 + dice.below(12));
    const auto segment = dice.pick<std::uint8_t>({0x07, 0x17, 0x1F});
    const Bytes piece = dice.pick<Bytes>({
        {byte(), byte(), byte()},
        {byte(), byte(), byte()},
        {byte()},
        {0xB8, number, function, 0xCD, 0x05},                                  // mov ax; int 5
        {0xB8, number, function, 0x9C, 0x9A, 0, 0, 0x28, 0x01, 0x59},          // mov ax; the call gate
        {0xB8, 0x28, 0x13, 0xBB, 2, 0, 0xB9, byte(), 1, 0x31, 0xF6, 0xCD, 5},  // BR_NEWSEG
        {0xCD, static_cast<std::uint8_t>(0xF0 + dice.below(12))},              // Floating point
        {0xB8, 48, 0, 0xBB, dice.pick<std::uint8_t>({4, 8, 11}), 0, 0xB9, byte(), 0, 0x8C, 0xCE, 0xCD,
         5},                             // signal
        {0x68, selector(), 0, segment},  // push; pop ES, SS or DS
        {0x68, byte(), static_cast<std::uint8_t>(byte() & (dice.one_in(4) ? 0xFF : 0xFE)), 0x9D},  // popf
        {0x0F, static_cast<std::uint8_t>(dice.below(7)), byte()},  // A system instruction
    });
    code.insert(code.end(), piece.begin(), piece.end());
  }
  code.resize(kRandomCodeBytes);
  return code;
}

xout::Segment far_data(Dice& dice, std::uint16_t selector) {
  xout::Segment segment{xout::Segment::kData, xout::attribute::kMemory, selector, 0, {}};
  segment.size = dice.one_in(8) ? 0 : 1 + dice.below(1500);
  segment.bytes.resize(dice.below(segment.size + 1));
  for (std::uint8_t& byte : segment.bytes) byte = static_cast<std::uint8_t>(dice.below(256));
  return segment;
}

}  // namespace

xout::File make_program(Plan plan, Dice& dice, std::uint32_t ballast) {
  xout::File file = xout::read(SEG286_RANDOM_PROGRAM);
  const std::uint32_t plan_offset = xout::SymbolTable(file).find("plan")->value;
  file.symbols.clear();
  xout::Segment text = file.segments.at(0);
  xout::Segment data = file.segments.at(1);
  data.bytes = xout::memory_image(data);
  data.size += dice.below(600);
  file.stack_size = 768 + dice.below(600);

  plan.seed = 1 + dice.below(UINT32_MAX);
  plan.large_data = dice.below(2);
  if (plan.large_data != 0) file.environment |= xout::renv::kLargeData;
  if (plan.large_data != 0 || dice.one_in(2)) file.environment |= xout::renv::kLargeText;

  file.segments = {text};
  if (ballast != 0) {
    for (; ballast != 0; ballast -= file.segments.back().size, data.selector += 8) {
      file.segments.push_back({text.type, text.attributes, data.selector, std::min(ballast, 0x10000U), {}});
    }
  } else if (plan.mode == Mode::kBytes || dice.one_in(4)) {
    plan.random_code = data.selector;
    data.selector += 8;
    file.segments.push_back(
        {text.type, text.attributes, plan.random_code, kRandomCodeBytes, random_code(dice)});
  } else if (dice.one_in(5)) {
    // The build leaves room for the text below the data.
    if (text.bytes.size() > SEG286_RANDOM_DATA_ORIGIN)
      throw xout::Error("the random program has outgrown its room");
    std::copy(text.bytes.begin(), text.bytes.end(), data.bytes.begin());
    file.environment &= ~(xout::renv::kSplit | xout::renv::kPureText);
    file.segments.clear();
  }
  std::memcpy(&data.bytes.at(plan_offset), &plan, sizeof plan);
  file.segments.push_back(data);
  for (std::uint32_t count = dice.one_in(4) ? 1 + dice.below(3) : 0; count != 0; --count) {
    file.segments.push_back(far_data(dice, file.segments.back().selector + 8));
  }
  return file;
}

}  // namespace seg286::campaign
