// SPDX-License-Identifier: MIT
// Directed programs, run on the core at each level of optimisation.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include <random>

#include "testbench/toolchain/harness.hpp"

namespace seg286::test {
namespace {

class AtLevel : public testing::TestWithParam<const char*> {
 protected:
  static void expect_done(Words sources) {
    sources.insert(sources.end(), {GetParam(), "-Wall", "-Wextra", "-Werror"});
    const RomRun run = run_as_rom(sources);
    EXPECT_EQ(run.failure, "");
    EXPECT_EQ(run.output, "done\n");
  }
};

TEST_P(AtLevel, CFeatures) { expect_done({guest_path("language.c")}); }
TEST_P(AtLevel, Loops) { expect_done({guest_path("loops.c")}); }
TEST_P(AtLevel, ObjectsAbove32KiB) { expect_done({guest_path("large_objects.c")}); }
TEST_P(AtLevel, CxxFeatures) { expect_done({guest_path("classes.cpp")}); }
TEST_P(AtLevel, FarPointersAndAssembly) {
  expect_done({guest_path("far.cpp"), guest_path("far_helper.asm")});
}

TEST_P(AtLevel, CxxLibraryOnTheKernel) {
  const ProcessResult run = run_on_kernel({GetParam(), guest_path("library.cpp")}, {"hello"});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(run.out,
            "540000\n10000 5\na string too long to lie in place: ello-42\nx "
            "7\n1000000\n~second\n~first\n1\n~owned\n~local\n~global\n");
}

INSTANTIATE_TEST_SUITE_P(Compiler, AtLevel, testing::Values("-O0", "-O2", "-Os"),
                         [](const auto& level) { return std::string(level.param + 1); });

TEST(Compiler, AFailedCheckIsSeen) {
  const TempDir folder;
  const RomRun run = run_as_rom(
      {folder.write("a.c", "#include \"check.h\"\nint main(void) { CHECK(HIDE(1) == 2); return 3; }")});
  EXPECT_EQ(run.output, "failed: HIDE(1) == 2\n");
  EXPECT_EQ(run.failure, "the program ended with 3");
}

TEST(Compiler, OldStyleCTakesTheOffsetOfABrkctlResult) {
  const TempDir folder;
  const ProcessResult run = run_on_kernel({"-w", folder.write("old.c", R"(
    #include <sys/brk.h>
    twice(n) int n; { return 2 * n; }
    main() {
      char *p = (char *)brkctl(BR_IMPSEG, 10L, 0);
      p[9] = twice(21);
      printf("%d %d\n", p[9], later(p[9], 2));
      return p + 10 != (char *)brkctl(BR_IMPSEG, 0L, 0);
    }
    later(c, n) char c; { return c / n; })")});
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(run.out, "42 21\n");
}

TEST(Compiler, ThirtyTwoBitDivisionIsExactForEveryPairOfSizes) {
  const TempDir folder;
  const RomRun run = run_as_rom({folder.write("divide.c", R"(
    #include "check.h"
    int main(void) {
      unsigned long seed = 1;
      for (int round = 0; round < 4096; ++round) {
        const unsigned long divisor = ((seed = seed * 69069 + 1) | 0x80000000) >> (round & 31);
        unsigned long number = (seed = seed * 69069 + 1) >> (round >> 5 & 31);
        if (round >= 1024) number -= number % divisor + (round >> 10) - 2;  /* around a multiple */
        const unsigned long quotient = HIDE(number) / divisor, remainder = HIDE(number) % divisor;
        CHECK(remainder < divisor && (unsigned long long)HIDE(quotient) * divisor + remainder == number);
      }
      FINISH();
    })")});
  EXPECT_EQ(run.failure + run.output, "done\n");
}

// The optimiser makes integers of any width, but no source can ask for them. So these are written as IR.
class OddWidths {
 public:
  using Wide = __uint128_t;

  void add_width(int width) {
    const auto cut = [&](Wide value) { return value & ((Wide{1} << width) - 1); };
    const auto sign = [&](Wide value) {
      return static_cast<__int128_t>(value << (128 - width)) >> (128 - width);
    };
    // The operands are truncated from wider numbers, so the bits above them are set.
    const Wide x = (Wide{random_()} << 64 | random_()) | Wide{1} << (width - 1);
    const Wide y =
        (Wide{random_()} << 64 | random_()) & ~(Wide{2} << (width - 2) | Wide{1} << (width * 2 / 3));
    const Wide a = cut(x);
    const Wide b = cut(y | 1);
    const int n = 1 + static_cast<int>(random_() % (width - 1));
    const std::string type = fmt::format("i{}", width);
    const auto check = [&](const std::string& operation, Wide expected, bool truth = false) {
      add_check(type, x, y | 1, x << width | n, fmt::format(operation, fmt::arg("t", type), fmt::arg("n", n)),
                truth ? "i1" : type, cut(expected));
    };
    check("add {t} %a, %b", a + b);
    check("sub {t} %b, %a", b - a);
    check("mul {t} %a, %b", a * b);
    check("udiv {t} %a, %b", a / b);
    check("urem {t} %a, %b", a % b);
    check("sdiv {t} %a, %b", sign(a) / sign(b));
    check("srem {t} %a, %b", sign(a) % sign(b));
    for (const std::string count : {"%n", "{n}"}) {
      check("shl {t} %a, " + count, a << n);
      check("lshr {t} %a, " + count, a >> n);
      check("ashr {t} %a, " + count, sign(a) >> n);
      check("call {t} @llvm.fshl.{t}({t} %a, {t} %b, {t} " + count + ")", a << n | b >> (width - n));
    }
    check("icmp ult {t} %a, %b", 0, true);
    check("icmp slt {t} %a, %b", 1, true);
    check("call {t} @llvm.abs.{t}({t} %a, i1 0)", -sign(a));
    check("call {t} @llvm.ctlz.{t}({t} %n, i1 0)", width - 32 + __builtin_clz(n));
    check("call {t} @llvm.usub.sat.{t}({t} %b, {t} %a)", 0);
    check("call {t} @llvm.scmp.{t}.{t}({t} %a, {t} %b)", -1);
  }

  std::string module() const {
    return "target triple = \"msp430\"\n" + functions_ + "define i16 @main() {\n" + calls_ +
           "ret i16 0\n}\n" + "declare void @report(i16, ptr)\n";
  }

 private:
  static std::string literal(Wide value) {
    return fmt::format("u0x{:016X}{:016X}", static_cast<uint64_t>(value >> 64), static_cast<uint64_t>(value));
  }

  void add_check(const std::string& type, Wide a, Wide b, Wide n, const std::string& operation,
                 const std::string& result, Wide expected) {
    functions_ += fmt::format(R"(
      @a{0} = global i96 {2}
      @b{0} = global i96 {3}
      @n{0} = global i96 {4}
      @text{0} = constant [{8} x i8] c"{5}\00"
      define void @f{0}() noinline optnone {{
        %wide.a = load volatile i96, ptr @a{0}
        %wide.b = load volatile i96, ptr @b{0}
        %wide.n = load volatile i96, ptr @n{0}
        %a = trunc i96 %wide.a to {1}
        %b = trunc i96 %wide.b to {1}
        %n = trunc i96 %wide.n to {1}
        %result = {5}
        %right = icmp eq {6} %result, {7}
        %word = zext i1 %right to i16
        call void @report(i16 %word, ptr @text{0})
        ret void
      }})",
                              count_, type, literal(a), literal(b), literal(n), operation, result,
                              literal(expected), operation.size() + 1);
    calls_ += fmt::format("call void @f{}()\n", count_++);
  }

  std::mt19937_64 random_{286};
  std::string functions_;
  std::string calls_;
  int count_ = 0;
};

TEST(Compiler, IntegersOfOddWidths) {
  OddWidths checks;
  for (const int width : {3, 11, 17, 24, 33, 48, 65}) checks.add_width(width);
  const TempDir folder;
  const ProcessResult assembled =
      run_process({"clang-19", "--target=msp430", "-c", "-emit-llvm", "-Xclang", "-disable-llvm-passes",
                   folder.write("odd.ll", checks.module()), "-o", folder / "odd.o"});
  ASSERT_EQ(assembled.status, 0) << assembled.err;
  const RomRun run = run_as_rom({folder / "odd.o", folder.write("report.c", R"(
    #include "check.h"
    void report(int right, const char* text) { say(right ? "." : text); })")});
  EXPECT_EQ(run.failure + run.output, std::string(7 * 21, '.'));
}

}  // namespace
}  // namespace seg286::test
