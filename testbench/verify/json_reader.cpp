// SPDX-License-Identifier: MIT
#include "testbench/verify/json_reader.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

namespace seg286::verify {
namespace {

using nlohmann::json;

constexpr uint32_t kLastAddress = 0xFFFFFF;

const json& member(const json& object, const char* key) {
  if (!object.contains(key)) throw std::runtime_error(fmt::format("it lacks \"{}\"", key));
  return object[key];
}

uint32_t number(const json& value, uint32_t max, std::string_view what) {
  if (!value.is_number_unsigned() || value.get<uint64_t>() > max) {
    throw std::runtime_error(fmt::format("{} must be a whole number from 0 to {}", what, max));
  }
  return value.get<uint32_t>();
}

const json::array_t& list(const json& value, const char* what, size_t at_least = 0) {
  if (!value.is_array() || value.size() < at_least) {
    throw std::runtime_error(fmt::format("{} must be an array{}", what,
                                         at_least > 0 ? fmt::format(" of {} or more", at_least) : ""));
  }
  return value.get_ref<const json::array_t&>();
}

std::string text(const json& value) { return printable(value.get_ref<const std::string&>()); }

// A final state lists only what has changed.
enum class Listed : uint8_t { kAll, kChanges };

void read_word(const json& object, const char* key, Listed listed, uint16_t& target) {
  if (listed == Listed::kAll || object.contains(key)) target = number(member(object, key), 0xFFFF, key);
}

void read_state(const json& state, Listed listed, Registers& registers, std::vector<MemoryByte>& memory) {
  for (size_t i = 0; i < reg::kCount; ++i)
    read_word(member(state, "regs"), reg::kKeys[i], listed, registers[i]);
  memory.clear();
  for (const json& entry : list(member(state, "ram"), "ram")) {
    list(entry, "an entry of ram", 2);
    memory.push_back({number(entry[0], kLastAddress, "an address"),
                      static_cast<uint8_t>(number(entry[1], 0xFF, "a byte"))});
  }
}

void read_system(const json& state, Listed listed, SystemState& system) {
  for (const auto& [name, word] : kSystemWords)
    read_word(member(state, "system"), name, listed, system.*word);
  const json& caches = member(state, "descriptors");
  for (size_t i = 0; i < kCacheNames.size(); ++i) {
    if (listed == Listed::kChanges && !caches.contains(kCacheNames[i])) continue;
    const json& cache = member(caches, kCacheNames[i]);
    system.caches[i].base = number(member(cache, "base"), kLastAddress, "a base");
    system.caches[i].limit = number(member(cache, "limit"), 0xFFFF, "a limit");
    system.caches[i].access = i < kGdtr ? number(member(cache, "access"), 0xFF, "an access byte") : 0;
  }
}

Clock read_clock(const json& entry) {
  list(entry, "a cycle", 8);
  Clock clock;
  const uint32_t pins = number(entry[0], 0xFF, "a cycle's pins");
  clock.bhe = (pins & 2U) == 0;
  clock.lock = (pins & 8U) == 0;
  clock.address = number(entry[1], kLastAddress, "an address");
  clock.data = number(entry[4], 0xFFFF, "a cycle's data");
  clock.status = static_cast<BusStatus>(number(entry[6], 0xF, "a cycle's status"));
  const auto* tstate = std::find(kTStateNames.begin(), kTStateNames.end(), text(entry[7]));
  if (tstate == kTStateNames.end())
    throw std::runtime_error(fmt::format("T-state {} is none of the 80286's", text(entry[7])));
  clock.tstate = static_cast<TState>(tstate - kTStateNames.begin());
  return clock;
}

void read_origin(const json& test, Trace& trace) {
  trace.hash = test.contains("hash") ? text(test["hash"]) : "";
  for (char& digit : trace.hash) digit = static_cast<char>(std::tolower(digit));
  trace.provenance.reset();
  if (!test.contains("provenance")) return;
  const json& given = test["provenance"];
  Provenance provenance{text(member(given, "generator")),
                        text(member(given, "state_evidence")),
                        text(member(given, "cycle_evidence")),
                        {}};
  for (const json& assumption : list(member(given, "assumptions"), "assumptions"))
    provenance.assumptions.push_back(text(assumption));
  trace.provenance = provenance;
}

void read_exception(const json& test, Trace& trace) {
  trace.exception.reset();
  trace.error_code.reset();
  if (!test.contains("exception")) return;
  const json& exception = test["exception"];
  trace.exception = number(member(exception, "number"), 0xFF, "an exception's number");
  trace.flag_address = number(member(exception, "flag_address"), kLastAddress, "flag_address");
  if (exception.contains("error_code"))
    trace.error_code = number(exception["error_code"], 0xFFFF, "error_code");
}

void read_test(const json& test, Trace& trace) {
  trace.index = number(member(test, "idx"), UINT32_MAX, "idx");
  trace.name = text(member(test, "name"));
  trace.bytes.clear();
  for (const json& byte : list(member(test, "bytes"), "bytes")) {
    if (trace.bytes.size() < kMaxInstructionBytes) trace.bytes.push_back(number(byte, 0xFF, "a byte"));
  }
  const json& initial = member(test, "initial");
  const json& final = member(test, "final");
  read_state(initial, Listed::kAll, trace.initial, trace.initial_memory);
  trace.final = trace.initial;
  read_state(final, Listed::kChanges, trace.final, trace.changed_memory);
  trace.protected_mode = initial.contains("descriptors");
  if (trace.protected_mode) {
    read_system(initial, Listed::kAll, trace.initial_system);
    trace.final_system = trace.initial_system;
    read_system(final, Listed::kChanges, trace.final_system);
  }
  trace.clocks.clear();
  for (const json& entry : list(member(test, "cycles"), "cycles", 1))
    trace.clocks.push_back(read_clock(entry));
  read_exception(test, trace);
  read_origin(test, trace);
}

}  // namespace

JsonReader::JsonReader(ByteSource source) : source_(std::move(source)) {
  int first = get_past_space();
  if (first == 0xEF && get() == 0xBB && get() == 0xBF) first = get_past_space();  // A byte-order mark.
  if (first == kEnd) throw std::runtime_error("the file is empty");
  if (first == 0xFF || first == 0xFE || first == 0) throw std::runtime_error("it is not UTF-8");
  if (first != '[') throw std::runtime_error("it is not a JSON array of tests");
}

int JsonReader::get() {
  if (used_ == block_.size()) {
    block_.resize(size_t{1} << 16U);
    block_.resize(source_(block_.data(), block_.size()));
    used_ = 0;
    bytes_read_ += block_.size();
    if (bytes_read_ > kMaxFileBytes)
      throw std::runtime_error(fmt::format("it passes the limit of {} bytes a file", kMaxFileBytes));
    if (block_.empty()) return kEnd;
  }
  return static_cast<unsigned char>(block_[used_++]);
}

int JsonReader::get_past_space() {
  for (;;) {
    const int c = get();
    if (c != ' ' && c != '\t' && c != '\n' && c != '\r') return c;
  }
}

std::string JsonReader::rest_of_object() {
  std::string object = "{";
  bool in_string = false;
  bool escaped = false;
  for (unsigned depth = 1; depth > 0;) {
    const int c = get();
    if (c == kEnd) throw std::runtime_error("it is cut short");
    if (object.size() == kMaxChunkBytes)
      throw std::runtime_error(fmt::format("it is longer than {} bytes", kMaxChunkBytes));
    object += static_cast<char>(c);
    if (c == '"' && !escaped) in_string = !in_string;
    escaped = in_string && c == '\\' && !escaped;
    if (!in_string && c == '{') ++depth;
    if (!in_string && c == '}') --depth;
  }
  return object;
}

bool JsonReader::next(Trace& trace) {
  int c = get_past_space();
  if (c == ']') {
    if (get_past_space() != kEnd) throw std::runtime_error("something follows its array of tests");
    return false;
  }
  const bool separated = tests_read_ == 0 || c == ',';
  if (tests_read_ > 0 && separated) c = get_past_space();
  if (++tests_read_ > kMaxTests)
    throw std::runtime_error(fmt::format("it has more than {} tests", kMaxTests));
  try {
    if (c == kEnd) throw std::runtime_error("the file is cut short");
    if (!separated || c != '{') throw std::runtime_error("expected a comma and an object");
    read_test(json::parse(rest_of_object()), trace);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("test {}: {}", tests_read_, error.what()));
  } catch (const json::exception& error) {
    throw std::runtime_error(fmt::format("test {}: {}", tests_read_, printable(error.what())));
  }
  return true;
}

}  // namespace seg286::verify
