// SPDX-License-Identifier: MIT
// Each header compiles alone. Ours are tried under every standard. libstdc++'s take far longer, so they are
// tried under the default one, unless SEG286_EVERY_STANDARD is set.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <sstream>

#include "support/testing/files.hpp"
#include "support/testing/process.hpp"

namespace seg286::test {
namespace {

namespace fs = std::filesystem;

constexpr std::array<const char*, 6> kCxxStandards{"c++98", "c++11", "c++14", "c++17", "c++20", "c++23"};

// By the standard that brought them. docs/reference/libc.md has the same list.
constexpr std::array<const char*, 6> kCxxHeaders{
    "algorithm bitset cassert cctype cerrno cfloat climits clocale cmath csetjmp csignal cstdarg cstddef "
    "cstdio "
    "cstdlib cstring ctime deque exception functional iterator limits list map memory new numeric queue set "
    "stack "
    "string utility vector",
    "array cinttypes cstdint forward_list initializer_list ratio tuple type_traits unordered_map "
    "unordered_set",
    "",
    "any charconv optional string_view variant",
    "bit compare concepts coroutine numbers ranges span",
    "expected"};

void expect_alone(const std::vector<std::string>& headers, const std::string& standard,
                  const std::string& model = "-Ms") {
  const TempDir folder;
  const bool is_cxx = standard.find("++") != std::string::npos;
  std::vector<std::string> words{build_path("seg286-cc"), "-c", "-std=" + standard, model,
                                 "-pedantic-errors"};
  for (const std::string& header : headers) {
    const std::string name = fmt::format("{}.{}", words.size(), is_cxx ? "cpp" : "c");
    words.push_back(
        folder.write(name, fmt::format("#include <{0}>\n#include <{0}>\nint something;\n", header)));
  }
  if (headers.empty()) return;
  const ProcessResult result = run_process(words, "", folder.path());
  EXPECT_EQ(result.status, 0) << standard << " " << model << "\n" << result.err;
}

std::vector<std::string> c_headers() {
  std::vector<std::string> headers{"float.h", "limits.h", "stdarg.h", "stddef.h", "stdint.h"};
  for (const char* top : {"firmware/libc/include", "toolchain/include"}) {
    for (const auto& entry : fs::recursive_directory_iterator(source_path(top))) {
      const fs::path name = entry.path().lexically_relative(source_path(top));
      if (name.extension() == ".h" && *name.begin() != "bits") headers.push_back(name);
    }
  }
  return headers;
}

TEST(Headers, OfCCompileAloneUnderEveryStandard) {
  for (const char* standard : {"c89", "gnu89", "c99", "c11", "c17", "c23"})
    expect_alone(c_headers(), standard);
  for (const char* standard : kCxxStandards) expect_alone(c_headers(), standard);
  expect_alone(c_headers(), "c89", "-Mhe");
  expect_alone(c_headers(), "c++20", "-Mle");
}

TEST(Headers, OfCxxCompileAlone) {
  const bool every = std::getenv("SEG286_EVERY_STANDARD") != nullptr;
  constexpr std::size_t kDefault = 4;
  std::vector<std::string> offered;
  for (std::size_t standard = 0; standard < kCxxStandards.size(); ++standard) {
    std::istringstream names(kCxxHeaders[standard]);
    for (std::string name; names >> name;) offered.push_back(name);
    std::vector<std::string> headers;
    for (const std::string& name : offered) {
      if (every || standard == kDefault || fs::exists(source_path("toolchain/include/" + name)))
        headers.push_back(name);
    }
    expect_alone(headers, kCxxStandards[standard]);
  }
}

}  // namespace
}  // namespace seg286::test
