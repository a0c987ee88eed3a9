// SPDX-License-Identifier: MIT
// A board with no processor, on which a test moves time on by hand. It grants the bus two clocks after it is
// free.
#pragma once

#include <algorithm>
#include <cstring>
#include <deque>
#include <vector>

#include "sc_models/devices/timebase.hpp"

namespace seg286::test {

struct Wire {
  bool level = false;
  unsigned rises = 0;

  Line line() {
    return [this](bool high) {
      if (high && !level) ++rises;
      level = high;
    };
  }
};

class FakeBoard : public Wiring {
 public:
  struct Tenure {
    std::uint64_t first, end;
  };

  void run(Picoseconds duration) {
    const std::uint64_t end = time.clock_at(time.now() + duration);
    for (;;) {
      const auto next = std::min_element(timers_.begin(), timers_.end(),
                                         [](const auto& a, const auto& b) { return a.due() < b.due(); });
      if (next == timers_.end() || next->due() > end) break;
      clock_ = std::max(clock_, next->due());
      next->cancel();
      next->action();
    }
    clock_ = end;
  }

  std::uint8_t in(unsigned port) { return ports_at(port).read(port - ports_at(port).first); }
  void out(unsigned port, std::initializer_list<unsigned> values) {
    for (const unsigned value : values) ports_at(port).write(port - ports_at(port).first, value);
  }

  [[nodiscard]] std::uint64_t clock() const override { return clock_; }
  [[nodiscard]] double clock_mhz() const override { return 8; }
  void map_byte_ports(BytePorts ports) override { ports_.push_back(std::move(ports)); }
  void map_word_ports(WordPorts /*ports*/) override {}
  void map_memory(const MemoryWindow& window) override { windows.push_back(window); }
  Line line(Input /*input*/) override { return nullptr; }
  Line interrupt_line(std::function<std::uint8_t()> /*acknowledge*/) override { return nullptr; }
  Timer& timer(Timer::Effect /*effect*/, std::function<void()> action) override {
    timers_.emplace_back().action = std::move(action);
    return timers_.back();
  }
  void request_bus(unsigned clocks, std::function<void()> granted) override {
    const std::uint64_t first =
        !tenures.empty() && tenures.back().end > clock_ ? tenures.back().end : clock_ + 2;
    tenures.push_back({first, first + clocks});
    granted_.push_back(std::move(granted));
    if (granted_.size() == 1) grant_.set(first);
  }
  void read_memory(std::uint32_t address, void* bytes, std::size_t size) const override {
    std::memcpy(bytes, &memory.at(address), size);
  }
  void write_memory(std::uint32_t address, const void* bytes, std::size_t size) override {
    std::memcpy(&memory.at(address), bytes, size);
  }
  void set_a20_gate(bool open) override { a20 = open; }
  void reset_processor() override { ++resets; }

  std::vector<std::uint8_t> memory = std::vector<std::uint8_t>(0x200000);
  std::vector<MemoryWindow> windows;
  std::vector<Tenure> tenures;
  bool a20 = true;
  unsigned resets = 0;
  Timebase time{*this};

 private:
  struct FakeTimer : Timer {
    void set(std::uint64_t clock) override { due_at = clock; }
    [[nodiscard]] std::uint64_t due() const override { return due_at; }

    std::uint64_t due_at = kNever;
    std::function<void()> action;
  };

  BytePorts& ports_at(unsigned port) {
    return ports_.at(
        std::find_if(ports_.begin(), ports_.end(), [&](const auto& p) { return port - p.first < p.count; }) -
        ports_.begin());
  }

  void grant() {
    const std::function<void()> granted = std::move(granted_.front());
    granted_.pop_front();
    if (!granted_.empty()) grant_.set(tenures[tenures.size() - granted_.size()].first);
    granted();
  }

  std::uint64_t clock_ = 0;
  std::deque<FakeTimer> timers_;
  std::vector<BytePorts> ports_;
  std::deque<std::function<void()>> granted_;
  Timer& grant_ = timer(Timer::Effect::kNone, [this] { grant(); });
};

// From one device on its board to another.
template <class Device>
void copy_state(FakeBoard& old_board, Device& old_device, FakeBoard& board, Device& device) {
  StateFields fields;
  old_board.time.state(Archive::saving(fields));
  old_device.state(Archive::saving(fields).part("device"));
  board.time.state(Archive::restoring(fields));
  device.state(Archive::restoring(fields).part("device"));
}

}  // namespace seg286::test
