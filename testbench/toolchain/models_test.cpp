// SPDX-License-Identifier: MIT
// The memory models, the keywords, floating point and old C, on the kernel.
#include <gmock/gmock.h>

#include "testbench/toolchain/harness.hpp"
#include "toolchain/xout/symbols.hpp"

namespace seg286::test {
namespace {

void expect_done_on_kernel(const Words& arguments) {
  const ProcessResult run = run_on_kernel(arguments);
  EXPECT_EQ(run.status, 0) << run.err;
  EXPECT_EQ(run.out, "done\n");
}

class InModel : public testing::TestWithParam<Words> {
 protected:
  static void expect_done(Words arguments) {
    arguments.insert(arguments.end(), GetParam().begin(), GetParam().end());
    expect_done_on_kernel(arguments);
  }
};

TEST_P(InModel, CFeatures) { expect_done({guest_path("language.c")}); }
TEST_P(InModel, CxxFeatures) { expect_done({guest_path("classes.cpp")}); }
TEST_P(InModel, FloatingPoint) { expect_done({guest_path("floats.c")}); }
TEST_P(InModel, OldC) { expect_done({"-w", guest_path("old_style.c")}); }
TEST_P(InModel, Keywords) { expect_done({"-Me", "-Werror", guest_path("keywords.c")}); }

INSTANTIATE_TEST_SUITE_P(Compiler, InModel,
                         testing::Values(Words{"-Ms", "-O0", "-g"}, Words{"-Ms", "-O2"}, Words{"-Mm", "-Os"},
                                         Words{"-Ml", "-O2", "-g"}, Words{"-Mh", "-O2"}),
                         [](const auto& each) { return each.param[0].substr(1) + each.param[1].substr(1); });

TEST(Models, KeywordsInCxx) {
  for (const char* model : {"-Me", "-Mle"})
    expect_done_on_kernel({model, "-x", "c++", guest_path("keywords.c")});
}

TEST(Models, AGuardedReadStaysBehindItsGuard) {
  const TempDir folder;
  const ProcessResult run = run_on_kernel({"-Ml", folder.write("a.cpp", R"(
    #include <seg286/far_ptr.hpp>
    [[gnu::noinline]] int f(unsigned s, unsigned at, bool wanted) { return wanted ? *far_ptr<int>(s, at) : 5; }
    volatile unsigned zero;
    int main() { return f(zero, zero, zero); })")});
  EXPECT_EQ(run.status, 5) << run.err;
}

TEST(Models, TheHugeModelNeedsNoKeyword) { expect_done_on_kernel({"-Mh", guest_path("huge_model.c")}); }

TEST(Models, CodeAndDataSpreadOverSegments) {
  const TempDir folder;
  const std::string source = folder.write("a.c", R"(
    #define LONG(name, next) __attribute__((noinline)) int name(int n) { asm volatile("times 40000 nop"); return next; }
    #ifdef M_LDATA
    volatile char a[40000u], b[40000u] = {4};
    #else
    volatile char a[1], b[1] = {4};
    #endif
    LONG(first, n + 1)
    int (*volatile pointer)(int) = first;
    LONG(second, pointer(n) * 2)
    int main(void) { a[sizeof a - 1] = 3; return second(b[0]) + a[sizeof a - 1] + (pointer == first); })");
  for (const auto& [model, environment, data] :
       {std::tuple("-Mm", 0xC84F, 1), std::tuple("-Ml", 0xC86F, 3)}) {
    ASSERT_EQ(compile({model, source, "-o", folder / "a"}).status, 0);
    const xout::File file = xout::read(folder / "a");
    const xout::SymbolTable symbols(file);
    EXPECT_EQ(file.environment, environment);
    EXPECT_NE(symbols.find("first")->selector, symbols.find("second")->selector);
    const auto is_data = [](const xout::Segment& each) { return each.type == xout::Segment::kData; };
    EXPECT_EQ(std::count_if(file.segments.begin(), file.segments.end(), is_data), data);
    EXPECT_EQ(run_process({build_path("seg286"), "run", "--check", folder / "a"}).status, 14);
  }
  EXPECT_THAT(compile({source, "-o", folder / "a"}).err, testing::HasSubstr("-Mm gives it several segments"));
}

TEST(Models, TheLargeModelsBreakSpillsIntoNewSegments) {
  const TempDir folder;
  expect_done_on_kernel({"-Ml", "-I", guest_path(""), folder.write("a.c", R"(
    #include <stdlib.h>
    #include "check.h"
    int main(void) {
      char *first = sbrk(30000), *second = sbrk(30000), *third = sbrk(30000);
      CHECK(second == first + 30000 && FAR_SELECTOR(third) > FAR_SELECTOR(first) && FAR_OFFSET(third) == 0);
      third[29999] = 1;
      sbrk(-30010);
      CHECK(sbrk(0) == second + 29990 && brk(second) == 0 && sbrk(0) == second);
      char *a = malloc(50000u), *b = malloc(50000u);
      CHECK(a != 0 && b != 0 && FAR_SELECTOR(a) != FAR_SELECTOR(b));
      FINISH();
    })")});
}

TEST(Models, TheExampleOfTheBrkctlPage) {
  const std::string path = source_path("../shared/manuals/brkctl-sco.txt");
  if (!std::filesystem::exists(path)) GTEST_SKIP() << "there is no " << path;
  const std::string page = read_file(path);
  const size_t start = page.find("#include", page.find("Example"));
  std::string example = page.substr(start, page.find("Notes", start) - start);
  for (const char* mark : {"``", "''"}) {
    for (size_t at = 0; (at = example.find(mark)) != std::string::npos;) example.replace(at, 2, "\"");
  }
  std::string expected;
  for (int number = 1; number <= 20000; ++number) expected += std::to_string(number) + "\n";
  const TempDir folder;
  const std::string source = folder.write("a.c", example);
  for (const char* model : {"-Me", "-Mme"}) {
    const ProcessResult run = run_on_kernel({model, source});
    EXPECT_EQ(run.status, 0) << run.err;
    EXPECT_TRUE(run.out == expected) << model;
  }
}

TEST(Models, TheLinkerMarksTheEndsOfTextDataAndBss) {
  const TempDir folder;
  const std::string source = folder.write("a.c", R"(
    #include "check.h"
    extern char etext[], edata[], end[];
    char set[2] = {1}, zeroed[2];
    int main(void) {
      CHECK(HIDE(&set[0]) < edata && edata <= HIDE(&zeroed[0]) && HIDE(zeroed + 2) <= end);
      CHECK(FAR_OFFSET(FAR_CODE_ADDRESS(main)) < FAR_OFFSET((uintptr_t)etext));
      FINISH();
    })");
  for (const char* model : {"-Ms", "-Ml"}) expect_done_on_kernel({model, "-I", guest_path(""), source});
  EXPECT_EQ(
      run_on_kernel({folder.write("b.c", "volatile int end = 7; int main(void) { return end; }")}).status, 7);
}

}  // namespace
}  // namespace seg286::test
