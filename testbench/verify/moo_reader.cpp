// SPDX-License-Identifier: MIT
#include "testbench/verify/moo_reader.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace seg286::verify {
namespace {

// Little-endian fields from the payload of one chunk.
class Cursor {
 public:
  Cursor(std::string_view type, std::string_view bytes) : type_(type), bytes_(bytes) {}

  std::string_view type() const { return type_; }
  bool empty() const { return bytes_.empty(); }

  std::string_view take(uint64_t size) {
    if (size > bytes_.size()) {
      throw std::runtime_error(fmt::format("its '{}' chunk is shorter than its contents", printable(type_)));
    }
    const auto taken = bytes_.substr(0, size);
    bytes_.remove_prefix(size);
    return taken;
  }
  uint8_t u8() { return static_cast<uint8_t>(take(1)[0]); }
  uint16_t u16() {
    const uint16_t low = u8();
    return low | u8() << 8U;
  }
  uint32_t u32() {
    const uint32_t low = u16();
    return low | uint32_t{u16()} << 16U;
  }
  // A count, followed by that many records of `size` bytes.
  Cursor records(size_t size) { return {type_, take(uint64_t{u32()} * size)}; }
  Cursor subchunk() {
    const auto type = take(4);
    return {type, take(u32())};
  }
  std::string_view rest() { return take(bytes_.size()); }

 private:
  std::string_view type_;
  std::string_view bytes_;
};

uint32_t checked_address(uint32_t address) {
  if (address >> 24U != 0) throw std::runtime_error(fmt::format("address {:X}h is beyond 16 MiB", address));
  return address;
}

struct State {
  unsigned present = 0;  // A bit for each register.
  Registers registers{};
  std::optional<Cursor> system_words;
  std::optional<Cursor> caches;
};

// Returns whether the state has listed everything.
bool apply_system(State state, SystemState& system) {
  const unsigned words = state.system_words ? state.system_words->u16() : 0;
  for (unsigned i = 0; state.system_words && i < kSystemWords.size(); ++i) {
    if ((words >> i & 1U) != 0) system.*kSystemWords[i].member = state.system_words->u16();
  }
  const unsigned caches = state.caches ? state.caches->u16() : 0;
  for (unsigned i = 0; state.caches && i < system.caches.size(); ++i) {
    if ((caches >> i & 1U) == 0) continue;
    const uint32_t base_and_access = state.caches->u32();
    system.caches[i] = {base_and_access & 0xFFFFFFU, state.caches->u16(),
                        static_cast<uint8_t>(base_and_access >> 24U)};
  }
  return (words & 7U) == 7 && (caches & 0xFFU) == 0xFF;
}

Provenance parse_provenance(Cursor chunk) {
  const auto text = [&] { return printable(chunk.records(1).rest()); };
  Provenance provenance{text(), text(), text(), {}};
  while (!chunk.empty()) provenance.assumptions.push_back(text());
  return provenance;
}

State parse_state(Cursor state_chunk, std::vector<MemoryByte>& memory) {
  State state;
  memory.clear();
  while (!state_chunk.empty()) {
    Cursor chunk = state_chunk.subchunk();
    if (chunk.type() == "REGS") {
      state.present = chunk.u16();
      for (unsigned i = 0; i < reg::kCount; ++i) {
        if ((state.present >> i & 1U) != 0) state.registers[i] = chunk.u16();
      }
    } else if (chunk.type() == "RAM ") {
      for (Cursor entries = chunk.records(5); !entries.empty();) {
        memory.push_back({checked_address(entries.u32()), entries.u8()});
      }
    } else if (chunk.type() == "SYSR") {
      state.system_words = chunk;
    } else if (chunk.type() == "DESC") {
      state.caches = chunk;
    }
  }
  return state;
}

void parse_clocks(Cursor chunk, std::vector<Clock>& clocks) {
  for (Cursor records = chunk.records(15); !records.empty();) {
    Clock& clock = clocks.emplace_back();
    const uint8_t pins = records.u8();
    clock.bhe = (pins & 2U) == 0;
    clock.lock = (pins & 8U) == 0;
    clock.address = records.u32();
    records.take(4);  // The bus controller's outputs, and fields for other processors.
    clock.data = records.u16();
    clock.status = static_cast<BusStatus>(records.u8() & 0xFU);
    const uint8_t tstate = records.u8();
    if (tstate > 2) throw std::runtime_error(fmt::format("T-state {} is none of the 80286's", tstate));
    clock.tstate = static_cast<TState>(tstate);
    records.take(2);
  }
}

std::string to_hex(std::string_view bytes) {
  std::string text;
  for (const unsigned char byte : bytes) {
    text += "0123456789abcdef"[byte >> 4U];
    text += "0123456789abcdef"[byte & 0xFU];
  }
  return text;
}

void parse_test(Cursor test, Trace& trace) {
  trace.index = test.u32();
  trace.name.clear();
  trace.hash.clear();
  trace.bytes.clear();
  trace.clocks.clear();
  trace.exception.reset();
  trace.error_code.reset();
  trace.provenance.reset();
  State initial;
  std::optional<State> final;
  while (!test.empty()) {
    Cursor chunk = test.subchunk();
    if (chunk.type() == "NAME") {
      trace.name = printable(chunk.records(1).rest());
    } else if (chunk.type() == "BYTS") {
      const auto bytes = chunk.records(1).rest().substr(0, kMaxInstructionBytes);
      trace.bytes.assign(bytes.begin(), bytes.end());
    } else if (chunk.type() == "INIT") {
      initial = parse_state(chunk, trace.initial_memory);
    } else if (chunk.type() == "FINA") {
      final = parse_state(chunk, trace.changed_memory);
    } else if (chunk.type() == "CYCL") {
      parse_clocks(chunk, trace.clocks);
    } else if (chunk.type() == "EXCP") {
      trace.exception = chunk.u8();
      trace.flag_address = chunk.empty() ? 0 : chunk.u32();
      if (!chunk.empty()) trace.error_code = chunk.u16();
    } else if (chunk.type() == "PROV") {
      trace.provenance = parse_provenance(chunk);
    } else if (chunk.type() == "HASH") {
      trace.hash = to_hex(chunk.take(kHashBytes));
    }
  }
  constexpr unsigned kAllRegisters = (1U << reg::kCount) - 1;
  if ((initial.present & kAllRegisters) != kAllRegisters)
    throw std::runtime_error("it lacks initial registers");
  if (!final) throw std::runtime_error("it has no final state");
  if (trace.clocks.empty()) throw std::runtime_error("it has no clocks");
  trace.initial = initial.registers;
  for (unsigned i = 0; i < reg::kCount; ++i) {
    trace.final[i] = (final->present >> i & 1U) != 0 ? final->registers[i] : initial.registers[i];
  }
  trace.protected_mode = initial.caches.has_value();
  if (!trace.protected_mode) return;
  if (!apply_system(initial, trace.initial_system))
    throw std::runtime_error("it lacks initial descriptor caches or system registers");
  trace.final_system = trace.initial_system;
  apply_system(*final, trace.final_system);
}

bool is_real_mode(std::string_view meta) {
  constexpr size_t kModeOffset = 27;
  return meta.size() <= kModeOffset || meta[kModeOffset] == 0;
}

}  // namespace

