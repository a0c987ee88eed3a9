// SPDX-License-Identifier: MIT
// The memory models, and how LLVM's IR describes their pointers.
#pragma once

#include <string>
#include <vector>

namespace seg286::compiler {

enum class Model { kSmall, kMiddle, kLarge, kHuge };

constexpr bool has_far_code(Model model) { return model != Model::kSmall; }
constexpr bool has_far_data(Model model) { return model == Model::kLarge || model == Model::kHuge; }

inline std::string option_for(Model model) { return std::string("-M") + "smlh"[static_cast<int>(model)]; }

// What C, C++ and assembly sources find defined.
inline std::vector<std::string> model_macros(Model model, bool plain_keywords) {
  std::vector<std::string> names;
  if (has_far_code(model)) names.emplace_back("__SEG286_LARGE_TEXT__");
  if (has_far_data(model)) names.emplace_back("__SEG286_LARGE_DATA__");
  if (model == Model::kHuge) names.emplace_back("__SEG286_HUGE__");
  if (plain_keywords) names.emplace_back("__SEG286_FAR_KEYWORDS__");
  return names;
}

// Address space 0 has the model's own kind of pointer. The keywords name these.
constexpr unsigned kFarSpace = 1;
constexpr unsigned kHugeSpace = 2;
constexpr unsigned kNearSpace = 3;

constexpr const char* kModelFlag = "seg286.model";  // a module without it is small

// With large data, the sections that the front end gives to objects declared `far` or `near` begin so.
constexpr const char* kFarMark = ".far.";
constexpr const char* kNearMark = ".near.";

// On a C function that may walk from one parameter's address to the next.
constexpr const char* kWalksArguments = "seg286-walks-arguments";

// On a function that was compiled with -fno-segment-reuse.
constexpr const char* kReloadsSegments = "seg286-reloads-segments";

// Clang indexes a huge pointer with 32 bits. Once that arithmetic is written out, every index has 16.
inline std::string data_layout(Model model, bool with_huge_indices) {
  const std::string far = "32:16:16:16";
  const std::string huge = with_huge_indices ? "32:16:16:32" : far;
  const std::string plain = model == Model::kHuge ? huge : has_far_data(model) ? far : "16:16";
  return "e-m:e-p:" + plain + "-p1:" + far + "-p2:" + huge +
         "-p3:16:16-i32:16-i64:16-f32:16-f64:16-f80:16-a:8-n8:16-S16";
}

}  // namespace seg286::compiler
