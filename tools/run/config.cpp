// SPDX-License-Identifier: MIT
#include "tools/run/config.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <charconv>
#include <initializer_list>
#include <utility>

namespace seg286 {
namespace {

constexpr std::size_t kMaxRegions = 256;
constexpr std::size_t kMaxKeyDepth = 256;

// "640K" or "2 MiB" as a number of bytes; -1 for anything else.
std::int64_t bytes_in(std::string_view text) {
  std::uint32_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc()) return -1;
  std::string_view unit = text.substr(static_cast<std::size_t>(end - text.data()));
  if (!unit.empty() && unit.front() == ' ') unit.remove_prefix(1);
  if (unit == "K" || unit == "k" || unit == "KB" || unit == "KiB") return std::int64_t{count} << 10U;
  if (unit == "M" || unit == "MB" || unit == "MiB") return std::int64_t{count} << 20U;
  return -1;
}

// One table of the file, with what it takes to name a mistake in it.
class ConfigTable {
 public:
  ConfigTable(const toml::table& table, const std::string& file, std::string prefix,
              std::initializer_list<std::string_view> keys)
      : table_(table), file_(file), prefix_(std::move(prefix)) {
    for (const auto& [key, node] : table) {
      if (keys.size() != 0 && std::find(keys.begin(), keys.end(), key.str()) == keys.end()) {
        fail_at(key.source(), fmt::format("unknown key '{}{}'; the keys here are {}", prefix_, key.str(),
                                          fmt::join(keys, ", ")));
      }
    }
  }

  [[nodiscard]] const toml::table& entries() const { return table_; }

  [[noreturn]] void fail(std::string_view key, const std::string& cause) const {
    const toml::node* node = table_.get(key);
    fail_at(node != nullptr ? node->source() : table_.source(), fmt::format("{}{} {}", prefix_, key, cause));
  }

  void require(std::initializer_list<std::string_view> keys) const {
    for (const std::string_view key : keys) {
      if (!table_.contains(key)) fail(key, "is missing");
    }
  }

  void number(std::string_view key, unsigned& target, std::int64_t min, std::int64_t max) const {
    if (!table_.contains(key)) return;
    const std::int64_t value = table_[key].value_exact<std::int64_t>().value_or(-1);
    if (value < min || value > max) fail(key, fmt::format("must be a whole number from {} to {}", min, max));
    target = static_cast<unsigned>(value);
  }

  void bytes(std::string_view key, std::uint32_t& target, std::int64_t min, std::int64_t max) const {
    if (!table_.contains(key)) return;
    const std::int64_t value =
        table_[key].value_exact<std::int64_t>().value_or(bytes_in(table_[key].value_or(std::string_view())));
    if (value < min || value > max || value % 2 != 0) {
      fail(key, fmt::format(R"(must be an even number of bytes from {:#x} to {:#x}, like 0x80000 or "512K")",
                            min, max));
    }
    target = static_cast<std::uint32_t>(value);
  }

  // Leaves `target` as it is unless the key is there.
  template <class Flag>
  void flag(std::string_view key, Flag& target) const {
    if (!table_.contains(key)) return;
    if (!table_[key].is_boolean()) fail(key, "must be true or false");
    target = table_[key].value_or(false);
  }

  void width(bool& eight_bit) const {
    if (!table_.contains("width")) return;
    const std::int64_t bits = table_["width"].value_exact<std::int64_t>().value_or(0);
    if (bits != 8 && bits != 16) fail("width", "must be 8 or 16");
    eight_bit = bits == 8;
  }

  // An absent table reads as an empty one. With no `keys`, any key passes.
  [[nodiscard]] ConfigTable table(std::string_view key, std::initializer_list<std::string_view> keys) const {
    static const toml::table empty;
    const toml::node* node = table_.get(key);
    return child(node != nullptr ? *node : empty, key, keys);
  }

  [[nodiscard]] ConfigTable child(const toml::node& node, std::string_view key,
                                  std::initializer_list<std::string_view> keys) const {
    if (!node.is_table()) fail(key, "must be a table");
    return {*node.as_table(), file_, fmt::format("{}{}.", prefix_, key), keys};
  }

  [[noreturn]] void fail_at(const toml::source_region& where, const std::string& cause) const {
    throw RunError(exit_status::kFailure, fmt::format("{}:{}: {}", file_, where.begin.line, cause));
  }

