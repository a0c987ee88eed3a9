// SPDX-License-Identifier: MIT
#include "testbench/scoreboard/model/call.hpp"

#include <fmt/core.h>

#include <utility>

namespace seg286::scoreboard {
namespace {

constexpr std::uint16_t kListedForm = 0x80;

// The processor ignores the RPL when it finds a data segment of ring 3.
Address with_user_rpl(Address address) { return {address.selector | 3U, address.offset}; }

}  // namespace

std::uint16_t Request::number() const {
  const std::uint16_t whole = ax & ~kListedForm;
  const std::uint16_t low = whole & 0xFFU;
  return low == kCxenix || low == kUname ? whole : low;
}

Arguments::Arguments(const Request& request, const Layout& layout, Reader reader)
    : request_(request),
      layout_(layout),
      reader_(std::move(reader)),
      listed_(layout.large_data || (request.ax & kListedForm) != 0) {}

std::uint16_t Arguments::next() {
  const Size index = taken_++;
  if (!listed_) return request_.words.at(index);
  const Address low{request_.stack, request_.words[0] + 2 * index};
  faulted_ = faulted_ || !readable(low, 2);
  return faulted_ ? 0 : reader_(low) | reader_({low.selector, low.offset + 1}) << 8U;
}

void Arguments::note(const std::string& argument) { text_ += (text_.empty() ? "" : ", ") + argument; }

std::uint16_t Arguments::word() {
  const std::uint16_t value = next();
  note(fmt::format("{:#x}", value));
  return value;
}

Size Arguments::signed_long() {
  const std::uint32_t low = next();
  const auto value = static_cast<std::int32_t>(low | std::uint32_t{next()} << 16U);
  note(std::to_string(value));
  return value;
}

Address Arguments::pointer() {
  const Size offset = next();
  const Selector segment = listed_ ? next() : layout_.near;
  note(fmt::format("{:04X}:{:04X}", segment, offset));
  return {segment, offset};
}

Selector Arguments::selector() {
  if (listed_) next();
  return word();
}

bool Arguments::readable(Address address, Size bytes) const {
  return address.offset + bytes <= layout_.at(with_user_rpl(address).selector).size;
}

bool Arguments::writable(Address address, Size bytes) const {
  return readable(address, bytes) && layout_.at(with_user_rpl(address).selector).writable();
}

bool Arguments::is_string(Address address) const {
  for (; readable(address, 1); ++address.offset) {
    if (reader_(with_user_rpl(address)) == 0) return true;
  }
  return false;
}

Size Arguments::unsigned_long_at(Address address) const {
  std::uint32_t value = 0;
  for (Size index = 3; index >= 0; --index) {
    value = value << 8U | reader_(with_user_rpl({address.selector, address.offset + index}));
  }
  return value;
}

void Prediction::answer(Address address) {
  result = static_cast<std::uint16_t>(address.offset);
  second_result = static_cast<std::uint16_t>(address.selector);
}

void Prediction::answer_long(Size value) {
  result = static_cast<std::uint16_t>(value);
  second_result = static_cast<std::uint16_t>(value >> 16U);
}

}  // namespace seg286::scoreboard
