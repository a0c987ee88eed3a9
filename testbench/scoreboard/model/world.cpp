// SPDX-License-Identifier: MIT
#include "testbench/scoreboard/model/world.hpp"

#include <algorithm>

namespace seg286::scoreboard {

Attachment* Process::attachment_at(Address address) {
  for (Attachment& attachment : attachments) {
    if (attachment.address == address) return &attachment;
  }
  return nullptr;
}

void Attachment::leave() {
  constexpr std::uint16_t kVersionMask = 0x7FFF;
  inside = false;
  area->version = (area->version + 1) & kVersionMask;
}

void Process::detach(Address address) {
  Attachment* attachment = attachment_at(address);
  if (attachment->inside) attachment->leave();
  copy_out(*attachment);
  attachments.erase(attachments.begin() + (attachment - attachments.data()));
}

void Process::reshape(const Layout& next) {
  for (const Selector selector : next.changed) {
    touched.insert(selector);
    const Extent extent = next.at(selector);
    const Size before = layout.at(selector).size;
    if (extent.empty()) contents.erase(selector);
    if (extent.empty() || extent.size == before || extent.shared() || extent.kind == Kind::kTextView)
      continue;
    Contents& bytes = contents[selector];
    if (!bytes) bytes = std::make_shared<Contents::element_type>();
    if (pages_of(extent.size) > pages_of(before)) bytes->resize(before);
    bytes->resize(round_up(extent.size, kPageBytes));
  }
  layout = next;
  layout.changed.clear();
}

void Process::copy_in(const Attachment& attachment) {
  const Contents& area = attachment.area->contents;
  if (layout.large_data || !area) return;
  std::copy(area->begin(), area->end(), contents.at(layout.near)->begin() + attachment.address.offset);
}

void Process::copy_out(const Attachment& attachment) {
  const Contents& area = attachment.area->contents;
  if (layout.large_data || !area || !attachment.writable) return;
  std::copy_n(contents.at(layout.near)->begin() + attachment.address.offset, area->size(), area->begin());
}

std::vector<std::shared_ptr<Area>> World::areas() const {
  std::vector<std::shared_ptr<Area>> all;
  for (const auto& [id, process] : processes) {
    for (const Attachment& attachment : process.attachments) {
      if (std::find(all.begin(), all.end(), attachment.area) == all.end()) all.push_back(attachment.area);
    }
  }
  return all;
}

void World::switch_to(std::uint16_t id, Selector ldt) {
  if (processes.count(running_id) != 0) {
    for (const Attachment& attachment : running().attachments) running().copy_out(attachment);
  }
  running_id = id;
  const auto [entry, first] = processes.try_emplace(id);
  Process& process = entry->second;
  if (first) {
    process.data_limit = limits.data_limit;
    process.max_data_limit = limits.max_data_size;
  }
  process.ldt = ldt;
  for (const Attachment& attachment : process.attachments) process.copy_in(attachment);
}

void World::fork(std::uint16_t child_id, Selector ldt) {
  Process child = running();
  child.ldt = ldt;
  child.bases.clear();
  for (Attachment& attachment : child.attachments) attachment.inside = false;
  // Downward, so that a text view finds the near segment copied already.
  for (auto entry = child.contents.rbegin(); entry != child.contents.rend(); ++entry) {
    const Extent extent = child.layout.at(entry->first);
    if (extent.kind == Kind::kTextView) {
      entry->second = child.contents.at(child.layout.near);
    } else if (!extent.shared()) {
      entry->second = std::make_shared<Contents::element_type>(*entry->second);
    }
  }
  processes[child_id] = std::move(child);
}

void World::release() {
  Process& process = running();
  while (!process.attachments.empty()) process.detach(process.attachments.back().address);
  for (const Selector selector : process.layout.selectors()) process.touched.insert(selector);
  process.layout = {};
  process.contents.clear();
  process.handlers.clear();
  process.bases.clear();
}

}  // namespace seg286::scoreboard
