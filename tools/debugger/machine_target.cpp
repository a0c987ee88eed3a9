// SPDX-License-Identifier: MIT
#include "tools/debugger/machine_target.hpp"

#include <algorithm>
#include <utility>

#include "sc_models/cpu/memory_image.hpp"
#include "tools/debugger/frame_window.hpp"
#include "tools/debugger/monitor.hpp"
#include "tools/inspect/descriptor.hpp"

namespace seg286::gdb {
namespace {

constexpr std::array<Segment, 4> kSegmentsByNumber{kCs, kSs, kDs, kEs};
// The processor's two queues hold less code than this.
constexpr std::uint32_t kLookAhead = 64;

std::uint32_t next_instruction(const CpuState& state) {
  return (state.segments[kCs].base + state.ip) % kAddressSpace;
}

}  // namespace

MachineTarget::MachineTarget(Machine& machine, const inspect::CallFollower& calls)
    : machine_(machine), calls_(calls), symbol_file_(make_symbol_file(machine.settings())) {}

// A window gives way to a segment that a register holds.
std::optional<std::uint32_t> MachineTarget::in_window(const CpuState& state, std::uint32_t address,
                                                      std::uint32_t window) {
  const bool loaded = std::any_of(kSegmentsByNumber.begin(), kSegmentsByNumber.end(), [&](Segment segment) {
    return state.segments[segment].selector == address >> 16U;
  });
  if (loaded || address - window >= kAddressSpace) return std::nullopt;
  return address - window;
}

std::optional<std::uint32_t> MachineTarget::translate(const CpuState& state, std::uint32_t address) const {
  if (const auto physical = in_window(state, address, kPhysicalWindow)) return physical;
  auto selector = static_cast<std::uint16_t>(address >> 16U);
  if (selector == 0 && inspect::protected_mode(state)) selector = state.segments[kSs].selector;
  return inspect::physical_address(machine_, state, selector, address & 0xFFFFU);
}

void MachineTarget::place_points() {
  if (std::exchange(placed_, true)) return;
  const CpuState state = machine_.core().state();
  for (PlacedPoint& placed : points_) placed.physical = translate(state, placed.point.address);
}

void MachineTarget::note_access(std::uint32_t address, PointKind kind) {
  place_points();
  for (const auto& [point, physical] : points_) {
    const bool watched = point.kind == kind || point.kind == PointKind::kAccess;
    if (watched && physical && address - *physical < point.length && !watch_hit_) watch_hit_ = point;
  }
}

void MachineTarget::on_bus_cycle(const BusCycle& cycle) {
  for (const std::uint32_t address : posted_.on_bus_cycle(machine_, cycle)) {
    note_access(address, cycle.is_write() ? PointKind::kWrite : PointKind::kRead);
  }
}

std::optional<Point> MachineTarget::on_boundary(bool retired) {
  for (const std::uint32_t address : posted_.collect(machine_)) note_access(address, PointKind::kWrite);
  const std::uint32_t ended = std::exchange(instruction_, next_instruction(machine_.core().state()));
  if (watch_hit_) return std::exchange(watch_hit_, std::nullopt);
  place_points();
  for (const auto& [point, physical] : points_) {
    if (point.kind != PointKind::kBreak || !physical) continue;
    // GDB skips a function's prologue as if it were 32-bit code, and may land inside an instruction.
    const bool passed = retired && *physical > ended && *physical < ended + machine_.core().length();
    if (*physical == instruction_ || passed) return point;
  }
  return std::nullopt;
}

void MachineTarget::suspend(const CpuState& state, Moment moment) {
  moment_ = moment;
  state_ = state;
  changed_ = false;
}

bool MachineTarget::resume() {
  if (changed_) machine_.restart(state_);
  placed_ = false;
  return changed_;
}

std::uint32_t MachineTarget::read_register(unsigned number) {
  if (number == kSp || number == kBp) return far_pointer(state_.segments[kSs], state_.regs[number]);
  // There `finish` looks for a long or a far pointer, which comes in DX:AX.
  if (number == kAx && moment_ == Moment::kBreakpoint && symbol_file_.has_types && calls_.just_returned()) {
    return std::uint32_t{state_.regs[kDx]} << 16U | state_.regs[kAx];
  }
  if (number < kPc) return state_.regs[number];
  if (number == kPc) return far_pointer(state_.segments[kCs], state_.ip);
  if (number == kFlags) return state_.flags;
  return state_.segments[kSegmentsByNumber[number - kCsNumber]].selector;
}

bool MachineTarget::write_register(unsigned number, std::uint32_t value) {
  if (moment_ == Moment::kWithinInstruction) return false;
  const auto low = static_cast<std::uint16_t>(value), high = static_cast<std::uint16_t>(value >> 16U);
  if (number < kPc) {
    state_.regs[number] = low;
  } else if (number == kPc) {
    if (!load_segment(kCs, high)) return false;
    state_.ip = low;
  } else if (number == kFlags) {
    state_.flags = low;
  } else if (!load_segment(kSegmentsByNumber[number - kCsNumber], low)) {
    return false;
  }
  changed_ = true;
  return true;
}

// Takes any descriptor of the right kind, whatever its privilege. The selector in CS gives the CPL.
bool MachineTarget::load_segment(Segment segment, std::uint16_t selector) {
  SegmentState& cache = state_.segments[segment];
  if (selector == cache.selector) return true;
  if (!inspect::protected_mode(state_)) {
    cache.selector = selector;
    cache.base = std::uint32_t{selector} << 4U;
    return true;
  }
  if (protection::is_null(selector)) {
    if (segment == kCs || segment == kSs) return false;
    cache = {selector, 0, 0, 0};
    return true;
  }
  const std::optional<inspect::Descriptor> found = inspect::look_up(machine_, state_, selector);
  if (!found || !found->rights().present() || !found->rights().segment()) return false;
  if ((segment == kCs && !found->rights().code()) || (segment == kSs && found->rights().code())) return false;
  cache = {selector, found->base, found->limit,
           static_cast<std::uint8_t>(found->access | protection::kAccessed)};
  if (segment == kCs) state_.cpl = selector & 3U;
  return true;
}

std::string MachineTarget::read_memory(std::uint32_t address, std::size_t count) {
  std::string bytes;
  for (; bytes.size() < count; ++address) {
    if (const auto offset = in_window(state_, address, kFrameWindow)) {
      bytes += static_cast<char>(read_frame_window(calls_.frames(), *offset));
    } else if (const auto physical = translate(state_, address)) {
      bytes += static_cast<char>(posted_.read(machine_, *physical));
    } else {
      break;
    }
  }
  return bytes;
}

bool MachineTarget::write_memory(std::uint32_t address, std::string_view bytes) {
  std::vector<std::uint32_t> places;
  while (places.size() < bytes.size()) {
    const std::optional<std::uint32_t> physical = translate(state_, address++);
    if (!physical || *physical >= machine_.settings().board.memory_size || in_rom(*physical)) return false;
    places.push_back(*physical);
  }
  for (std::size_t i = 0; i < places.size(); ++i) {
    posted_.write(machine_, places[i], bytes[i]);
    if (moment_ != Moment::kWithinInstruction && places[i] - next_instruction(state_) < kLookAhead)
      changed_ = true;
  }
  return true;
}

bool MachineTarget::insert(const Point& point) {
  remove(point);
  if (points_.size() == kMostPoints) return false;
  points_.push_back({point, std::nullopt});
  return true;
}

void MachineTarget::remove(const Point& point) {
  const auto same = [&](const PlacedPoint& placed) {
    return placed.point.kind == point.kind && placed.point.address == point.address &&
           placed.point.length == point.length;
  };
  points_.erase(std::remove_if(points_.begin(), points_.end(), same), points_.end());
}

std::string MachineTarget::monitor(const std::string& command) {
  return run_monitor_command(machine_, state_, command);
}

}  // namespace seg286::gdb
