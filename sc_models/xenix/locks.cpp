// SPDX-License-Identifier: MIT
#include "sc_models/xenix/locks.hpp"

#include <algorithm>

#include "sc_models/xenix/refusal.hpp"

namespace seg286::host {
namespace {

constexpr std::size_t kMostLocks = 1000;

bool overlap(const Lock& a, const Lock& b) { return a.file == b.file && a.start < b.end && b.start < a.end; }

bool conflict(const Lock& a, const Lock& b) {
  return a.process != b.process && (a.exclusive || b.exclusive) && overlap(a, b);
}

}  // namespace

std::optional<Lock> Locks::obstacle(const Lock& wanted) const {
  for (const Lock& held : locks_) {
    if (conflict(held, wanted)) return held;
  }
  return std::nullopt;
}

bool Locks::forbid(const Lock& access) const {
  return std::any_of(locks_.begin(), locks_.end(),
                     [&](const Lock& held) { return held.enforced && conflict(held, access); });
}

void Locks::add(const Lock& lock) {
  if (locks_.size() >= kMostLocks) throw Refusal{sys::Error::kDeadlock};
  remove(lock);
  locks_.push_back(lock);
}

void Locks::remove(const Lock& range) {
  std::vector<Lock> kept;
  const auto keep = [&](Lock piece, std::int64_t start, std::int64_t end) {
    piece.start = start;
    piece.end = end;
    if (start < end) kept.push_back(piece);
  };
  for (const Lock& held : locks_) {
    if (held.process == range.process && overlap(held, range)) {
      keep(held, held.start, range.start);
      keep(held, range.end, held.end);
    } else {
      kept.push_back(held);
    }
  }
  locks_ = std::move(kept);
}

}  // namespace seg286::host
