// SPDX-License-Identifier: MIT
#include "tools/waves/recorder.hpp"

#include <cmath>
#include <optional>
#include <utility>

namespace seg286 {

class WaveRecorder::Tap : public Core {
 public:
  Tap(std::unique_ptr<Core> core, WaveRecorder& recorder) : core_(std::move(core)), recorder_(recorder) {
    share_ports(*core_);
  }

  void tick() override {
    if (written_) recorder_.registers_.push_back(*written_);
    recorder_.note({inputs(), written_.has_value()});
    written_.reset();
    core_->tick();
  }
  [[nodiscard]] CpuState state() const override { return core_->state(); }
  [[nodiscard]] PostedWrite posted_write() const override { return core_->posted_write(); }
  [[nodiscard]] Counters counters() const override { return core_->counters(); }
  void clear_counters() override { core_->clear_counters(); }
  void write_registers(const CpuState& state) override {
    written_ = state;
    core_->write_registers(state);
  }

 private:
  std::unique_ptr<Core> core_;
  WaveRecorder& recorder_;
  std::optional<CpuState> written_;
};

WaveRecorder::WaveRecorder(const std::string& fst_path, double clock_mhz, std::uint64_t delay)
    : clock_mhz_(clock_mhz), delay_(delay) {
  traced_->open(fst_path);
}

std::unique_ptr<Core> WaveRecorder::tap(std::unique_ptr<Core> core) {
  return std::make_unique<Tap>(std::move(core), *this);
}

void WaveRecorder::set_window(std::uint64_t first, std::uint64_t last) {
  first_ = first;
  last_ = last;
}

void WaveRecorder::finish() {
  while (!steps_.empty() && clock_ <= last_) repeat_step();
  if (!dumped_) {
    // A file with no values at all is unreadable, so it gets the clock that did not run.
    const auto clock = static_cast<double>(clock_++);
    traced_->dump(nanoseconds(clock), nanoseconds(clock + 0.5));
  }
  traced_->close(nanoseconds(static_cast<double>(clock_)));
}

void WaveRecorder::note(const Step& step) {
  if (clock_ > last_) return;
  steps_.push_back(step);
  if (steps_.size() > delay_) repeat_step();
}

void WaveRecorder::repeat_step() {
  const Step step = steps_.front();
  steps_.pop_front();
  if (step.sets_registers) {
    traced_->write_registers(registers_.front());
    registers_.pop_front();
  }
  traced_->set_inputs(step.inputs);
  if (step.inputs.reset == 0) {
    const auto clock = static_cast<double>(clock_);
    if (clock_++ >= first_) {
      traced_->dump(nanoseconds(clock), nanoseconds(clock + 0.5));
      dumped_ = true;
    }
  }
  traced_->tick();
}

std::uint64_t WaveRecorder::nanoseconds(double clock) const {
  return static_cast<std::uint64_t>(std::llround(clock * 1000 / clock_mhz_));
}

}  // namespace seg286
