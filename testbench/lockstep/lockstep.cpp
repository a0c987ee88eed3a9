// SPDX-License-Identifier: MIT
// The C interface: comparisons, and the first difference. No exception leaves it.
#include <fmt/core.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "testbench/lockstep/include/seg286_lockstep.h"
#include "testbench/lockstep/register_names.hpp"
#include "testbench/lockstep/stepper.hpp"

using seg286::lockstep::Difference;
using seg286::lockstep::NamedRegister;
using seg286::lockstep::PortWrite;

struct seg286_lockstep {
  seg286::lockstep::Stepper stepper;
  std::uint64_t steps = 0;
  std::map<const NamedRegister*, std::uint32_t> ignored;
  std::map<std::uint32_t, std::uint8_t> your_writes;
  std::vector<PortWrite> your_port_writes;
  std::string difference;
};

namespace {

template <class Action>
int attempt(seg286_lockstep* model, Action action) {
  if (model == nullptr || !model->difference.empty()) return 0;
  try {
    action();
    return 1;
  } catch (const Difference& error) {
    model->difference =
        fmt::format("after step {}, {}: {}", model->steps, model->stepper.description(), error.what());
  } catch (const std::exception& error) {
    model->difference = error.what();
  }
  return 0;
}

template <class Action>
int advance(seg286_lockstep* model, Action action) {
  return attempt(model, [&] {
    action();
    ++model->steps;
  });
}

const NamedRegister& named(const char* name, std::uint32_t value = 0) {
  const NamedRegister* found = seg286::lockstep::find_register(name);
  if (found == nullptr)
    throw std::invalid_argument(fmt::format("there is no register '{}'; names are such as ax and cs.base",
                                            name != nullptr ? name : ""));
  if (value >> found->bits != 0)
    throw std::invalid_argument(
        fmt::format("{:X}h does not fit in the {} bits of {}", value, found->bits, name));
  return *found;
}

std::uint32_t in_memory(std::uint32_t address) {
  if (address >= seg286::kAddressSpace)
    throw std::invalid_argument(fmt::format("address {:X}h is beyond 16 MiB", address));
  return address;
}

// Both sides then hold this byte, whatever they wrote before.
void put(seg286_lockstep& model, std::uint32_t address, std::uint8_t byte) {
  model.stepper.memory()[address] = byte;
  model.stepper.overwritten().erase(address);
  model.your_writes.erase(address);
}

void compare_memory(seg286_lockstep& model) {
  std::map<std::uint32_t, std::uint8_t> yours = model.your_writes;
  yours.insert(model.stepper.overwritten().begin(), model.stepper.overwritten().end());
  for (const auto& [address, byte] : yours) {
    const std::uint8_t wanted = model.stepper.memory()[address];
    if (byte == wanted) continue;
    throw Difference(fmt::format("[{:06X}] is {:02X} in yours{}, and {:02X} in the model{}", address, byte,
                                 model.your_writes.count(address) == 0 ? " (not written)" : "", wanted,
                                 model.stepper.overwritten().count(address) == 0 ? " (not written)" : ""));
  }
}

void compare_ports(const std::vector<PortWrite>& yours, const std::vector<PortWrite>& wanted) {
  const auto text = [](const std::vector<PortWrite>& writes, std::size_t i) {
    return i < writes.size() ? fmt::format("{:02X} to port {:04X}", writes[i].byte, writes[i].port)
                             : "nothing more";
  };
  for (std::size_t i = 0; i < std::max(yours.size(), wanted.size()); ++i) {
    if (text(yours, i) != text(wanted, i))
      throw Difference(fmt::format("yours writes {}, and the model {}", text(yours, i), text(wanted, i)));
  }
}

}  // namespace

seg286_lockstep* seg286_lockstep_new() {
  try {
    return new seg286_lockstep;
  } catch (const std::exception&) {
    return nullptr;
  }
}

void seg286_lockstep_free(seg286_lockstep* model) { delete model; }

void seg286_lockstep_reset(seg286_lockstep* model) {
  if (model == nullptr) return;
  model->difference.clear();
  model->steps = 0;
  model->your_writes.clear();
  model->your_port_writes.clear();
  attempt(model, [&] { model->stepper.reset(); });
}

int seg286_lockstep_poke(seg286_lockstep* model, uint32_t address, uint8_t byte) {
  return attempt(model, [&] { put(*model, in_memory(address), byte); });
}

