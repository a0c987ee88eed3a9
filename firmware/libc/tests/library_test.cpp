// SPDX-License-Identifier: MIT
// Runs the programs of guest/ in each memory model. SEG286_LIBC_ROUNDS multiplies the random cases.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cstdlib>
#include <sstream>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"

namespace seg286::test {
namespace {

std::string test_program(const std::string& name) { return build_path("firmware/libc/tests/" + name); }

std::string output_on_286(const TempDir& root, std::vector<std::string> words) {
  words.insert(words.begin(), {build_path("seg286"), "run", "--max-clocks", "4000000000"});
  const ProcessResult result = run_process(words, "", root.path());
  EXPECT_EQ(result.status, 0) << result.err;
  EXPECT_EQ(result.err, "");
  return result.out;
}

std::vector<std::string> lines_of(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> lines;
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

void expect_same_line(const std::string& ours, const std::string& hosts) { ASSERT_EQ(ours, hosts); }

// A line has a name, the bits of two arguments and a result, and errno.
void expect_close_line(const std::string& ours, const std::string& hosts) {
  std::string name;
  std::uint64_t unused = 0;
  std::uint64_t results[2] = {};
  std::istringstream(ours) >> name >> std::hex >> unused >> unused >> results[0];
  std::istringstream(hosts) >> name >> std::hex >> unused >> unused >> results[1];
  const std::string exact =
      " ceil floor fmod rint round sqrt trunc split_fraction split_and_join single_root ";
  const std::uint64_t tolerance = exact.find(" " + name + " ") == std::string::npos ? 1 : 0;
  ASSERT_TRUE(results[0] - results[1] + tolerance <= 2 * tolerance && ours.back() == hosts.back())
      << ours << "\n"
      << hosts;
}

class Library : public testing::TestWithParam<char> {
 protected:
  [[nodiscard]] static std::string ours(const std::string& name) {
    return test_program(name + "_" + GetParam());
  }

  // The larger models take the same paths, so a quarter of the rounds will do.
  void compare(const std::string& name, int rounds, const std::string& zone = "GMT0",
               void (*expect)(const std::string&, const std::string&) = expect_same_line) {
    const char* const factor = std::getenv("SEG286_LIBC_ROUNDS");
    const std::string count = std::to_string((GetParam() == 's' ? rounds : rounds / 4) *
                                             (factor != nullptr ? std::stoi(factor) : 1));
    const TempDir host_folder;
    const auto expected =
        lines_of(run_process({"env", "TZ=" + zone, test_program("libc_portable_host"), name, count}, "",
                             host_folder.path())
                     .out);
    const auto lines = lines_of(output_on_286(root_, {"--env", "TZ=" + zone, ours("portable"), name, count}));
    ASSERT_FALSE(expected.empty());
    for (std::size_t index = 0; index < std::min(lines.size(), expected.size()); ++index)
      ASSERT_NO_FATAL_FAILURE(expect(lines[index], expected[index])) << "line " << index + 1;
    EXPECT_EQ(lines.size(), expected.size());
  }

  std::string run_case(const std::string& name) {
    return output_on_286(root_, {"--check", ours("unix"), name});
  }

  TempDir root_;
};

// The middle model has the small one's data and the large one's code, so only what touches the kernel is run
// in it.
class UnixLibrary : public Library {};

std::string model_name(const testing::TestParamInfo<char>& each) { return {each.param}; }
INSTANTIATE_TEST_SUITE_P(Model, Library, testing::Values('s', 'l', 'h'), model_name);
INSTANTIATE_TEST_SUITE_P(Model, UnixLibrary, testing::Values('s', 'm', 'l', 'h'), model_name);

TEST_P(Library, PrintsAndScansLikeTheHost) {
  compare("printf", 120);
  compare("scanf", 120);
}

TEST_P(Library, TreatsStringsLikeTheHost) { compare("strings", 60); }

TEST_P(Library, TreatsFilesLikeTheHost) {
  compare("files", 8);
  EXPECT_EQ(read_file(root_ / "unclosed"), "written at exit");
}

TEST_P(Library, TellsTheTimeLikeTheHost) {
  for (const char* zone : {"GMT0", "CET-1CEST,M3.5.0,M10.5.0/3", "LHST-10:30LHDT-11,M10.1.0,M4.1.0"})
    compare("time", 8, zone);
}

TEST_P(Library, ConvertsFloatsLikeTheHost) { compare("floats", 32); }
TEST_P(Library, DoesMathematicsLikeTheHost) { compare("math", 32, "GMT0", expect_close_line); }

TEST_P(UnixLibrary, MakesTheUnixCalls) {
  root_.write("etc/passwd", "root::0:0::/:\nbin:x:3:3:Files:/bin:/bin/csh\n");
  root_.write("etc/group", "bin::3:bin,root");
  std::filesystem::create_directory(root_ / "bin");
  std::filesystem::copy_file(ours("unix"), root_ / "bin/sh");
  for (const char* name : {"signals", "folders", "names"}) EXPECT_EQ(run_case(name), "passed\n") << name;
  EXPECT_EQ(run_case("commands"), "<a><count1><l1><le><p1>passed\n");
}

TEST_P(UnixLibrary, TakesAndGivesBackMemory) {
  for (const char* name : {"realloc", "segments"}) EXPECT_EQ(run_case(name), "passed\n") << name;
}

TEST(Containers, WorkLikeTheHosts) {
  const std::string expected = run_process({test_program("libc_containers_host")}).out;
  for (const char* name : {"containers_s", "containers_l"})
    EXPECT_EQ(output_on_286({}, {test_program(name)}), expected);
}

class SmallProgram : public testing::Test {
 protected:
  std::string output_of(const std::string& source, const std::string& standard) {
    const ProcessResult built =
        run_process({build_path("seg286-cc"), standard, "-w", root_.write("a.c", source), "-o", root_ / "a"});
    EXPECT_EQ(built.status, 0) << built.err;
    return output_on_286(root_, {"a"});
  }

  TempDir root_;
};

TEST_F(SmallProgram, MayDeclareTheLibraryItself) {
  EXPECT_EQ(output_of("#include <varargs.h>\n"
                      "extern char *sys_errlist[], *index(); int isprint(int);\n"
                      "last(va_alist) va_dcl { va_list list; va_start(list); va_arg(list, long); return "
                      "va_arg(list, int); }\n"
                      "main() { printf(\"%d %s %D %d\", isprint('a'), index(sys_errlist[2], 'f'), 70000L, "
                      "last(1L, 5)); return 0; }",
                      "-std=c89"),
            "1 file or directory 70000 5");
}

TEST_F(SmallProgram, MayUseTheNamesThatIsoCLeavesToIt) {
  EXPECT_EQ(
      output_of(
          "#include <stdio.h>\n#include <time.h>\n"
          "int read = 1, write = 2, open = 3, close, lseek, unlink, isatty, stat; char timezone[] = "
          "\"own\";\n"
          "int main(void) { time_t now = 0; FILE* file = tmpfile(); fputs(ctime(&now), file); rewind(file);\n"
          "  printf(\"%c %d %s\", getc(file), read + write + open, timezone); return fclose(file); }",
          "-std=c89"),
      "T 6 own");
}

TEST_F(SmallProgram, WithoutFloatingPointHasNoneOfItsCode) {
  EXPECT_EQ(
      output_of(
          "#include <math.h>\n#include <stdio.h>\n"
          "int main(int count, char** words) { return printf(words[1] ? words[1] : \"%5d\", count) - 5; }",
          "-O2"),
      "    1");
  const std::string with_symbols = read_file(root_ / "a");
  EXPECT_NE(with_symbols.find("print_step"), std::string::npos);
  for (const char* name : {"print_float", "Digits", "__seg286_floats"})
    EXPECT_EQ(with_symbols.find(name), std::string::npos) << name;
}

TEST(FarArray, TakesUnderTenMillionClocks) {
  EXPECT_EQ(
      run_process({build_path("seg286"), "run", "--max-clocks", "10000000", build_path("examples/far_array")})
          .status,
      0);
}

}  // namespace
}  // namespace seg286::test
