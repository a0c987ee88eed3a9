// SPDX-License-Identifier: MIT
// The model against the host's own x87, wherever the 80287 and its successors agree: on normal operands, with
// affine infinity and masked exceptions. Both run the same instruction bytes from the same FSAVE image.
#include <gtest/gtest.h>

#include <random>

#include "sc_models/x87/tests/chip.hpp"

namespace seg286::x87 {
namespace {

#ifdef __x86_64__

struct HostImage {
  std::uint32_t control, status, tags;
  std::array<std::uint32_t, 4> pointers;
  std::array<std::uint16_t, 40> registers;
};

// In 64-bit code, an r/m field of 6 addresses the operand through RSI.
template <unsigned kBytes>
void run_on_host(HostImage& image, Words& memory) {
  asm volatile("frstor %0; .byte %c1, %c2; fnsave %0"
               : "+m"(image)
               : "i"(kBytes >> 8U), "i"(kBytes & 0xFFU), "S"(memory.data())
               : "memory");
}

Chip host_result(Chip chip, void (*instruction)(HostImage&, Words&)) {
  Chip saved = chip;
  saved.run(0xDD36);
  HostImage image{saved.memory[0], saved.memory[1], saved.memory[2], {}, {}};
  std::copy_n(&saved.memory[7], 40, image.registers.begin());
  instruction(image, chip.memory);
  saved.memory[1] = image.status;
  saved.memory[2] = image.tags;
  std::copy_n(image.registers.begin(), 40, &saved.memory[7]);
  chip.state = saved.run(0xDD26).state;
  return chip;
}

class Operands {
 public:
  // Long runs of ones and zeros make ties and carries; the exponents gather at the edges of each format.
  Real real() {
    constexpr std::array<int, 12> kCentres{0, 0, 0, 0, 15, 62, 127, -126, 1023, -1022, 8191, -8191};
    if (below(40) == 0) return below(2) == 0 ? Real::zero(below(2) == 0) : Real::infinity(below(2) == 0);
    const int spread = below(2) == 0 ? 3 : 66;
    const int exponent = kCentres[below(kCentres.size())] + static_cast<int>(below(2 * spread)) - spread;
    return {bits() | Real::kIntegerBit, static_cast<std::uint16_t>(exponent + Real::kBias), below(2) == 0};
  }
  std::uint64_t bits() {
    std::uint64_t bits = below(2) == 0 ? random_() << below(64) : 0;
    for (unsigned runs = below(4); runs != 0; --runs) bits ^= ~std::uint64_t{0} >> below(64);
    return bits;
  }
  // A normal number in memory, or any integer.
  void fill(Chip& chip, Format format) {
    chip.holding(bits());
    if (format == Format::kShortReal) chip.memory[1] = (chip.memory[1] & 0xFEFFU) | 0x0080U;
    if (format == Format::kLongReal) chip.memory[3] = (chip.memory[3] & 0xFFDFU) | 0x0010U;
    if (format != Format::kDecimal) return;
    const Chip digits = Chip({from_integer(static_cast<std::int64_t>(bits()) / 10)}).run(0xDF36);
    chip.memory = digits.memory;
  }
  unsigned below(unsigned limit) { return random_() % limit; }

