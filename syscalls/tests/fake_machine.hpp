// SPDX-License-Identifier: MIT
// The memory calls on the host: physical memory is an array, and a process is an Image made by hand.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "syscalls/image.hpp"

namespace seg286::test {

// Only one may exist at a time, because the calls keep their state in globals.
class FakeMachine {
 public:
  static constexpr std::uint16_t kFirstPage = 64;
  static constexpr std::uint16_t kNear = 0x47;
  static constexpr std::uint16_t kStackFloor = 0x3002;
  static constexpr std::uint16_t kStackTop = 0x3A02;
  static constexpr std::uint8_t kStaleByte = 0xA5;

  // RAM starts out full of kStaleByte.
  explicit FakeMachine(const sys::Settings& settings = {}, std::uint16_t end_page = 2400);

  // A page of text and the near segment of the program that made the recordings.
  sys::Image& spawn(bool large_data);

  static std::uint8_t* page(std::uint16_t number);
  static std::uint8_t* bytes(const sys::Image& image, std::uint16_t selector);

 private:
  std::vector<sys::physical::Block> blocks_;
  std::deque<sys::Image> images_;
};

// Makes a call that is written as in the recordings, and gives its answer in their form.
std::string make_call(sys::Image& image, const std::string& call);
// The limits of the present segments 47h to 7Fh, likewise.
std::string limits_of(const sys::Image& image);

}  // namespace seg286::test
