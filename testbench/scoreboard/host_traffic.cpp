// SPDX-License-Identifier: MIT
#include "testbench/scoreboard/host_traffic.hpp"

#include <utility>

namespace seg286::scoreboard {

using host::Command;

std::optional<Notice> HostTraffic::observe(const BusCycle& cycle) {
  const std::uint32_t port = cycle.address - host::kFirstPort;
  const std::uint32_t index = (port - host::kArgumentPort) / 2;
  if (index < host::kArguments) {
    arguments_.at(index) = cycle.value();
    if (!cycle.is_write()) take_result(index, cycle.value());
  } else if (port == host::kCommandPort && cycle.is_write()) {
    begin(static_cast<Command>(cycle.value()));
    if (latest_.command >= Command::kExecuted && latest_.command <= Command::kLastNotice) return latest_;
  } else if (port == host::kCommandPort && latest_.command == Command::kNameSharedData) {
    path_->error = cycle.value();
  } else if (port == host::kDataPort && !cycle.is_write() && run_ != nullptr) {
    take_data(cycle);
  }
  return std::nullopt;
}

void HostTraffic::begin(Command command) {
  latest_ = {command, arguments_};
  run_ = nullptr;
  const bool on_program = program_handle_ == arguments_[0];
  if (command == Command::kNameSharedData) path_.emplace();
  if (command == Command::kClose && on_program) program_handle_.reset();
  // The loader seeks from the start of the file only.
  if (command == Command::kSeek && on_program) position_ = arguments_[2] | Size{arguments_[3]} << 16U;
  if (command == Command::kRead && on_program) {
    run_ = &file_runs_[position_];
    run_start_ = position_;
  }
}

void HostTraffic::take_result(std::uint16_t index, std::uint16_t value) {
  if (index != 0) return;
  if (latest_.command == Command::kNameSharedData) path_->name = value;
  if (latest_.command == Command::kOpenProgram || latest_.command == Command::kOpenFirstProgram) {
    program_handle_ = value;
    position_ = 0;
    file_runs_.clear();
  }
}

void HostTraffic::take_data(const BusCycle& cycle) {
  for (unsigned index = 0; index < cycle.size(); ++index, ++position_) {
    if (position_ - run_start_ < static_cast<Size>(run_->size())) continue;  // Read before.
    run_->push_back(static_cast<std::uint8_t>(cycle.value() >> (8 * index)));
  }
}

std::optional<PathLookup> HostTraffic::take_path() { return std::exchange(path_, std::nullopt); }

Size HostTraffic::file_number(Size position, Size bytes) const {
  Size value = 0;
  for (Size index = 0; index < bytes; ++index) {
    for (auto run = file_runs_.upper_bound(position + index); run != file_runs_.begin();) {
      --run;
      const auto offset = static_cast<std::size_t>(position + index - run->first);
      if (offset >= run->second.size()) continue;
      value |= Size{run->second[offset]} << (8 * index);
      break;
    }
  }
  return value;
}

}  // namespace seg286::scoreboard
