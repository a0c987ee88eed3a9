// SPDX-License-Identifier: MIT
#include "testbench/scoreboard/audit.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "sc_models/cpu/names.hpp"
#include "testbench/scoreboard/violation.hpp"

namespace seg286::scoreboard {
namespace {

constexpr Selector kKernelData = 0x10;
// In place of a selector, for blocks that are no segment.
constexpr Selector kLdtBlock = 0, kKernelBlock = 0, kHoleBlock = 1;

std::uint8_t expected_access(const Extent& extent) {
  if (extent.code()) return 0xFA;
  return extent.writable() ? 0xF2 : 0xF0;
}

void check_descriptor(std::uint16_t id, Selector selector, const Extent& extent, const Descriptor& found) {
  const std::uint8_t access = found.access & ~Descriptor::kAccessed;
  const auto kind = static_cast<std::uint16_t>(extent.kind);
  if (extent.empty()) {
    if (found.limit == 0 && found.base == 0 && found.access == 0 && found.fourth_word == 0) return;
    fail("the descriptor of {} has {}, but the segment should be empty", segment_of(id, selector),
         describe(found.base, found.limit, found.access));
  }
  if (found.size() != extent.size || access != expected_access(extent) || found.fourth_word != kind) {
    fail(
        "the descriptor of {} has limit {:04X}, access {:02X}, kind {}; expected limit {:04X}, access "
        "{:02X}, "
        "kind {}",
        segment_of(id, selector), found.limit, access, found.fourth_word, extent.size - 1,
        expected_access(extent), kind);
  }
}

// The selectors whose descriptors have a byte in that range of an LDT.
void add_slots(std::set<Selector>& selectors, Size start, Size end) {
  for (Size offset = start; offset < end; offset += Descriptor::kBytes) {
    selectors.insert(selectors.end(), static_cast<Selector>(offset) | kSelectorLowBits);
  }
}

}  // namespace

std::string describe(Size base, std::uint16_t limit, std::uint8_t access) {
  return fmt::format("base {:06X}, limit {:04X}, access {:02X}", base, limit, access);
}

Descriptor Audit::global(const CpuState& state, Selector selector) const {
  return memory_.descriptor(state.segments[kGdtr].base + (selector & ~kSelectorLowBits));
}

void Audit::check_memory(const CpuState& state, const std::vector<Delivery>& deliveries) {
  follow_processes(state);
  follow_memory();
  std::vector<Block> arrivals;
  for (auto& [id, process] : world_.processes) {
    const Descriptor ldt = global(state, process.ldt);
    follow_ldt(id, process, ldt, arrivals);
    check_descriptors(id, process, ldt, arrivals);
  }
  for (const Block& block : arrivals) {
    if (block.end > world_.limits.ram_end) fail("{} lies beyond the RAM", block.name());
    placement_.add(block);
  }
  check_views();
  for (const Delivery& delivery : deliveries) accept(delivery);
  // The others are compared when they run or move.
  for (const auto& [id, process] : world_.processes) {
    if (id == world_.running_id || doubts_.at(id).moved) check_contents(id, process);
  }
}

void Audit::follow_processes(const CpuState& state) {
  for (auto entry = doubts_.begin(); entry != doubts_.end();) {
    const bool ended = world_.processes.count(entry->first) == 0;
    if (ended) placement_.remove_all(entry->first);
    entry = ended ? doubts_.erase(entry) : std::next(entry);
  }
  for (auto& [id, process] : world_.processes) {
    Doubts& doubts = doubts_[id];
    doubts.descriptors.insert(process.touched.begin(), process.touched.end());
    doubts.contents.merge(std::exchange(process.touched, {}));
  }
  const Size kernel_end = global(state, kKernelData).size();
  if (std::exchange(world_.kernel_end, kernel_end) == kernel_end) return;
  placement_.remove_all(0);
  placement_.add({0, kernel_end, nullptr, 0, kKernelBlock, "the kernel's data"});
  placement_.add({kHoleStart, kHoleEnd, nullptr, 0, kHoleBlock, "the memory of adapters and ROM"});
}

void Audit::follow_memory() {
  for (const Size start : memory_.take_changed_pages()) {
    const Size end = start + kPageBytes;
    for (const Block* block : placement_.within(start, end)) {
      if (block->process == 0) continue;
      Doubts& doubts = doubts_.at(block->process);
      if (block->selector != kLdtBlock) {
        doubts.contents.insert(block->selector);
      } else {
        add_slots(doubts.descriptors, std::max<Size>(start - block->start, 0),
                  std::min(end, block->end) - block->start);
      }
    }
  }
}

void Audit::follow_ldt(std::uint16_t id, Process& process, const Descriptor& ldt,
                       std::vector<Block>& arrivals) {
  const Selector highest = process.layout.highest();
  if (highest > ldt.limit) fail("{} lies beyond the LDT's limit {:04X}", segment_of(id, highest), ldt.limit);
  process.ldt_pages = pages_of(ldt.size());
  const Block* before = placement_.find(id, kLdtBlock);
  const Size known = before != nullptr && before->start == ldt.base ? before->end - before->start : 0;
  if (known == ldt.size()) return;
  add_slots(doubts_.at(id).descriptors, known, ldt.size());
  placement_.remove(id, kLdtBlock);
  arrivals.push_back({ldt.base, ldt.base + ldt.size(), nullptr, id, kLdtBlock, "the LDT"});
}

void Audit::check_descriptors(std::uint16_t id, Process& process, const Descriptor& ldt,
                              std::vector<Block>& arrivals) {
  Doubts& doubts = doubts_.at(id);
  for (const Selector selector : std::exchange(doubts.descriptors, {})) {
    ++comparisons_;
    const Descriptor found =
        selector <= ldt.limit ? memory_.descriptor(ldt.base + selector - kSelectorLowBits) : Descriptor{};
    const Extent extent = process.layout.at(selector);
    check_descriptor(id, selector, extent, found);
    const void* contents = extent.empty() ? nullptr : process.contents.at(selector).get();
    const Block block{found.base, found.base + extent.size, contents, id, selector};
    const Block* before = placement_.find(id, selector);
    const auto [base, is_new] = process.bases.try_emplace(selector, found.base);
    if (!is_new && before != nullptr && before->start == block.start && before->end == block.end &&
        before->contents == contents) {
      continue;
    }
    placement_.remove(id, selector);
    if (extent.empty()) {
      process.bases.erase(base);
      continue;
    }
    const bool moved = std::exchange(base->second, found.base) != found.base;
    moves_ += moved ? 1 : 0;
    doubts.moved = doubts.moved || moved || is_new;
    doubts.contents.insert(selector);
    if (contents != nullptr) {
      arrivals.push_back(block);
    } else if (const Size wanted = *process.attachment_at({selector, 0})->area->physical;
               found.base != wanted) {
      fail("{} maps {:06X}, not {:06X}", segment_of(id, selector), found.base, wanted);
    }
  }
}

// Only shared data, and the near segment of a combined I/D program, can have more than one descriptor.
void Audit::check_views() const {
  std::map<const void*, const Block*> views;
  const auto compare = [&](std::uint16_t id, Selector selector) {
    const Block* block = placement_.find(id, selector);
    if (block == nullptr) return;
    const Block* twin = views.emplace(block->contents, block).first->second;
    if (twin->start != block->start) fail("{} and {} should be the same bytes", twin->name(), block->name());
  };
  for (const auto& [id, process] : world_.processes) {
    compare(id, kFirstText);
    compare(id, process.layout.near);
    for (const Attachment& attachment : process.attachments) compare(id, attachment.address.selector);
  }
}

void Audit::accept(const Delivery& delivery) {
  const Process& process = world_.running();
  const auto [selector, offset] = delivery.start;
  const Size bytes = std::min(delivery.bytes, process.layout.at(selector).size - offset);
  if (bytes <= 0 || !process.contents.at(selector)) return;
  std::copy_n(memory_.at(process.bases.at(selector) + offset), bytes,
              process.contents.at(selector)->begin() + offset);
}

void Audit::check_contents(std::uint16_t id, const Process& process) {
  std::set<Selector> selectors = std::exchange(doubts_.at(id), {}).contents;
  // The model copies shared data in and out whenever processes change places.
  for (const Attachment& attachment : process.attachments) selectors.insert(attachment.address.selector);
  for (const Selector selector : selectors) {
    const Extent extent = process.layout.at(selector);
    if (extent.empty()) continue;
    ++comparisons_;
    const Contents& contents = process.contents.at(selector);
    const std::uint8_t* found = memory_.at(process.bases.at(selector));
    if (!contents || std::memcmp(found, contents->data(), extent.size) == 0) continue;
    const Size offset = std::mismatch(found, found + extent.size, contents->data()).first - found;
    fail("byte {:04X} of {} (at {:06X}) is {:02X}, expected {:02X}", offset, segment_of(id, selector),
         process.bases.at(selector) + offset, found[offset], contents->at(offset));
  }
}

void Audit::check_caches(const CpuState& state) const {
  const Process& process = world_.running();
  const Descriptor ldt = global(state, process.ldt);
  for (const Segment segment : {kLdtr, kEs, kCs, kSs, kDs}) {
    const SegmentState& cache = state.segments[segment];
    if (segment != kLdtr && (cache.access & Descriptor::kPresent) == 0) continue;
    const Selector selector = cache.selector | 3U;
    if (segment != kLdtr && process.layout.at(selector).empty()) {
      fail("{} returns to ring 3 with selector {:04X}, which is no segment of the program",
           segment_name(segment), cache.selector);
    }
    const Descriptor now =
        segment == kLdtr ? ldt : memory_.descriptor(ldt.base + (selector & ~kSelectorLowBits));
    if (!now.is_in(cache)) {
      fail("{} returns to ring 3 with a stale cache: selector {:04X} has {}, its descriptor {}",
           segment_name(segment), cache.selector, describe(cache.base, cache.limit, cache.access),
           describe(now.base, now.limit, now.access));
    }
  }
}

}  // namespace seg286::scoreboard
