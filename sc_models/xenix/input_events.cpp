// SPDX-License-Identifier: MIT
#include "sc_models/xenix/input_events.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include "firmware/kernel/host_protocol.hpp"
#include "sc_models/board/output_file.hpp"
#include "sc_models/board/signals.hpp"
#include "sc_models/devices/tick_timer.hpp"

namespace seg286::host {
namespace {

using HostClock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr Seconds kPatienceWithPipe{2};
constexpr Seconds kForEver = Seconds::max();
constexpr std::uint64_t kClocksBetweenLooks = 1U << 16U;

// Says whether any has input. Gives up early for Ctrl-C, and throws RunError for a signal that ends the run.
bool wait_for_input(const std::set<int>& descriptors, Seconds most) {
  constexpr Seconds kSlice{0.1};  // A signal that comes just before poll is seen after this.
  std::vector<pollfd> wanted;
  wanted.reserve(descriptors.size());
  for (const int descriptor : descriptors) wanted.push_back({descriptor, POLLIN, 0});
  if (most > Seconds::zero()) show_status("");
  for (const auto start = HostClock::now();;) {
    const Seconds left = std::clamp<Seconds>(most - (HostClock::now() - start), Seconds::zero(), kSlice);
    const auto milliseconds = std::chrono::ceil<std::chrono::milliseconds>(left).count();
    if (::poll(wanted.data(), wanted.size(), static_cast<int>(milliseconds)) > 0) return true;
    throw_if_signalled();
    if (milliseconds == 0 || interrupt_key_waits()) return false;
  }
}

bool is_terminal(int descriptor) { return ::isatty(descriptor) != 0; }

}  // namespace

InputEvents::InputEvents(Wiring& wiring)
    : wiring_(wiring),
      interrupt_(wiring.interrupt_line([] { return kVector; })),
      timer_(wiring.timer(Timer::Effect::kInterrupt, [this] { look(); })) {}

InputEvents::~InputEvents() {
  if (key_watched_) divert_interrupt_key(false);
}

bool InputEvents::has_input(int descriptor, bool alone) {
  if (is_terminal(descriptor)) return wait_for_input({descriptor}, Seconds::zero());
  silent_ = !wait_for_input({descriptor}, alone ? kForEver : silent_ ? Seconds::zero() : kPatienceWithPipe);
  return !silent_;
}

void InputEvents::watch(int descriptor) {
  watched_.insert(descriptor);
  keep_looking();
}

void InputEvents::watch_interrupt_key() {
  key_watched_ = true;
  divert_interrupt_key(true);
  keep_looking();
}

bool InputEvents::await(bool reading, std::uint32_t deadline) {
  if (!reading) watched_.clear();
  if (events_ != 0) return true;
  if (deadline == 0) {
    if (watched_.empty() && !key_watched_) return false;
    wait_for_input(watched_, kForEver);
    look();
  } else if (std::any_of(watched_.begin(), watched_.end(), is_terminal)) {
    // Someone who types needs a timeout to last as long as it says.
    const double hertz = wiring_.clock_mhz() * 1e6;
    const std::uint64_t due = deadline * TickTimer::clocks_per_tick(wiring_.clock_mhz());
    const auto start = HostClock::now();
    wait_for_input(watched_, Seconds(static_cast<double>(due - std::min(due, wiring_.clock())) / hertz));
    const auto waited = static_cast<std::uint64_t>(Seconds(HostClock::now() - start).count() * hertz);
    timer_.set(std::min(wiring_.clock() + waited, due));
  }
  return true;
}

std::uint16_t InputEvents::take() {
  interrupt_(false);
  return std::exchange(events_, 0);
}

void InputEvents::look() {
  if (take_interrupt_key()) events_ |= kInterruptKey;
  if (!watched_.empty() && wait_for_input(watched_, Seconds::zero())) {
    events_ |= kInputArrived;
    watched_.clear();
  }
  interrupt_(events_ != 0);
  keep_looking();
}

void InputEvents::keep_looking() {
  if (timer_.due() == Timer::kNever && (key_watched_ || !watched_.empty())) {
    timer_.set(wiring_.clock() + kClocksBetweenLooks);
  }
}

}  // namespace seg286::host