int seg286_lockstep_load(seg286_lockstep* model, uint32_t address, const char* path) {
  return attempt(model, [&] {
    const std::string name = path != nullptr ? path : "";
    std::vector<std::uint8_t> bytes(seg286::kAddressSpace - in_memory(address) + 1);
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(name.c_str(), "rb"), std::fclose);
    const std::size_t size = file ? std::fread(bytes.data(), 1, bytes.size(), file.get()) : 0;
    if (!file || std::ferror(file.get()) != 0)
      throw std::invalid_argument(fmt::format("cannot read {}: {}", name, std::strerror(errno)));
    if (size == bytes.size())
      throw std::invalid_argument(fmt::format("{} does not fit between {:X}h and 16 MiB", name, address));
    for (std::size_t i = 0; i < size; ++i) put(*model, address + i, bytes[i]);
  });
}

int seg286_lockstep_set(seg286_lockstep* model, const char* name, uint32_t value) {
  return attempt(model, [&] { named(name, value).set(model->stepper.state(), value); });
}

// These two still answer after a difference, for the one who looks into it.
uint8_t seg286_lockstep_peek(seg286_lockstep* model, uint32_t address) {
  attempt(model, [&] { in_memory(address); });
  return model != nullptr && address < seg286::kAddressSpace ? model->stepper.memory()[address] : 0;
}

uint32_t seg286_lockstep_get(seg286_lockstep* model, const char* name) {
  attempt(model, [&] { named(name); });
  const NamedRegister* found = seg286::lockstep::find_register(name);
  return model != nullptr && found != nullptr ? found->get(model->stepper.state()) : 0;
}

uint32_t seg286_lockstep_bits(const char* name) {
  const NamedRegister* found = seg286::lockstep::find_register(name);
  return found != nullptr ? found->bits : 0;
}

int seg286_lockstep_step(seg286_lockstep* model) {
  return advance(model, [&] { model->stepper.step(); });
}

int seg286_lockstep_repeat(seg286_lockstep* model, uint32_t elements) {
  return advance(model, [&] { model->stepper.repeat(elements); });
}

int seg286_lockstep_interrupt(seg286_lockstep* model, uint8_t vector) {
  return advance(model, [&] { model->stepper.interrupt(vector); });
}

int seg286_lockstep_nmi(seg286_lockstep* model) {
  return advance(model, [&] { model->stepper.nmi(); });
}

int seg286_lockstep_input(seg286_lockstep* model, uint8_t byte) {
  return attempt(model, [&] { model->stepper.inputs().push_back(byte); });
}

int seg286_lockstep_check(seg286_lockstep* model, const char* name, uint32_t value) {
  return attempt(model, [&] {
    const NamedRegister& part = named(name, value);
    const seg286::CpuState& state = model->stepper.state();
    const std::uint32_t bits = (part.meaningful ? part.meaningful(state) : ~0U) & ~model->ignored[&part];
    if (((value ^ part.get(state)) & bits) == 0) return;
    const unsigned digits = (part.bits + 3) / 4;
    throw Difference(fmt::format("{} is {:0{}X} in yours, and {:0{}X} in the model", name, value, digits,
                                 part.get(state), digits));
  });
}

int seg286_lockstep_ignore(seg286_lockstep* model, const char* name, uint32_t bits) {
  return attempt(model, [&] { model->ignored[&named(name)] = bits; });
}

int seg286_lockstep_wrote(seg286_lockstep* model, uint32_t address, uint8_t byte) {
  return attempt(model, [&] { model->your_writes[in_memory(address)] = byte; });
}

int seg286_lockstep_wrote_port(seg286_lockstep* model, uint32_t port, uint8_t byte) {
  return attempt(model, [&] { model->your_port_writes.push_back({port, byte}); });
}

int seg286_lockstep_check_writes(seg286_lockstep* model) {
  return attempt(model, [&] {
    compare_memory(*model);
    compare_ports(model->your_port_writes, model->stepper.port_writes());
    model->your_writes.clear();
    model->your_port_writes.clear();
    model->stepper.overwritten().clear();
    model->stepper.port_writes().clear();
  });
}

const char* seg286_lockstep_difference(seg286_lockstep* model) {
  return model != nullptr ? model->difference.c_str() : "there is no model";
}