MooReader::MooReader(ByteSource source) : source_(std::move(source)) {
  if (!read_chunk()) throw std::runtime_error("the file is empty");
  Cursor header(chunk_type(), payload_);
  const uint8_t version = header.u8();
  if (version != 1) throw std::runtime_error(fmt::format("it has MOO version {}, not 1", version));
  header.take(3);
  tests_announced_ = header.u32();
  const auto cpu = header.take(4);
  if (cpu.find("286") == std::string_view::npos) {
    throw std::runtime_error(fmt::format("its tests are of the CPU '{}', not the 80286", printable(cpu)));
  }
  if (tests_announced_ > kMaxTests) {
    throw std::runtime_error(fmt::format("it claims {} tests; the limit is {}", tests_announced_, kMaxTests));
  }
}

bool MooReader::read_chunk() {
  const size_t count = source_(chunk_header_.data(), chunk_header_.size());
  if (count == 0) return false;
  if (offset_ == 0 && chunk_type() != "MOO ") throw std::runtime_error("it is not a MOO file");
  const auto refuse = [this](const std::string& why) {
    throw std::runtime_error(fmt::format("the chunk at byte {} {}", offset_, why));
  };
  if (count < chunk_header_.size()) refuse("is cut short");
  if (printable(chunk_type()) != chunk_type()) refuse("is damaged: its type is not text");
  const uint32_t size = Cursor(chunk_type(), {&chunk_header_[4], 4}).u32();
  if (size > kMaxChunkBytes) refuse(fmt::format("claims {} bytes; the limit is {}", size, kMaxChunkBytes));
  if (offset_ + size > kMaxFileBytes)
    refuse(fmt::format("passes the limit of {} bytes a file", kMaxFileBytes));
  if (chunk_type() != "TEST") bytes_outside_tests_ += count + size;
  if (bytes_outside_tests_ > kMaxChunkBytes) {
    refuse(fmt::format("passes the limit of {} bytes outside tests", kMaxChunkBytes));
  }
  payload_.resize(size);
  if (source_(payload_.data(), size) != size) refuse("is cut short");
  offset_ += count + size;
  return true;
}

bool MooReader::next(Trace& trace) {
  while (read_chunk()) {
    if (chunk_type() == "META") real_mode_ = is_real_mode(payload_);
    if (chunk_type() != "TEST") continue;
    if (++tests_read_ > tests_announced_) {
      throw std::runtime_error(fmt::format("it has more than the {} tests that it claims", tests_announced_));
    }
    try {
      parse_test({chunk_type(), payload_}, trace);
      if (!real_mode_ && !trace.protected_mode) {
        throw std::runtime_error(
            "it is not of real mode, and lacks the descriptor caches that seg286 vectors writes");
      }
    } catch (const std::runtime_error& error) {
      throw std::runtime_error(fmt::format("test {} of {}: {}", tests_read_, tests_announced_, error.what()));
    }
    return true;
  }
  if (tests_read_ < tests_announced_) {
    throw std::runtime_error(fmt::format("it ends after {} of its {} tests", tests_read_, tests_announced_));
  }
  return false;
}

}  // namespace seg286::verify
