// SPDX-License-Identifier: MIT
// What the manual promises of the generated code: registers, addressing modes and loads of ES.
#include <gmock/gmock.h>

#include "testbench/toolchain/harness.hpp"

namespace seg286::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

std::string assembly_of(const std::string& source, const char* option = "-O2") {
  const TempDir folder;
  const ProcessResult result =
      compile({option, "-S", "-o", "-", folder.write("a.cpp", "#include <seg286/far_ptr.hpp>\n" + source)});
  EXPECT_EQ(result.status, 0) << result.err;
  return result.out;
}

// From the last label that a later jump goes back to, up to that jump.
std::string last_loop(const std::string& assembly) {
  for (size_t end = assembly.rfind(" ?b"); end != std::string::npos; end = assembly.rfind(" ?b", end - 1)) {
    const size_t start = assembly.find(assembly.substr(end + 1, assembly.find('\n', end) - end - 1) + ":");
    if (start < end) return assembly.substr(start, end - start);
  }
  ADD_FAILURE() << "no loop in\n" << assembly;
  return "";
}

TEST(Code, ALoopKeepsItsValuesInRegistersAndStepsAPointer) {
  const std::string loop = last_loop(
      assembly_of("int sum(int* p, int n) { int s = 0; for (int i = 0; i < n; ++i) s += p[i]; return s; }"));
  EXPECT_THAT(loop, ContainsRegex("add .., word \\[(bx|si|di)\\]"));
  EXPECT_THAT(loop, Not(ContainsRegex("bp|shl|mov")));
}

TEST(Code, AddressesUseBaseIndexAndDisplacement) {
  EXPECT_THAT(assembly_of("char at(char* p, int i, int j) { return p[(i ^ j) + 5] + p[0] + p[1]; }"),
              ContainsRegex("\\[bx\\+[sd]i\\+5\\]"));
  EXPECT_THAT(assembly_of("long counts[9]; void count(int i) { ++counts[i]; }"),
              ContainsRegex("adc word \\[..\\+\\$counts\\+2\\], 0"));
  EXPECT_THAT(assembly_of("void bump(far_ptr<int> p) { p[7] += 1; }"),
              ContainsRegex("inc word \\[es:..\\+14\\]"));
}

TEST(Code, ADenseSwitchBecomesATable) {
  EXPECT_THAT(assembly_of("void a(), b(), c(), d(), e(); void f(int n) { switch (n) {"
                          "case 0: a(); case 1: b(); case 2: c(); case 3: d(); case 4: e(); } }"),
              HasSubstr("jmp [cs:"));
}

TEST(Code, ESIsKeptUntilACall) {
  const auto loads = [](const std::string& between) {
    const std::string text =
        assembly_of("void g(); void f(far_ptr<int> p) { p[0] = 1; " + between + " p[1] = 2; }");
    return text.find("mov es") == text.rfind("mov es") ? 1 : 2;
  };
  EXPECT_EQ(loads(""), 1);
  EXPECT_EQ(loads("g();"), 2);
}

TEST(Code, ESIsKeptAcrossACallThatLeavesItAlone) {
  const std::string text = assembly_of(
      "volatile int v; [[gnu::noinline]] void g() { v = 1; } void f(int* p) { p[0] = 1; g(); p[1] = 2; }",
      "-Ml");
  EXPECT_THAT(text, HasSubstr("mov es"));
  EXPECT_EQ(text.find("mov es"), text.rfind("mov es"));
}

TEST(Code, ALoopThatStepsAFarPointerLoadsItsSelectorOnceUnlessToldOtherwise) {
  const std::string source = "int f(char __far* p) { int s = 0; do s += *p; while (*p++); return s; }";
  EXPECT_THAT(last_loop(assembly_of(source)), Not(HasSubstr("mov es")));
  EXPECT_THAT(last_loop(assembly_of(source, "-Ml")), Not(HasSubstr("mov es")));
  EXPECT_THAT(last_loop(assembly_of(source, "-fno-segment-reuse")), HasSubstr("mov es"));
}

TEST(Code, CopyingAndFillingLoopsBecomeStringInstructions) {
  EXPECT_THAT(assembly_of("void f(char* a, char* b, int n) { while (n--) *a++ = *b++; }"),
              HasSubstr("rep movsb"));
  EXPECT_THAT(assembly_of("void f(int* a, int n) { for (int i = 0; i < n; ++i) a[i] = 7; }"),
              HasSubstr("rep stosw"));
}

TEST(Code, ALongCounterStepsAPointerAndCountsInOneWord) {
  EXPECT_THAT(
      assembly_of(
          "int f(int* p, long n) { int s = 0; for (long i = 0; i < n; ++i) s += p[i * 9]; return s; }"),
      Not(ContainsRegex("mul|shl|adc .., 0")));
}

TEST(Code, ESIsLoadedAheadOfALoopOnlyWhereThatIsSafe) {
  const auto loop = [](const std::string& type, const std::string& statement) {
    return last_loop(assembly_of("void g(); volatile int v; void f(unsigned s) { far_ptr<" + type +
                                 "> p(s, 0);" + "for (int i = 0; i < 99; ++i) { " + statement + " } }"));
  };
  EXPECT_THAT(loop("int", "p[i] = i;"), Not(HasSubstr("mov es")));
  EXPECT_THAT(loop("volatile int", "p[i] = i;"), HasSubstr("mov es"));
  EXPECT_THAT(loop("int", "p[i] = i; g();"), HasSubstr("mov es"));
  EXPECT_THAT(loop("int", "p[i] = i; seg286::descriptors_changed();"), HasSubstr("mov es"));
  EXPECT_THAT(loop("int", "if (v) p[i] = i;"), HasSubstr("mov es"));  // the selector may be a bad one
}

}  // namespace
}  // namespace seg286::test
