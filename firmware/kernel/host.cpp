// SPDX-License-Identifier: MIT
// Programmed I/O with the host-file device.
#include "firmware/kernel/host.hpp"

extern "C" {
void read_port_bytes(uint16_t port, uint16_t offset, uint16_t selector, uint16_t bytes);
void write_port_bytes(uint16_t port, uint16_t offset, uint16_t selector, uint16_t bytes);
}

namespace seg286::host {
namespace {

bool found;

constexpr uint16_t argument_port(uint16_t index) { return kFirstPort + kArgumentPort + 2 * index; }

}  // namespace

void detect() { found = in16(kFirstPort + kSignaturePort) == kSignature; }

bool present() { return found; }

void send(Address from, uint16_t bytes) {
  if (found && bytes != 0) write_port_bytes(kFirstPort + kDataPort, from.offset, from.selector, bytes);
}

Error run(Command command, uint16_t first, uint16_t second, uint32_t last) {
  if (!found) return Error::kNoEntry;
  out16(argument_port(0), first);
  out16(argument_port(1), second);
  out16(argument_port(2), kernel::low_word(last));
  out16(argument_port(3), kernel::high_word(last));
  out16(kFirstPort + kCommandPort, static_cast<uint16_t>(command));
  return static_cast<Error>(in16(kFirstPort + kCommandPort));
}

uint16_t result(uint16_t index) { return in16(argument_port(index)); }

uint32_t long_result(uint16_t index) {
  const uint16_t low = result(index);
  return kernel::make_long(low, result(index + 1));
}

void receive(Address to, uint16_t bytes) {
  if (bytes != 0) read_port_bytes(kFirstPort + kDataPort, to.offset, to.selector, bytes);
}

uint16_t take_events() { return failed(run(Command::kTakeEvents)) ? 0 : result(); }

}  // namespace seg286::host
