// SPDX-License-Identifier: MIT
// The example of an outside core, altered as the environment variable SEG286_ALTERATION says:
//   no-accessed-bit   A bug: a descriptor's word is written back as it was read.
//   one-megabyte      A bug: addresses wrap as an 8086's do.
//   slow              A clock passes now and then with nothing done, but the clocks are still claimed.
//   emulator          It has step() in place of clock(), and claims only the state.
//   real-mode         The same, without protected mode.
//   old               It is for another version of the interface.
#include <dlfcn.h>

#include <cstdlib>
#include <string>

#include "testbench/verify/include/seg286_core.h"

namespace {

const seg286_core& sound() {
  static const seg286_core* const core = reinterpret_cast<decltype(&seg286_describe_core)>(
      dlsym(dlopen(SEG286_OWN_CORE, RTLD_NOW), "seg286_describe_core"))();
  return *core;
}

struct Altered {
  void* core = sound().create();
  seg286_outputs pins{};
  seg286_outputs cycle{};  // As in its Ts.
  bool in_tc = false;
  bool in_locked_group = false;
  uint32_t locked_address = 0;
  uint16_t locked_word = 0;
  unsigned idle_clocks = 0;

  bool starts() const { return (pins.status & 3U) != 3; }
  void clock(const seg286_inputs& in) {
    in_tc = in.reset == 0 && (starts() || (in_tc && in.ready == 0));
    sound().clock(core, &in, &pins);
    if (starts()) cycle = pins;
  }
};

Altered& altered(void* core) { return *static_cast<Altered*>(core); }

void without_accessed_bit(void* core, const seg286_inputs* in, seg286_outputs* out) {
  Altered& a = altered(core);
  if (a.in_tc && a.cycle.lock != 0 && a.cycle.address % 8 == 4) {
    a.locked_address = a.cycle.address;
    a.locked_word = in->data;
  }
  if (a.in_tc && in->ready != 0) a.in_locked_group = a.cycle.lock != 0;
  a.clock(*in);
  *out = a.pins;
  constexpr uint16_t kIsSegment = 0x1000;
  if (a.in_locked_group && a.cycle.address == a.locked_address && (a.locked_word & kIsSegment) != 0)
    out->data = a.locked_word;
}

void with_one_megabyte(void* core, const seg286_inputs* in, seg286_outputs* out) {
  sound().clock(altered(core).core, in, out);
  if (out->address >> 20U == 1) out->address &= 0xFFFFFU;
}

void slowly(void* core, const seg286_inputs* in, seg286_outputs* out) {
  Altered& a = altered(core);
  if (in->reset != 0 || a.starts() || a.in_tc || ++a.idle_clocks % 2 == 0) a.clock(*in);
  *out = a.pins;
}

void reset_emulator(void* core) {
  seg286_inputs in{};
  in.reset = 1;
  altered(core).clock(in);
}

// A step is a bus cycle here, or a few clocks without one.
void step_emulator(void* core, const seg286_inputs* inputs, seg286_bus* bus) {
  Altered& a = altered(core);
  seg286_inputs in = *inputs;
  in.ready = 1;
  for (unsigned i = 0; i < 8 && !a.starts(); ++i) a.clock(in);
  if (!a.starts()) return;
  a.clock(in);
  a.cycle.data = a.pins.data;
  in.data = bus->cycle(bus, &a.cycle);
  a.clock(in);
}

}  // namespace

const seg286_core* seg286_describe_core() {
  static seg286_core core = sound();
  core.create = []() -> void* { return new Altered; };
  core.destroy = [](void* instance) {
    sound().destroy(altered(instance).core);
    delete &altered(instance);
  };
  const char* chosen = std::getenv("SEG286_ALTERATION");
  const std::string alteration = chosen != nullptr ? chosen : "";
  core.clock = nullptr;
  if (alteration == "no-accessed-bit") core.clock = without_accessed_bit;
  if (alteration == "one-megabyte") core.clock = with_one_megabyte;
  if (alteration == "slow") core.clock = slowly;
  if (alteration == "old") core.version = 0;
  if (alteration == "emulator" || alteration == "real-mode") {
    core.claims = alteration == "emulator" ? SEG286_CLAIM_PROTECTED_MODE : 0;
    core.reset = reset_emulator;
    core.step = step_emulator;
  }
  return &core;
}
