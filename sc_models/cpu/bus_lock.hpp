// SPDX-License-Identifier: MIT
// LOCK# on a TLM-2.0 socket: an ignorable extension that every transaction of the processor carries.
#pragma once

#include <tlm>

namespace seg286 {

// A target or interconnect that honours it keeps other initiators waiting from a transaction that is `locked`
// to the end of the same initiator's next one that is not. As on the chip, the write that ends a locked
// update is not itself locked.
struct BusLock : tlm::tlm_extension<BusLock> {
  const void* initiator = nullptr;
  bool locked = false;
  // Set by whoever honours the lock. If LOCK# then goes high with no further memory cycle, it is told so by a
  // TLM_IGNORE_COMMAND to the address that it was last given.
  bool honoured = false;

  [[nodiscard]] tlm_extension_base* clone() const override { return new BusLock(*this); }
  void copy_from(const tlm_extension_base& other) override { *this = static_cast<const BusLock&>(other); }
};

}  // namespace seg286
