// SPDX-License-Identifier: MIT
#include "tools/inspect/call_follower.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

namespace seg286::inspect {

void CallFollower::on_events(Machine& machine, std::uint16_t events) {
  if ((events & event::kFlush) != 0) flushed_ = true;
  if ((events & event::kBoundary) != 0) {
    const CpuState now = machine.core().state();
    const Site site = code_.site(machine, now.segments[kCs], now.ip);
    if (machine.process() != process_) {
      process_ = machine.process();
      present_ = &stacks_[process_];
    }
    just_returned_ = false;
    if (site_ && (events & event::kRetire) == 0) {
      // A reset or a debugger enters code too.
      follow(std::exchange(disturbed_, false) ? Transfer::kCall : Transfer::kJump, now, site, 0);
    } else if (site_ && flushed_) {
      follow(classify(machine), now, site, machine.core().length());
    }
    flushed_ = false;
    site_ = site;
    state_ = now;
  }
  if ((events & (event::kFault | event::kInterrupt)) != 0) disturbed_ = true;
}

CallFollower::Transfer CallFollower::classify(const Machine& machine) const {
  using namespace std::string_view_literals;
  constexpr auto kPrefixes = "\x26\x2E\x36\x3E\xF0\xF2\xF3"sv;
  constexpr auto kCalls = "\xE8\x9A\xCC\xCD\xCE"sv;    // CALL and INT
  constexpr auto kReturns = "\xC2\xC3\xCA\xCB\xCF"sv;  // RET and IRET
  constexpr char kIndirect = '\xFF';                   // Its /2 and /3 call, and its /4 and /5 jump.
  std::array<char, 12> bytes{};
  machine.read_memory(state_.segments[kCs].base + state_.ip, bytes.data(), bytes.size());
  const std::size_t at =
      std::min(std::string_view(bytes.data(), bytes.size()).find_first_not_of(kPrefixes), bytes.size() - 2);
  if (kCalls.find(bytes[at]) != std::string_view::npos) return Transfer::kCall;
  if (kReturns.find(bytes[at]) != std::string_view::npos) return Transfer::kReturn;
  const unsigned operation = static_cast<unsigned char>(bytes[at + 1]) >> 3U & 7U;
  if (bytes[at] != kIndirect || operation < 2 || operation > 5) return Transfer::kJump;
  return operation < 4 ? Transfer::kCall : Transfer::kIndirectJump;
}

void CallFollower::follow(Transfer transfer, const CpuState& now, const Site& site, unsigned length) {
  std::vector<Frame>& frames = present_->frames;
  if (transfer == Transfer::kCall) {
    const Site caller = site_.value_or(site);
    if (frames.size() == kMostFrames) return;
    on_push(frames.emplace_back(Frame{caller, state_.regs, state_.segments[kSs].selector, state_.cpl,
                                      static_cast<std::uint16_t>(caller.ip + length), site,
                                      now.segments[kSs].selector, now.regs[kSp], now.cpl}));
    return;
  }
  just_returned_ = transfer == Transfer::kReturn;
  // A routine that makes room on its caller's stack returns with a lower SP, and a task with another stack.
  if (transfer != Transfer::kJump && !frames.empty() && frames.size() < kMostFrames &&
      frames.back().caller.cs == site.cs && frames.back().return_ip == site.ip) {
    pop_to(frames.size() - 1);
  }
  unwind(now);
  // After exec, nothing of the old program is left to return to.
  if (now.cpl == 3 && state_.cpl != 3 &&
      std::exchange(present_->image, site.image).value_or(site.image) != site.image) {
    pop_to(0);
  }
}

// Drops the frames that SP or the ring has left behind, whether by a return, by longjmp or by a new stack.
void CallFollower::unwind(const CpuState& state) {
  constexpr std::size_t kMostOnOtherStacks = 64;
  const std::vector<Frame>& frames = present_->frames;
  std::size_t depth = frames.size();
  for (std::size_t above = depth; above > 0 && depth - above < kMostOnOtherStacks; --above) {
    const std::size_t at = above - 1;
    const Frame& frame = frames[at];
    const bool same_stack = frame.ring == state.cpl && frame.ss == state.segments[kSs].selector;
    if (frame.ring < state.cpl || (same_stack && stack_height(state.regs[kSp]) > stack_height(frame.sp))) {
      depth = at;
    } else if (same_stack || frame.ring > state.cpl) {
      break;
    }
  }
  pop_to(depth);
}

void CallFollower::pop_to(std::size_t depth) {
  for (std::vector<Frame>& frames = present_->frames; frames.size() > depth; frames.pop_back())
    on_pop(frames.back());
}

}  // namespace seg286::inspect
