// SPDX-License-Identifier: MIT
// The locks that the run's processes hold on parts of files. The host's own programs know nothing of them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace seg286::host {

struct Lock {
  std::uint32_t file;
  std::uint16_t process;
  std::int64_t start;
  std::int64_t end;
  bool exclusive = false;
  bool enforced = false;  // It stops reads and writes too, not only other locks.
};

class Locks {
 public:
  // Another process's lock that cannot be held together with this one.
  [[nodiscard]] std::optional<Lock> obstacle(const Lock& wanted) const;
  // Whether an enforced one is in the way of a read or, if `access` is exclusive, of a write.
  [[nodiscard]] bool forbid(const Lock& access) const;
  // Both replace what the process held of that range. `add` throws Refusal if the table is full.
  void add(const Lock& lock);
  void remove(const Lock& range);

 private:
  std::vector<Lock> locks_;
};

}  // namespace seg286::host
