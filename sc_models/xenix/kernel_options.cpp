// SPDX-License-Identifier: MIT
// One table gives each option its name, its range and its place in the kernel's settings.
#include "sc_models/xenix/kernel_options.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>

namespace seg286 {
namespace {

struct KernelOption {
  std::string_view key;
  std::uint32_t least;
  std::uint32_t most;
  std::uint32_t unit;                   // Of the kernel's word.
  std::uint16_t sys::Settings::* word;  // Null for what only the host needs.
};

constexpr std::uint32_t kPage = sys::kPageBytes;
constexpr std::uint32_t kLeastMemory = 8 * kPage;

constexpr std::array<KernelOption, 12> kKernelOptions{{
    {"entry", 0, 1, 1, &sys::Settings::interrupt_entry},
    {"memory", kLeastMemory, kAddressSpace, kPage, &sys::Settings::memory_pages},
    {"max_process_size", kLeastMemory, kAddressSpace, kPage, &sys::Settings::process_pages},
    {"swap_size", kLeastMemory, kAddressSpace, kPage, &sys::Settings::swap_pages},
    {"max_processes", 1, sys::kMaxProcesses, 1, &sys::Settings::processes},
    {"ldt_slots", sys::kFirstSlot + 2, sys::kMaxSlots, 1, &sys::Settings::slots},
    {"page_size", 16, 16384, 1, &sys::Settings::page_size},
    {"data_limit", 0, 0xFFFF, 1, &sys::Settings::data_limit},
    {"max_data_size", 0, 0xFFFF, 1, &sys::Settings::max_data_size},
    {"max_stack_size", 0, 0xFFFF, 1, &sys::Settings::max_stack_size},
    {"max_text_size", 0, kAddressSpace, kPage, &sys::Settings::max_text_pages},
    {"time", 0, 0x7FFFFFFF, 1, nullptr},
}};

constexpr std::array<std::string_view, sys::kPersonalities> kPersonalityNames{"xenix", "sco", "utek", "moss",
                                                                              "moss-dpmi"};

const KernelOption& find_kernel_option(const std::string& key) {
  std::string known;
  for (const KernelOption& option : kKernelOptions) {
    if (option.key == key) return option;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", option.key);
  }
  throw std::invalid_argument(fmt::format("unknown kernel setting '{}'; the settings are {}", key, known));
}

void check_kernel_value(const KernelOption& option, std::int64_t value) {
  if (value < option.least || value > option.most) {
    throw std::invalid_argument(
        fmt::format("{} must be from {} to {}, not {}", option.key, option.least, option.most, value));
  }
  if (option.word == &sys::Settings::page_size && (value & (value - 1)) != 0) {
    throw std::invalid_argument(fmt::format("page_size must be a power of two, not {}", value));
  }
}

std::int64_t parse_kernel_value(const KernelOption& option, const std::string& text) {
  if (option.word == &sys::Settings::interrupt_entry) {
    if (text == "gate" || text == "int") return text == "int" ? 1 : 0;
    throw std::invalid_argument(fmt::format(R"(entry must be "gate" or "int", not '{}')", text));
  }
  std::int64_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end) {
    throw std::invalid_argument(fmt::format("{} must be a whole number, not '{}'", option.key, text));
  }
  return value;
}

}  // namespace

void set_kernel_option(KernelSettings& settings, const std::string& key, const std::string& value) {
  const KernelOption& option = find_kernel_option(key);
  const std::int64_t number = parse_kernel_value(option, value);
  check_kernel_value(option, number);
  settings.limits[key] = static_cast<std::uint32_t>(number);
}

sys::Settings boot_settings(const RunSettings& settings) {
  constexpr std::uint32_t kHighRom = 0xFF0000;
  const std::string& personality = settings.kernel.personality;
  const auto* const name = std::find(kPersonalityNames.begin(), kPersonalityNames.end(), personality);
  if (name == kPersonalityNames.end()) {
    throw std::invalid_argument(fmt::format("unknown personality '{}'; the personalities are {}", personality,
                                            fmt::join(kPersonalityNames, ", ")));
  }
  sys::Settings result;
  result.personality = static_cast<sys::Personality>(name - kPersonalityNames.begin());
  result.end_page = static_cast<std::uint16_t>(std::min(settings.board.memory_size, kHighRom) / kPage);
  for (const auto& [key, value] : settings.kernel.limits) {
    const KernelOption& option = find_kernel_option(key);
    check_kernel_value(option, value);
    if (option.word != nullptr) result.*option.word = static_cast<std::uint16_t>(value / option.unit);
  }
  return result;
}

}  // namespace seg286
