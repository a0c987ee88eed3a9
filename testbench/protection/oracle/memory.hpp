// SPDX-License-Identifier: MIT
// The oracle's memory: what it has written, on top of initial contents that the caller supplies.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <stdexcept>
#include <utility>

#include "testbench/protection/descriptor.hpp"

namespace seg286::protection::oracle {

// The program has done something whose result the oracle does not define.
class OutOfScope : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Memory {
 public:
  // May throw OutOfScope, which also keeps the oracle from writing there.
  using Initial = std::function<Byte(Address)>;
  using Bytes = std::map<Address, Byte>;

  explicit Memory(Initial initial) : initial_(std::move(initial)) {}

  Byte byte(Address address) const {
    const auto found = written_.find(address & kMask);
    return found != written_.end() ? found->second : initial_(address & kMask);
  }
  Word word(Address address) const { return byte(address) | byte(address + 1) << 8U; }

  void set_byte(Address address, Byte value) {
    initial_(address & kMask);
    written_[address & kMask] = value;
    open_.erase(address & kMask);
  }
  void set_word(Address address, Word value) {
    set_byte(address, static_cast<Byte>(value));
    set_byte(address + 1, static_cast<Byte>(value >> 8U));
  }

  // Nothing says whether the word at `address` has been written. Later writes settle it.
  void leave_open(Address address) {
    for (const Address open : {address & kMask, (address + 1) & kMask}) {
      initial_(open);
      open_.insert(open);
    }
  }

  const Bytes& written() const { return written_; }
  Byte open_bits(Address address) const { return open_.count(address) != 0 ? 0xFF : 0; }

 private:
  static constexpr Address kMask = 0xFFFFFF;

  Initial initial_;
  Bytes written_;
  std::set<Address> open_;
};

}  // namespace seg286::protection::oracle
