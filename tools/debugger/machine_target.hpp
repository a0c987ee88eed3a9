// SPDX-License-Identifier: MIT
// The board as GDB sees it. GDB knows no segments, so each address is a far pointer, with the selector in its
// high half; so are $pc, $sp and $bp. Physical memory shows from kPhysicalWindow on. In protected
// mode, selector 0 stands for the stack's segment, which makes a near pointer an address too.
#pragma once

#include <vector>

#include "tools/debugger/posted_writes.hpp"
#include "tools/debugger/session.hpp"
#include "tools/debugger/symbol_file.hpp"
#include "tools/inspect/call_follower.hpp"

namespace seg286::gdb {

inline std::uint32_t far_pointer(const SegmentState& segment, std::uint16_t offset) {
  return std::uint32_t{segment.selector} << 16U | offset;
}

class MachineTarget : public Target {
 public:
  static constexpr std::uint32_t kPhysicalWindow = 0xFE000000;
  static constexpr std::size_t kMostPoints = 1024;

  enum class Moment : std::uint8_t {
    kBetweenInstructions,
    kBreakpoint,
    kWithinInstruction,  // The registers cannot be changed.
  };

  // `calls` must hear of every event first.
  MachineTarget(Machine& machine, const inspect::CallFollower& calls);

  // While the board runs.
  void on_bus_cycle(const BusCycle& cycle);
  void on_segment_load() { placed_ = false; }
  // The watchpoint that the instruction which has ended hit, or the breakpoint at the next one.
  std::optional<Point> on_boundary(bool retired);

  // A stop begins and ends. resume() is true if the processor has to fetch its instruction again, which shows
  // as one more boundary.
  void suspend(const CpuState& state, Moment moment);
  bool resume();

  std::uint32_t read_register(unsigned number) override;
  bool write_register(unsigned number, std::uint32_t value) override;
  std::string read_memory(std::uint32_t address, std::size_t count) override;
  bool write_memory(std::uint32_t address, std::string_view bytes) override;
  bool insert(const Point& point) override;
  void remove(const Point& point) override;
  std::string monitor(const std::string& command) override;
  const std::string& symbol_file() override { return symbol_file_.elf; }
  void remove_all() { points_.clear(); }

 private:
  // A point follows its segment, which may move or not exist yet.
  struct PlacedPoint {
    Point point;
    std::optional<std::uint32_t> physical;
  };

  [[nodiscard]] std::optional<std::uint32_t> translate(const CpuState& state, std::uint32_t address) const;
  [[nodiscard]] static std::optional<std::uint32_t> in_window(const CpuState& state, std::uint32_t address,
                                                              std::uint32_t window);
  void place_points();
  void note_access(std::uint32_t address, PointKind kind);
  bool load_segment(Segment segment, std::uint16_t selector);

  Machine& machine_;
  const inspect::CallFollower& calls_;
  SymbolFile symbol_file_;
  PostedWrites posted_;
  std::vector<PlacedPoint> points_;
  bool placed_ = false;
  std::optional<Point> watch_hit_;
  std::uint32_t instruction_ = 0;  // The physical address of the one that is executing.

  CpuState state_;  // During a stop.
  Moment moment_ = Moment::kBetweenInstructions;
  bool changed_ = false;
};

}  // namespace seg286::gdb
