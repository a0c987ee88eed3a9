// SPDX-License-Identifier: MIT
// The calls that move a break. Each checks everything first and then asks the address space for new sizes.
#include "syscalls/breaks.hpp"

#include "syscalls/huge.hpp"
#include "syscalls/limits.hpp"
#include "syscalls/policy.hpp"

namespace seg286::sys {
namespace {

constexpr uint16_t kLastOffset = 0xFFFF;
// Under moss-dpmi, the distance from a page boundary to the start of a new block.
constexpr uint16_t kBlockGap = 16;

bool is_plain(const Image& image, uint16_t slot) { return image.space.kind(slot) == Kind::kData; }

bool is_shared(const Image& image, uint16_t slot) { return image.space.kind(slot) >= Kind::kShared; }

uint32_t to_page_size(uint32_t size) {
  const uint16_t mask = settings.page_size - 1;
  return (size + mask) & ~uint32_t{mask};
}

Error near_overflow() { return has(Trait::kOverflowIsNoMemory) ? Error::kNoMemory : Error::kInvalid; }

// The least that brk and BR_IMPSEG may leave of a segment. They cannot pass one that has a floor.
uint32_t floor_of(const Image& image, uint16_t slot) {
  if (slot == image.near) return image.near_floor;
  return slot == image.far_floor_slot && !has(Trait::kFreesLoadedSegments) ? image.far_floor : 0;
}

// Where the next `increment` bytes of a segment begin.
[[gnu::always_inline]] inline uint32_t growth_start(const Image& image, uint16_t slot, uint32_t increment) {
  const uint32_t size = image.space.size(slot);
  if (slot != image.near || !has(Trait::kScattersChunks)) return size;
  const uint32_t block_end = to_page_size(size);
  return size + increment <= block_end ? size : block_end + kBlockGap;
}

bool may_have_near_size(const Image& image, uint32_t size) {
  return !has(Trait::kHasResourceLimits) || size <= image.space.size(image.near) ||
         within_resource_limits(image, size);
}

[[gnu::always_inline]] inline Error set_size(Image& image, uint16_t slot, uint32_t size) {
  if (slot == image.near && !may_have_near_size(image, size)) return Error::kNoMemory;
  if (slot == image.far_floor_slot && size < image.far_floor) image.far_floor = size;
  return image.space.resize(slot, size);
}

// The first byte that a segment does not have.
Error report_end(const Image& image, uint16_t slot, Reply& reply) {
  const uint32_t size = image.space.size(slot);
  reply.set_address(size == kFullSegment ? slot + 1 : slot, static_cast<uint16_t>(size));
  return Error::kNone;
}

// Shared and huge segments cannot grow by BR_IMPSEG, so the break lies after them.
Error report_last(const Image& image, Reply& reply) {
  if (is_plain(image, image.last)) return report_end(image, image.last, reply);
  reply.set_address(image.last + 1, 0);
  return Error::kNone;
}

// Frees the segments above `slot`. Unless the shared and huge ones are to be kept, none may be shared.
void free_above(Image& image, uint16_t slot, bool keep_special) {
  for (uint16_t higher = image.last; higher > slot; --higher) {
    if (!image.space.empty(higher) && (!keep_special || is_plain(image, higher))) set_size(image, higher, 0);
  }
}

[[gnu::always_inline]] inline Error argument_segment(Image& image, uint16_t slot, int32_t increment,
                                                     Reply& reply) {
  if (increment == 0) return report_end(image, slot, reply);
  if (!is_plain(image, slot)) return Error::kInvalid;
  uint32_t start = image.space.size(slot);
  if (slot == image.near && increment > 0) start = growth_start(image, slot, increment);
  const int32_t size = static_cast<int32_t>(start) + increment;
  if (slot != image.near) {
    if (static_cast<uint32_t>(size) > kFullSegment) return Error::kInvalid;
  } else if (size < static_cast<int32_t>(image.near_floor)) {
    return Error::kInvalid;
  } else if (size > kLastOffset) {
    return near_overflow();
  }
  // A segment that has shrunk is not full, so its end lies in it.
  reply.set_address(slot, static_cast<uint16_t>(increment < 0 ? size : start));
  return set_size(image, slot, size);
}

Error open_segment(Image& image, uint16_t slot, uint32_t size, Reply& reply) {
  const Error error = image.space.resize(slot, size);
  if (failed(error)) return error;
  image.raise_last(slot);
  reply.set_address(slot, 0);
  return Error::kNone;
}

Error free_segment(Image& image, uint16_t slot, uint32_t size, Reply& reply) {
  if (slot == image.near || !is_plain(image, slot) || size != image.space.size(slot)) return Error::kInvalid;
  set_size(image, slot, 0);
  if (slot == image.last) image.lower_last();
  reply.set_address(slot, 0);
  return Error::kNone;
}

Error grow_last(Image& image, uint32_t increment, Reply& reply) {
  const uint16_t slot = image.last;
  const bool near = slot == image.near;
  const uint32_t start = growth_start(image, slot, increment);
  const uint32_t size = start + increment;
  const bool fits = size <= (near && has(Trait::kHasResourceLimits) ? kLastOffset : kFullSegment);
  if (fits && is_plain(image, slot)) {
    reply.set_address(slot, static_cast<uint16_t>(start));
    return set_size(image, slot, size);
  }
  if (near && !image.large_data) return near_overflow();
  return open_segment(image, slot + 1, increment, reply);
}

Error shrink_last(Image& image, uint32_t decrement, Reply& reply) {
  // Find the segment in which the new break falls.
  uint16_t slot = image.last;
  uint32_t size = 0;
  for (;; --slot) {
    if (!is_plain(image, slot)) {
      if (has(Trait::kSkipsShared) || !is_shared(image, slot)) continue;
      return Error::kInvalid;
    }
    size = image.space.size(slot);
    const uint32_t floor = floor_of(image, slot);
    if (decrement + floor <= size) break;
    if (floor != 0) return Error::kInvalid;
    decrement -= size;
  }
  const bool keep_mark = has(Trait::kKeepsEmptyLast) && image.space.empty(image.last);
  free_above(image, slot, true);
  set_size(image, slot, size - decrement);
  if (!keep_mark) image.lower_last();
  if (size != decrement || has(Trait::kNamesFreedSegment)) return report_end(image, slot, reply);
  return report_last(image, reply);
}

Error implied_segment(Image& image, int32_t increment, Reply& reply) {
  if (increment > 0) return grow_last(image, increment, reply);
  if (increment < 0) return shrink_last(image, -static_cast<uint32_t>(increment), reply);
  if (!has(Trait::kKeepsEmptyLast)) image.lower_last();
  return report_last(image, reply);
}

// Whether a large-data brk may make `slot` the last segment, with this size.
bool may_end_at(const Image& image, uint16_t slot, uint16_t size) {
  if (slot < image.near || slot > image.last || !is_plain(image, slot)) return false;
  if (slot != image.last && (size > image.space.size(slot) || image.space.empty(slot))) return false;
  for (uint16_t higher = image.last; higher > slot; --higher) {
    if (is_shared(image, higher) || floor_of(image, higher) != 0) return false;
  }
  return true;
}

[[gnu::noinline]] Error any_command(Image& image, uint16_t command, int32_t increment, uint16_t slot,
                                    Reply& reply) {
  const bool huge = (command & kHuge) != 0;
  command &= ~kHuge;
  if (command == kArgSeg || command == kFreeSeg) {
    if (slot < image.near || slot > image.last) return Error::kInvalid;
    if (!image.space.empty(slot) && huge != huge::holds(image, slot)) return Error::kInvalid;
  }
  // With no bytes to add or take, the flag makes no difference.
  if (huge && (increment != 0 || command == kImpSeg))
    return huge::brkctl(image, command, increment, slot, reply);

  if (command == kFreeSeg) return free_segment(image, slot, increment, reply);
  if (increment > int32_t{kLastOffset} + has(Trait::kTakesFullIncrement)) return Error::kInvalid;
  if (command == kArgSeg) return argument_segment(image, slot, increment, reply);
  if (command == kImpSeg) return implied_segment(image, increment, reply);
  if (command != kNewSeg || increment < 0) return Error::kInvalid;
  return open_segment(image, image.space.first_empty_above(image.near), increment, reply);
}

}  // namespace

Error set_near_break(Image& image, uint32_t size) { return set_size(image, image.near, size); }

Error brk(Image& image, Address address, Reply& reply) {
  const uint16_t slot = slot_of(address.selector);
  if (image.large_data ? !may_end_at(image, slot, address.offset) : slot != image.near)
    return Error::kInvalid;
  if (address.offset + uint32_t{has(Trait::kBreaksBelowFloor)} < floor_of(image, slot))
    return Error::kInvalid;
  const bool rounds = slot == image.near && has(Trait::kRoundsBreak);
  const Error error = set_size(image, slot, rounds ? to_page_size(address.offset) : address.offset);
  if (failed(error)) return error;
  if (image.large_data && image.last != image.near) {
    free_above(image, slot, false);
    image.lower_last();
  }
  reply.set_long(0);
  return Error::kNone;
}

Error brkctl(Image& image, uint16_t command, int32_t increment, uint16_t selector, Reply& reply) {
  const uint16_t slot = slot_of(selector);
  // The commonest call by far, with none of the checks that only the others need.
  if (command == kArgSeg && slot >= image.near && slot <= image.last && is_plain(image, slot) &&
      increment <= int32_t{kLastOffset}) {
    return argument_segment(image, slot, increment, reply);
  }
  return any_command(image, command, increment, slot, reply);
}

Error stkgrow(const Image& image, uint16_t pointer, Reply& reply) {
  if (pointer < image.stack_floor) return Error::kNoMemory;
  if (pointer >= image.stack_top) return Error::kInvalid;
  reply.first = pointer;
  return Error::kNone;
}

}  // namespace seg286::sys
