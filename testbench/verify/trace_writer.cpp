// SPDX-License-Identifier: MIT
#include "testbench/verify/trace_writer.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <nlohmann/json.hpp>
#include <stdexcept>
#include <utility>

namespace seg286::verify {
namespace {

// A clock as the suite's rig shows it, with the outputs of its 82288.
struct Pins {
  unsigned bits;
  unsigned memory_command;
  unsigned io_command;
  unsigned status;
};

Pins pins_of(const std::vector<Clock>& clocks, size_t i) {
  constexpr unsigned kAle = 1;
  constexpr unsigned kNotReady = 4;
  constexpr unsigned kRead = 4;
  constexpr unsigned kWrite = 1;
  const Clock& clock = clocks[i];
  const bool starts = clock.tstate == TState::kTs;
  Pins pins = {(starts ? kAle : 0) | (clock.bhe ? 0 : 2) | (clock.tstate == TState::kTc ? 0 : kNotReady) |
                   (clock.lock ? 0 : 8),
               0, 0, static_cast<unsigned>(clock.status) | (starts ? 0 : 3)};
  if (clock.tstate != TState::kTc || i == 0) return pins;
  const Clock& start = clocks[i - 1];
  const bool is_io = start.status == BusStatus::kIoRead || start.status == BusStatus::kIoWrite;
  (is_io ? pins.io_command : pins.memory_command) = start.is_write() ? kWrite : kRead;
  return pins;
}

// One side of a test. A final state has the initial one as `before`, and lists only what differs from it.
struct Side {
  const Registers& registers;
  const SystemState* system;
  const std::vector<MemoryByte>& memory;
  const Side* before;