 private:
  std::mt19937_64 random_{286};
};

// Overflow under directed rounding, and an exact tiny result, are reported differently; rules_test.cpp has
// those.
void expect_same(const Chip& model, const Chip& host, const Instruction& instruction) {
  const auto rounding = Context(model.state.control).rounding();
  std::uint16_t compared = kExceptions;
  if ((host.exceptions() & kInexact) == 0) compared &= ~kUnderflow;
  if ((host.exceptions() & kOverflow) != 0 && rounding == Rounding::kChop) return;
  if (rounding != Rounding::kNearest) compared &= ~kOverflow;
  if (instruction.operation == Operation::kCompare || instruction.operation == Operation::kCompareAndPop ||
      instruction.operation == Operation::kTest || instruction.operation == Operation::kExamine) {
    compared |= kC3 | kC2 | kC0;
  }
  ASSERT_EQ(model.state.flags & compared, host.state.flags & compared);
  ASSERT_EQ(model.state.top, host.state.top);
  for (unsigned index = 0; index < 8; ++index) {
    ASSERT_EQ(model.state.is_empty(index), host.state.is_empty(index));
    if (model.state.is_empty(index)) continue;
    ASSERT_EQ(model.state.st(index), host.state.st(index));
  }
  ASSERT_EQ(model.memory, host.memory);
}

void compare_with_host(unsigned bytes, void (*on_host)(HostImage&, Words&), unsigned count) {
  Operands operands;
  const Instruction instruction = decode(bytes & 0x7FFU);
  for (unsigned round = 0; round < count; ++round) {
    for (const unsigned precision : {0, 2, 3}) {
      for (unsigned rounding = 0; rounding < 4; ++rounding) {
        Chip before({operands.real(), operands.real()},
                    kAffine | rounding << kRoundingShift | precision << kPrecisionShift | 0x7F);
        operands.fill(before, instruction.format);
        expect_same(Chip(before).run(bytes), host_result(before, on_host), instruction);
        ASSERT_FALSE(testing::Test::HasFailure())
            << std::hex << bytes << " with control " << before.state.control << " on " << before.top() << ", "
            << before.state.st(1) << " and " << before.stored(4);
      }
    }
  }
}

template <unsigned... kBytes>
void compare_all(unsigned count) {
  (compare_with_host(kBytes, run_on_host<kBytes>, count), ...);
}

// All eight values of the reg field.
template <unsigned kBytes>
void compare_group(unsigned count) {
  compare_all<kBytes, kBytes + 8, kBytes + 16, kBytes + 24, kBytes + 32, kBytes + 40, kBytes + 48,
              kBytes + 56>(count);
}

TEST(Host, BasicOperationsRoundAlikeInEveryPrecisionAndMode) {
  compare_all<0xD8C1, 0xD8E1, 0xD8C9, 0xD8F1, 0xD9FA>(2000);
}

TEST(Host, EveryFormOfArithmeticAgrees) {
  compare_group<0xD8C1>(30);
  compare_group<0xDCC1>(30);
  compare_group<0xDEC1>(30);
  compare_group<0xD806>(30);
  compare_group<0xDA06>(30);
  compare_group<0xDC06>(30);
  compare_group<0xDE06>(30);
}

TEST(Host, ConversionsAgree) {
  compare_all<0xD906, 0xDD06, 0xDF06, 0xDB06, 0xDF2E, 0xDF26>(50);
  compare_all<0xD916, 0xD91E, 0xDD16, 0xDD1E, 0xDB3E, 0xDF16, 0xDF1E, 0xDB16, 0xDB1E, 0xDF3E, 0xDF36, 0xD9FC>(
      300);
}

TEST(Host, StackOperationsAgree) {
  compare_all<0xD9C1, 0xD9C9, 0xDDC9, 0xDFC9, 0xDDD1, 0xDDD9, 0xD9D9, 0xDFD1, 0xDFD9, 0xDDC1, 0xDFC1, 0xD9D0,
              0xD9E0, 0xD9E1, 0xD9E4, 0xD9E5, 0xD9F6, 0xD9F7, 0xD9E8, 0xD9EE>(10);
  // ST(3) is empty.
  compare_all<0xD9C3, 0xD9CB, 0xD8C3, 0xDEF3, 0xD8D3>(2);
}

TEST(Host, ConstantsAgreeWhenRoundedToNearest) {
  const auto on_host = {run_on_host<0xD9E9>, run_on_host<0xD9EA>, run_on_host<0xD9EB>, run_on_host<0xD9EC>,
                        run_on_host<0xD9ED>};
  unsigned bytes = 0xD9E9;
  for (const auto instruction : on_host)
    EXPECT_EQ(Chip().run(bytes++).top(), host_result(Chip(), instruction).top());
}

TEST(Host, RemainderScaleAndExtractAgree) {
  Operands operands;
  const auto near_one = [&](unsigned spread) {
    return Real{operands.bits() | Real::kIntegerBit,
                static_cast<std::uint16_t>(Real::kBias + operands.below(spread)), operands.below(2) == 0};
  };
  for (unsigned round = 0; round < 2000; ++round) {
    const Chip before({near_one(64), near_one(13)});
    const Chip remainder = host_result(before, run_on_host<0xD9F8>);
    ASSERT_EQ(Chip(before).run(0xD9F8).top(), remainder.top());
    ASSERT_EQ(Chip(before).run(0xD9F8).conditions(), remainder.conditions());
    ASSERT_EQ(Chip(before).run(0xD9FD).top(), host_result(before, run_on_host<0xD9FD>).top());
    expect_same(Chip(before).run(0xD9F4), host_result(before, run_on_host<0xD9F4>), decode(0x1F4));
  }
}

// The host's own are within one unit in the last place.
TEST(Host, TranscendentalsAgreeToTheLastBitButOne) {
  Operands operands;
  const auto expect_close = [](const Real& model, const Real& host) {
    const auto place = [](const Real& real) {
      return static_cast<__int128_t>(real.biased_exponent) << 63U | (real.significand & ~Real::kIntegerBit);
    };
    const __int128_t distance = place(model) - place(host);
    EXPECT_TRUE(model.negative == host.negative && distance >= -1 && distance <= 1) << model << " " << host;
  };
  for (unsigned round = 0; round < 300; ++round) {
    const Real small{operands.bits() | Real::kIntegerBit,
                     static_cast<std::uint16_t>(0x3FFC - operands.below(9))};
    const Real large{operands.bits() | Real::kIntegerBit,
                     static_cast<std::uint16_t>(0x4000 + operands.below(9))};
    const Chip small_on_top({small, large});
    const Chip large_on_top({large, small});
    expect_close(Chip(small_on_top).run(0xD9F0).top(), host_result(small_on_top, run_on_host<0xD9F0>).top());
    expect_close(Chip(small_on_top).run(0xD9F1).top(), host_result(small_on_top, run_on_host<0xD9F1>).top());
    expect_close(Chip(small_on_top).run(0xD9F9).top(), host_result(small_on_top, run_on_host<0xD9F9>).top());
    expect_close(Chip(large_on_top).run(0xD9F3).top(), host_result(large_on_top, run_on_host<0xD9F3>).top());
    expect_close(Chip(small_on_top).run(0xD9F2).run(0xDEF9).top(),
                 host_result(small_on_top, run_on_host<0xD9F2>).state.st(1));
  }
}

#else

TEST(Host, HasAnX87) { GTEST_SKIP() << "the host is not an x86-64, so it has no x87 to compare with"; }

#endif

}  // namespace
}  // namespace seg286::x87
