// SPDX-License-Identifier: MIT
// The oracle's descriptor tables, segment loads and checked memory references.
#pragma once

#include <optional>

#include "testbench/protection/oracle/machine.hpp"

namespace seg286::protection::oracle {

// A descriptor, and where it was found.
struct Entry : Descriptor {
  Word selector = 0;
  Address address = 0;

  SegmentState cache() const { return {selector, base, limit, access}; }
};

Entry read_entry(const Machine& m, Address address, Word selector);
bool holds_entry(const Machine& m, const SegmentState& table, unsigned offset);
// Nothing if the selector is null or outside its table.
std::optional<Entry> look_up(Machine& m, Word selector);
// The same, but raises `vector` with the selector.
Entry fetch(Machine& m, Word selector, Vector vector);
Entry fetch_global(Machine& m, Word selector, Vector vector);

// Whether a program at the present level may name this descriptor with this selector.
bool visible(const Machine& m, const Entry& entry);
bool runs_at(Rights code, unsigned level);
void mark_accessed(Machine& m, const Entry& entry);
// The descriptor has passed its own checks, though the transfer that loads it may still fail.
void accept(Machine& m, const Entry& entry);
void install(Machine& m, Segment segment, const Entry& entry);
// The two halves of a load of CS. `allowed` is the transfer's own rule for the type and the level.
void require_code(Machine& m, const Entry& code, bool allowed);
void enter_code(Machine& m, Entry code, Word offset, unsigned level);
// The cache keeps the rights that it had, but for the valid bit.
void invalidate(Machine& m, Segment segment, Word selector);

// `refusal` is #GP for an instruction's own operand and #TS for a selector from a TSS.
Entry check_stack(Machine& m, Word selector, unsigned level, Vector refusal);
void load_data_segment(Machine& m, Segment segment, Word selector, Vector refusal);
void load_ldt(Machine& m, Word selector, Vector refusal, Vector absent);

enum class Use { kRead, kWrite };
bool within(const SegmentState& segment, Word offset, unsigned size);
Address translate(Machine& m, Segment segment, Word offset, unsigned size, Use use);

}  // namespace seg286::protection::oracle