  bool lists_register(size_t i) const { return before == nullptr || before->registers[i] != registers[i]; }
  bool lists(const SystemWord& word) const {
    return before == nullptr || before->system->*word.member != system->*word.member;
  }
  bool lists_cache(size_t i) const {
    return before == nullptr || !(before->system->caches[i] == system->caches[i]);
  }
};

Side initial_side(const Trace& trace) {
  return {trace.initial, trace.protected_mode ? &trace.initial_system : nullptr, trace.initial_memory,
          nullptr};
}
Side final_side(const Trace& trace, const Side& initial) {
  return {trace.final, trace.protected_mode ? &trace.final_system : nullptr, trace.changed_memory, &initial};
}

std::string moo_u8(unsigned value) { return {static_cast<char>(value)}; }
std::string moo_u16(unsigned value) { return moo_u32(value).substr(0, 2); }
std::string moo_text(const std::string& text) { return moo_u32(text.size()) + text; }

// A mask of the items that `item` gives any bytes for, and those bytes.
template <class Item>
std::string moo_masked(const char* type, size_t count, Item item) {
  unsigned mask = 0;
  std::string values;
  for (size_t i = 0; i < count; ++i) {
    const std::string bytes = item(i);
    if (!bytes.empty()) mask |= 1U << i;
    values += bytes;
  }
  return moo_chunk(type, moo_u16(mask) + values);
}

std::string moo_state(const Side& side) {
  std::string chunks = moo_masked("REGS", reg::kCount, [&](size_t i) {
    return side.lists_register(i) ? moo_u16(side.registers[i]) : "";
  });
  if (side.system != nullptr) {
    chunks += moo_masked("SYSR", kSystemWords.size(), [&](size_t i) {
      return side.lists(kSystemWords[i]) ? moo_u16(side.system->*kSystemWords[i].member) : "";
    });
    chunks += moo_masked("DESC", kCacheNames.size(), [&](size_t i) {
      const SystemState::Cache& cache = side.system->caches[i];
      return side.lists_cache(i) ? moo_u32(cache.base | uint32_t{cache.access} << 24U) + moo_u16(cache.limit)
                                 : "";
    });
  }
  std::string ram = moo_u32(side.memory.size());
  for (const auto& byte : side.memory) ram += moo_u32(byte.address) + moo_u8(byte.value);
  return chunks + moo_chunk("RAM ", ram);
}

std::string moo_clocks(const std::vector<Clock>& clocks) {
  std::string records = moo_u32(clocks.size());
  for (size_t i = 0; i < clocks.size(); ++i) {
    const Pins pins = pins_of(clocks, i);
    records += moo_u8(pins.bits) + moo_u32(clocks[i].address) +
               moo_u32(pins.memory_command << 8U | pins.io_command << 16U) + moo_u16(clocks[i].data) +
               moo_u8(pins.status) + moo_u8(static_cast<unsigned>(clocks[i].tstate)) + moo_u16(0);
  }
  return moo_chunk("CYCL", records);
}

std::string json_text(const std::string& text) { return nlohmann::json(text).dump(); }

std::string json_state(const Side& side) {
  std::vector<std::string> items;
  const auto take = [&] { return fmt::format("{}", fmt::join(std::exchange(items, {}), ",")); };
  for (size_t i = 0; i < reg::kCount; ++i) {
    if (side.lists_register(i)) items.push_back(fmt::format(R"("{}":{})", reg::kKeys[i], side.registers[i]));
  }
  std::string state = fmt::format(R"({{"regs":{{{}}})", take());
  if (side.system != nullptr) {
    for (const SystemWord& word : kSystemWords) {
      if (side.lists(word)) items.push_back(fmt::format(R"("{}":{})", word.name, side.system->*word.member));
    }
    state += fmt::format(R"(,"system":{{{}}})", take());
    for (size_t i = 0; i < kCacheNames.size(); ++i) {
      const auto& [base, limit, access] = side.system->caches[i];
      if (!side.lists_cache(i)) continue;
      items.push_back(fmt::format(R"("{}":{{"base":{},"limit":{}{}}})", kCacheNames[i], base, limit,
                                  i < kGdtr ? fmt::format(R"(,"access":{})", access) : ""));
    }
    state += fmt::format(R"(,"descriptors":{{{}}})", take());
  }
  for (const auto& [address, value] : side.memory) items.push_back(fmt::format("[{},{}]", address, value));
  return state + fmt::format(R"(,"ram":[{}],"queue":[]}})", take());
}

std::string json_clocks(const std::vector<Clock>& clocks) {
  std::string rows;
  for (size_t i = 0; i < clocks.size(); ++i) {
    const Clock& clock = clocks[i];
    const Pins pins = pins_of(clocks, i);
    rows += fmt::format(R"({}[{},{},{},{},{},"{}",{},"{}"])", i == 0 ? "" : ",", pins.bits, clock.address,
                        pins.memory_command, pins.io_command, clock.data,
                        name_of(static_cast<BusStatus>(pins.status)), pins.status,
                        kTStateNames.at(static_cast<size_t>(clock.tstate)));
  }
  return rows;
}

std::string json_test(const Trace& trace) {
  std::string test = fmt::format(R"({{"idx":{},"name":{},"bytes":[{}])", trace.index, json_text(trace.name),
                                 fmt::join(trace.bytes, ","));
  if (trace.provenance) {
    const auto& [generator, state, cycles, assumptions] = *trace.provenance;
    test += fmt::format(
        R"(,"provenance":{{"source":"model","generator":{},"state_evidence":{},"cycle_evidence":{},"assumptions":{}}})",
        json_text(generator), json_text(state), json_text(cycles), nlohmann::json(assumptions).dump());
  }
  const Side initial = initial_side(trace);
  test += fmt::format(R"(,"initial":{},"final":{},"cycles":[{}])", json_state(initial),
                      json_state(final_side(trace, initial)), json_clocks(trace.clocks));
  if (trace.exception) {
    test += fmt::format(R"(,"exception":{{"number":{},"flag_address":{}{}}})", *trace.exception,
                        trace.flag_address,
                        trace.error_code ? fmt::format(R"(,"error_code":{})", *trace.error_code) : "");
  }
  return test + fmt::format(R"(,"hash":{}}})", json_text(trace.hash));
}

}  // namespace

std::string moo_u32(uint32_t value) {
  return {static_cast<char>(value), static_cast<char>(value >> 8U), static_cast<char>(value >> 16U),
          static_cast<char>(value >> 24U)};
}

std::string moo_chunk(const std::string& type, const std::string& payload) {
  return type + moo_text(payload);
}

std::string moo_header(uint32_t tests, const std::string& cpu) {
  return moo_chunk("MOO ", moo_u32(1) + moo_u32(tests) + cpu);
}

std::string moo_test(const Trace& trace) {
  const Side initial = initial_side(trace);
  std::string test = moo_u32(trace.index) + moo_chunk("NAME", moo_text(trace.name)) +
                     moo_chunk("BYTS", moo_text({trace.bytes.begin(), trace.bytes.end()})) +
                     moo_chunk("INIT", moo_state(initial)) +
                     moo_chunk("FINA", moo_state(final_side(trace, initial))) + moo_clocks(trace.clocks);
  if (trace.exception) {
    test += moo_chunk("EXCP", moo_u8(*trace.exception) + moo_u32(trace.flag_address) +
                                  (trace.error_code ? moo_u16(*trace.error_code) : ""));
  }
  if (trace.provenance) {
    const auto& [generator, state, cycles, assumptions] = *trace.provenance;
    std::string texts = moo_text(generator) + moo_text(state) + moo_text(cycles);
    for (const std::string& assumption : assumptions) texts += moo_text(assumption);
    test += moo_chunk("PROV", texts);
  }
  std::string hash;
  for (size_t i = 0; i < trace.hash.size(); i += 2)
    hash += moo_u8(std::stoul(trace.hash.substr(i, 2), nullptr, 16));
  return moo_chunk("TEST", hash.empty() ? test : test + moo_chunk("HASH", hash));
}

std::string moo_file(const std::vector<Trace>& traces, const MooMeta& meta) {
  constexpr unsigned kHarris80C286 = 6;  // As in the public suite's files.
  const bool protected_mode = !traces.empty() && traces[0].protected_mode;
  std::string file =
      moo_header(traces.size()) +
      moo_chunk("META", moo_u16(1) + moo_u8(kHarris80C286) + moo_u32(meta.opcode) +
                            fmt::format("{:8.8}", meta.mnemonic) + moo_u32(traces.size()) +
                            moo_u32(meta.seed) + moo_u32(meta.seed >> 32U) + moo_u32(protected_mode ? 1 : 0));
  for (const auto& trace : traces) file += moo_test(trace);
  return file;
}

std::string json_file(const std::vector<Trace>& traces) {
  std::string file = "[";
  for (const Trace& trace : traces) file += (&trace == traces.data() ? "\n" : ",\n") + json_test(trace);
  return file + "\n]\n";
}

std::string gzip(const std::string& bytes) {
  constexpr int kLevel = 4;
  std::string input = bytes;
  z_stream stream{};
  if (deflateInit2(&stream, kLevel, Z_DEFLATED, 16 + MAX_WBITS, 8, Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
  std::string packed(deflateBound(&stream, input.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(input.data());
  stream.avail_in = input.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

}  // namespace seg286::verify