 private:
  const toml::table& table_;
  const std::string& file_;
  std::string prefix_;
};

void read_clock(const ConfigTable& top, BoardSettings& board) {
  if (const toml::node* node = top.entries().get("clock_mhz")) {
    board.clock_mhz = node->is_number() ? node->value_or(0.0) : 0.0;
    const bool plausible = board.clock_mhz >= 0.1 && board.clock_mhz <= 250;
    if (!plausible) top.fail("clock_mhz", "must be a number from 0.1 to 250");
  }
}

void read_memory(const ConfigTable& memory, BoardSettings& board) {
  memory.bytes("size", board.memory_size, 0x10000, kAddressSpace);
  memory.number("wait_states", board.memory_wait_states, 0, kMaxWaitStates);
  const toml::node* node = memory.entries().get("region");
  if (node == nullptr) return;
  if (!node->is_array()) memory.fail("region", "must be written [[memory.region]]");
  if (node->as_array()->size() > kMaxRegions) {
    memory.fail("region", fmt::format("may be given {} times at most", kMaxRegions));
  }
  for (const toml::node& entry : *node->as_array()) {
    const ConfigTable table = memory.child(entry, "region", {"start", "size", "wait_states", "width"});
    table.require({"start", "size", "wait_states"});
    WaitRegion& region = board.regions.emplace_back();
    table.bytes("start", region.start, 0, kAddressSpace - 2);
    table.bytes("size", region.size, 2, kAddressSpace - region.start);
    table.number("wait_states", region.wait_states, 0, kMaxWaitStates);
    table.width(region.eight_bit);
  }
}

void read_refresh(const ConfigTable& refresh, BoardSettings& board) {
  // The processor needs some clocks of each period, or it never finishes.
  constexpr unsigned kSpareClocks = 8;
  refresh.number("period_clocks", board.refresh_period, 0, 1000000);
  refresh.number("hold_clocks", board.refresh_clocks, 1, 1000);
  if (board.refresh_period == 0) {
    if (refresh.entries().contains("hold_clocks")) refresh.require({"period_clocks"});
    return;
  }
  if (board.refresh_clocks == 0) refresh.require({"hold_clocks"});
  if (board.refresh_period < board.refresh_clocks + kSpareClocks) {
    refresh.fail("period_clocks",
                 fmt::format("must be 0 or at least {} more than hold_clocks", kSpareClocks));
  }
}

void read_kernel(const ConfigTable& kernel, const KernelOptionSink& kernel_option) {
  for (const auto& [key, node] : kernel.entries()) {
    std::string value = node.value_or(std::string());
    if (node.is_integer()) {
      value = std::to_string(node.as_integer()->get());
    } else if (node.is_boolean()) {
      value = node.as_boolean()->get() ? "true" : "false";
    } else if (!node.is_string()) {
      kernel.fail(key, "must be a whole number, a string, true or false");
    } else if (bytes_in(value) >= 0) {
      value = std::to_string(bytes_in(value));
    }
    try {
      kernel_option(std::string(key.str()), value);
    } catch (const std::invalid_argument& error) {
      kernel.fail_at(key.source(), fmt::format("kernel.{}: {}", key.str(), error.what()));
    }
  }
}

// toml++ recurses once for each part of a dotted key, without a limit.
void refuse_deep_keys(std::string_view text, const std::string& name) {
  std::size_t line = 1;
  std::size_t dots = 0;
  for (const char character : text) {
    if (character == '\n') ++line;
    dots = character == '\n' ? 0 : dots + (character == '.' ? 1 : 0);
    if (dots > kMaxKeyDepth) {
      throw RunError(exit_status::kFailure,
                     fmt::format("{}:{}: over {} dots in a line", name, line, kMaxKeyDepth));
    }
  }
}

// TOML must be UTF-8, but editors save comments in any code page. No key or value of ours holds a '#'.
std::string with_plain_comments(std::string_view text) {
  std::string plain(text);
  bool in_comment = false;
  for (char& character : plain) {
    in_comment = character == '#' || (in_comment && character != '\n');
    if (in_comment && static_cast<unsigned char>(character) > 0x7F) character = '?';
  }
  return plain;
}

}  // namespace

void apply_config(std::string_view text, const std::string& name, BoardSettings& board,
                  const KernelOptionSink& kernel_option) {
  refuse_deep_keys(text, name);
  toml::table file;
  try {
    file = toml::parse(with_plain_comments(text));
  } catch (const toml::parse_error& error) {
    throw RunError(exit_status::kFailure,
                   fmt::format("{}:{}: {}", name, error.source().begin.line, error.description()));
  }
  const ConfigTable top(file, name, "",
                        {"clock_mhz", "pin_level", "memory", "io", "refresh", "kernel", "coprocessor"});
  read_clock(top, board);
  top.flag("pin_level", board.pin_level);
  top.flag("coprocessor", board.coprocessor);
  read_memory(top.table("memory", {"size", "wait_states", "region"}), board);
  const ConfigTable io = top.table("io", {"wait_states", "width"});
  io.number("wait_states", board.io_wait_states, 0, kMaxWaitStates);
  io.width(board.eight_bit_io);
  read_refresh(top.table("refresh", {"period_clocks", "hold_clocks"}), board);
  read_kernel(top.table("kernel", {}), kernel_option);
}

}  // namespace seg286
