// SPDX-License-Identifier: MIT
// What the model knows of the whole system: each process with the bytes that it should see, the shared
// areas, and how both change when a process forks, loses the processor, starts a program or ends.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "testbench/scoreboard/model/layout.hpp"
#include "testbench/scoreboard/model/limits.hpp"

namespace seg286::scoreboard {

// The bytes of a segment or an area, in whole pages.
using Contents = std::shared_ptr<std::vector<std::uint8_t>>;

struct Area {
  Size size = 0;
  std::uint16_t name = 0;        // The host's number for its path.
  std::optional<Size> physical;  // Set for a mapping, which has neither a name nor contents.
  bool unlocked = false;
  std::uint16_t version = 0;
  Contents contents;
};

struct Attachment {
  void leave();

  std::shared_ptr<Area> area;
  Address address;
  bool writable = false;
  bool inside = false;
};

struct Process {
  [[nodiscard]] Attachment* attachment_at(Address address);
  void detach(Address address);
  // Takes on a layout that began as a copy of its own. Bytes are kept, and new ones zeroed, as the rules say.
  void reshape(const Layout& next);
  // A small-data process works on copies of its areas.
  void copy_in(const Attachment& attachment);
  void copy_out(const Attachment& attachment);

  Layout layout;
  // A text view has the near segment's contents. A mapping has none: they are whatever memory holds.
  std::map<Selector, Contents> contents;
  std::vector<Attachment> attachments;
  std::set<Selector> touched;  // Segments that the model has changed since the audit last looked.
  Address entry;
  bool large_text = false;
  std::map<std::uint16_t, Address> handlers;  // The latest that was set for each signal.
  std::uint16_t user = 0;
  Size file_limit = 0x200000;
  Size data_limit = 0;
  Size max_data_limit = 0;

  // The kernel is free to choose these, so they are taken from its tables.
  Selector ldt = 0;
  Size ldt_pages = 0;
  std::map<Selector, Size> bases;
};

class World {
 public:
  explicit World(const Limits& chosen) : limits(chosen) {}

  [[nodiscard]] Process& running() { return processes.at(running_id); }
  [[nodiscard]] std::vector<std::shared_ptr<Area>> areas() const;

  void switch_to(std::uint16_t id, Selector ldt);
  void fork(std::uint16_t child_id, Selector ldt);
  // Leaves the running process without memory, as exec and exit do.
  void release();

  Limits limits;
  std::map<std::uint16_t, Process> processes;
  std::uint16_t running_id = 0;
  Size pipes_made = 0;
  Size kernel_end = 0;  // Of its data, in physical memory.
};

}  // namespace seg286::scoreboard
