// SPDX-License-Identifier: MIT
// Builds the processor's tables, and gives the memory calls their machine.
#include "firmware/kernel/tables.hpp"

#include "firmware/kernel/host_protocol.hpp"
#include "syscalls/machine.hpp"
#include "syscalls/table.hpp"
#include "syscalls/timer_ports.hpp"

namespace seg286::kernel {
namespace {

using sys::Descriptor;

constexpr uint32_t kRomAddress = 0xFF0000;
constexpr uint16_t kVectors = 256;
constexpr uint16_t kExceptions = 17;
constexpr uint16_t kBreakpointVector = 3;

// Access bytes. The kernel's segments are marked accessed from the start.
constexpr uint8_t kCodeAccess = 0x9B;
constexpr uint8_t kDataAccess = 0x93;
constexpr uint8_t kTaskAccess = 0x81;
constexpr uint8_t kTableAccess = 0x82;
constexpr uint8_t kCallGateAccess = 0x84;
constexpr uint8_t kInterruptGateAccess = 0x86;
constexpr uint8_t kRing3 = 0x60;

struct TaskState {
  uint16_t link, sp0, ss0;
  uint16_t unused[19];
};

struct TableRegister {
  uint16_t limit;
  const void* base_low;
  uint16_t base_high;
};

Descriptor gdt[local_table_selector(kLocalTables) / sizeof(Descriptor)];
Descriptor idt[kVectors];
TaskState task_state;
uint16_t loaded_table_selector;

Descriptor& global(uint16_t selector) { return gdt[selector / sizeof(Descriptor)]; }

Descriptor gate(uint16_t entry, uint8_t access, uint8_t parameters) {
  return {entry, kKernelCode, parameters, access, 0};
}

void set_vector(uint16_t vector, uint16_t entry, bool open_to_programs) {
  idt[vector] = gate(entry, kInterruptGateAccess | (open_to_programs ? kRing3 : 0), 0);
}

void load_ldtr(uint16_t selector) {
  loaded_table_selector = selector;
  asm volatile("lldt %0" : : "r"(selector) : "memory");
}

[[gnu::always_inline]] inline void aim(uint16_t window, const Descriptor& descriptor) {
  Descriptor& entry = global(window);
  entry.limit = descriptor.limit;
  entry.base_low = descriptor.base_low;
  entry.base_high = descriptor.base_high;
  descriptors_changed();
}

far_ptr<Descriptor> local(uint16_t table, uint16_t slot) {
  return far_ptr<Descriptor>(local_table_selector(table) + sizeof(Descriptor), 0) + slot;
}

}  // namespace

extern "C" {

extern const uint16_t exception_entries[], interrupt_entries[], floating_point_entries[];
extern char stack_top[];
void gate_entry();
void signal_return_entry();
void ignored_entry();
void copy_window(uint16_t bytes);
void zero_window(uint16_t first, uint16_t last);

extern const TableRegister gdt_register = {sizeof gdt - 1, gdt, 0};
extern const TableRegister idt_register = {sizeof idt - 1, idt, 0};

// Fills the GDT, the IDT and the TSS. Runs in real mode.
void build_tables() {
  global(kKernelCode) = Descriptor::make(kRomAddress, 0xFFFF, kCodeAccess);
  global(kKernelData) = Descriptor::make(0, 0xFFFF, kDataAccess);
  global(kTaskState) = Descriptor::make(physical_address(&task_state), sizeof task_state - 1, kTaskAccess);
  global(sys::kCallGate) = gate(reinterpret_cast<uintptr_t>(gate_entry), kCallGateAccess | kRing3, 1);
  global(sys::kSignalReturnGate) =
      gate(reinterpret_cast<uintptr_t>(signal_return_entry), kCallGateAccess | kRing3, 1);
  global(kSourceWindow).access = global(kTargetWindow).access = kDataAccess;
  task_state.sp0 = reinterpret_cast<uintptr_t>(stack_top);
  task_state.ss0 = kKernelData;
  // A copy that runs upward repeats the first gate.
  set_vector(0, reinterpret_cast<uintptr_t>(ignored_entry), false);
  copy_bytes(near_address(idt + 1), near_address(idt), sizeof idt - sizeof(Descriptor));
  for (uint16_t vector = 0; vector < kExceptions; ++vector) {
    // INT 3, INTO and INT 5
    set_vector(vector, exception_entries[vector], vector >= kBreakpointVector && vector <= sys::kCallVector);
  }
  set_vector(timer_ports::kVector, interrupt_entries[0], false);
  set_vector(host::kVector, interrupt_entries[1], false);
  for (uint16_t vector = kFirstFloatingPointVector; vector <= kStatusWordVector; ++vector) {
    set_vector(vector, floating_point_entries[vector - kFirstFloatingPointVector], true);
  }
}
}

void use_local_table(uint16_t table) { load_ldtr(local_table_selector(table)); }

void limit_kernel_data(uint16_t bytes) { global(kKernelData).limit = bytes - 1; }

Address open_window(uint32_t address, uint16_t limit) {
  aim(kTargetWindow, Descriptor::make(address, limit, kDataAccess));
  return {0, kTargetWindow};
}

void copy_physical(uint32_t to, uint32_t from, uint16_t bytes) {
  aim(kSourceWindow, Descriptor::make(from, bytes - 1, kDataAccess));
  copy_bytes(open_window(to, bytes - 1), {0, kSourceWindow}, bytes);
}

void copy_bytes(Address to, Address from, uint16_t bytes) {
  if (bytes != 0) far_copy({to.selector, to.offset}, {from.selector, from.offset}, bytes);
}

}  // namespace seg286::kernel

namespace seg286::sys::machine {

void place_table(uint16_t table, uint16_t page, uint16_t pages) {
  const uint16_t selector = kernel::local_table_selector(table);
  Descriptor entry{};
  if (pages != 0) entry = Descriptor::make(bytes_in(page), pages * kPageBytes - 1, kernel::kDataAccess);
  kernel::global(selector + sizeof(Descriptor)) = entry;
  if (pages != 0) entry.access = kernel::kTableAccess;
  kernel::global(selector) = entry;
  descriptors_changed();
  if (selector == kernel::loaded_table_selector) kernel::load_ldtr(pages == 0 ? 0 : selector);
}

Descriptor read_descriptor(uint16_t table, uint16_t slot) {
  const far_ptr<const Descriptor> entry = kernel::local(table, slot);
  return {entry->limit, entry->base_low, entry->base_high, entry->access, entry->tag};
}

void write_descriptor(uint16_t table, uint16_t slot, const Descriptor& descriptor) {
  const far_ptr<uint16_t> words(kernel::local(table, slot));
  words[0] = descriptor.limit;
  words[1] = descriptor.base_low;
  words[2] = descriptor.access << 8U | descriptor.base_high;
  words[3] = descriptor.tag;
  descriptors_changed();
}

[[gnu::always_inline]] void copy(uint16_t to, uint16_t from, uint16_t bytes) {
  kernel::aim(kernel::kSourceWindow, Descriptor::at_page(from, bytes - 1, kernel::kDataAccess));
  kernel::aim(kernel::kTargetWindow, Descriptor::at_page(to, bytes - 1, kernel::kDataAccess));
  kernel::copy_window(bytes);
}

[[gnu::always_inline]] void zero(uint16_t page, uint16_t first, uint16_t last) {
  kernel::aim(kernel::kTargetWindow, Descriptor::at_page(page, last, kernel::kDataAccess));
  kernel::zero_window(first, last);
}

}  // namespace seg286::sys::machine
