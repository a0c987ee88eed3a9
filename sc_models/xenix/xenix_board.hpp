// SPDX-License-Identifier: MIT
// The machine of `seg286 run PROGRAM`: the bare board with the host-file device, and what the kernel has told
// that device of its processes.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>

#include "sc_models/board/bare_board.hpp"

namespace seg286 {

class XenixBoard : public BareBoard {
 public:
  // Throws RunError if the program is missing or unreadable, or the root or a setting is bad.
  explicit XenixBoard(RunSettings settings);

  void set_process(std::uint16_t id) override { process_ = id; }
  [[nodiscard]] std::uint16_t process() const override { return process_; }
  void set_program(std::uint16_t process, const std::string& path) override { programs_[process] = path; }
  [[nodiscard]] std::string program(std::uint16_t process) const override;

 private:
  [[nodiscard]] std::string place_of(std::uint16_t selector, std::uint16_t ip, unsigned cpl) const override;

  std::uint16_t process_ = 0;
  std::map<std::uint16_t, std::string> programs_;
  std::unique_ptr<IoDevice> host_device_;
};

}  // namespace seg286
