// SPDX-License-Identifier: MIT
// Turns sizes into blocks and descriptors, and keeps the accounts of process size and swap.
#include "syscalls/space.hpp"

#include "syscalls/settings.hpp"

namespace seg286::sys {
namespace {

constexpr uint16_t kSlotsInPage = kPageBytes / sizeof(Descriptor);
constexpr uint16_t kTableIndex = 0;  // The LDT's own block; the others go by their slot.

// Present, DPL 3, not yet accessed.
constexpr uint8_t kReadOnlyData = 0xF0;
constexpr uint8_t kWritableData = 0xF2;
constexpr uint8_t kReadableCode = 0xFA;
constexpr uint8_t kAccessed = 0x01;

uint32_t swap_reserved;  // Pages. Views of shared memory count each time, so this can pass a word.

uint8_t access_for(Kind kind) {
  if (kind < Kind::kText) return kWritableData;
  if (kind == Kind::kText || kind == Kind::kTextAlias) return kReadableCode;
  return kind == Kind::kSharedReadOnly ? kReadOnlyData : kWritableData;
}

uint16_t pages_to(uint16_t limit) { return limit / kPageBytes + 1; }

bool owns_memory(Kind kind) { return kind < Kind::kTextAlias; }

}  // namespace

void AddressSpace::start() { swap_reserved = 0; }

void AddressSpace::open(uint16_t table) {
  *this = {};
  moved = on_move;
  table_ = table;
  charge(0, kKernelPages);
}

void AddressSpace::close() {
  for (uint16_t slot = used_slots_; slot-- > kFirstSlot;) {
    if (!empty(slot) && owns_memory(kind(slot))) physical::release(page(slot));
  }
  if (table_pages_ != 0) physical::release(table_page_);
  machine::place_table(table_, 0, 0);
  charge(pages_, 0);
  *this = {};
}

Error AddressSpace::copy_from(const AddressSpace& other) {
  for (uint16_t slot = kFirstSlot; slot < other.used_slots_; ++slot) {
    const Kind kind = other.kind(slot);
    const uint32_t bytes = other.size(slot);
    if (!owns_memory(kind)) continue;
    const uint16_t pages = pages_for(bytes);
    if (failed(resize(slot, bytes, kind, bytes_in(pages)))) return Error::kNoMemory;
    physical::copy_pages(page(slot), other.page(slot), pages);
  }
  if (other.executed_slot_ != 0) execute_from(other.executed_slot_);
  return Error::kNone;
}

Descriptor AddressSpace::descriptor(uint16_t slot) const {
  return slot < used_slots_ ? machine::read_descriptor(table_, slot) : Descriptor{};
}

uint32_t AddressSpace::size(uint16_t slot) const {
  const Descriptor entry = descriptor(slot);
  return entry.access == 0 ? 0 : entry.limit + uint32_t{1};
}

uint16_t AddressSpace::page(uint16_t slot) const { return descriptor(slot).page(); }

bool AddressSpace::allows(Address address, uint16_t bytes, bool writing) const {
  if (bytes == 0) return true;
  const Descriptor entry = descriptor(slot_of(address.selector | 3U));
  if (writing ? (entry.access & ~kAccessed) != kWritableData : entry.access == 0) return false;
  return address.offset <= entry.limit && bytes - 1 <= entry.limit - address.offset;
}

uint16_t AddressSpace::first_empty_above(uint16_t slot) {
  if (lowest_empty_ <= slot) lowest_empty_ = slot + 1;
  while (!empty(lowest_empty_)) ++lowest_empty_;
  return lowest_empty_;
}

bool AddressSpace::may_add(uint16_t pages) const {
  return uint32_t{pages_} + pages <= settings.process_pages &&
         (settings.swap_pages == kUnlimitedPages || swap_reserved + pages <= settings.swap_pages);
}

Error AddressSpace::resize(uint16_t slot, uint32_t size, Kind kind, uint32_t filled) {
  const Descriptor before = descriptor(slot);
  const auto limit = static_cast<uint16_t>(size - 1);
  // Most calls end within the same page.
  if (before.access != 0 && size != 0 && (before.limit ^ limit) < kPageBytes) {
    store(slot, {limit, before.base_low, before.base_high, access_for(kind), static_cast<uint16_t>(kind)});
    return Error::kNone;
  }
  if (size == 0) return before.access == 0 ? extend_table(slot) : release(slot);

  const uint16_t old_pages = before.access == 0 ? 0 : pages_to(before.limit);
  const uint16_t pages = pages_to(limit);
  if (pages > old_pages && !may_add(pages - old_pages)) return Error::kNoMemory;
  if (old_pages == 0 && failed(extend_table(slot))) return Error::kNoMemory;
  const uint16_t first =
      old_pages == 0 ? physical::allocate(pages, *this, slot) : physical::resize(before.page(), pages);
  if (first == 0) return Error::kNoMemory;
  // Only an empty segment is filled. Its end may be that of its pages, which then leaves nothing to zero.
  const uint16_t kept = old_pages == 0 ? static_cast<uint16_t>(filled) : before.limit + 1;
  if (pages > old_pages && (filled == 0 || filled < bytes_in(pages))) physical::zero_tail(first, kept, pages);
  charge(old_pages, pages);
  describe(slot, first, limit, kind);
  return Error::kNone;
}

[[gnu::noinline]] Error AddressSpace::release(uint16_t slot) {
  physical::release(page(slot));
  unmap(slot);
  return Error::kNone;
}

Error AddressSpace::map(uint16_t slot, const uint16_t& page, uint32_t size, Kind kind) {
  const uint16_t pages = pages_for(size);
  if (!may_add(pages) || failed(extend_table(slot))) return Error::kNoMemory;
  charge(0, pages);
  describe(slot, page, static_cast<uint16_t>(size - 1), kind);
  return Error::kNone;
}

void AddressSpace::unmap(uint16_t slot) {
  charge(pages_for(size(slot)), 0);
  if (slot < lowest_empty_) lowest_empty_ = slot;
  machine::write_descriptor(table_, slot, {});
}

void AddressSpace::rebase(uint16_t slot, uint16_t page) {
  const Descriptor entry = descriptor(slot);
  store(slot, Descriptor::at_page(page, entry.limit, entry.access & ~kAccessed, entry.tag));
}

void AddressSpace::execute_from(uint16_t slot) {
  executed_slot_ = slot;
  copy_to_text_view();
}

void AddressSpace::on_move(Tenant& tenant, uint16_t index, uint16_t page) {
  auto& space = static_cast<AddressSpace&>(tenant);
  if (index != kTableIndex) return space.rebase(index, page);
  space.table_page_ = page;
  machine::place_table(space.table_, page, space.table_pages_);
}

[[gnu::noinline]] Error AddressSpace::extend_table(uint16_t slot) {
  if (slot >= settings.slots) return Error::kNoMemory;
  const uint16_t pages = slot / kSlotsInPage + 1;
  if (pages > table_pages_) {
    const uint16_t first = table_pages_ == 0 ? physical::allocate(pages, *this, kTableIndex)
                                             : physical::resize(table_page_, pages);
    if (first == 0) return Error::kNoMemory;
    physical::zero_tail(first, table_pages_ * kPageBytes, pages);
    table_pages_ = pages;
    on_move(*this, kTableIndex, first);
  }
  if (slot >= used_slots_) used_slots_ = slot + 1;
  return Error::kNone;
}

void AddressSpace::charge(uint16_t old_pages, uint16_t pages) {
  pages_ = pages_ + pages - old_pages;
  swap_reserved = swap_reserved + pages - old_pages;
}

[[gnu::always_inline]] inline void AddressSpace::describe(uint16_t slot, uint16_t page, uint16_t limit,
                                                          Kind kind) {
  store(slot, Descriptor::at_page(page, limit, access_for(kind), static_cast<uint16_t>(kind)));
}

[[gnu::always_inline]] inline void AddressSpace::store(uint16_t slot, const Descriptor& entry) {
  machine::write_descriptor(table_, slot, entry);
  if (slot == executed_slot_) copy_to_text_view();
}

[[gnu::noinline]] void AddressSpace::copy_to_text_view() {
  Descriptor view = descriptor(executed_slot_);
  view.access = kReadableCode;
  view.tag = static_cast<uint16_t>(Kind::kTextAlias);
  machine::write_descriptor(table_, kFirstSlot, view);
}

}  // namespace seg286::sys
