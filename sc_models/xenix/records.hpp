// SPDX-License-Identifier: MIT
// The kernel's records as the data of a command. The host is little-endian, as is every machine that the
// board is built for.
#pragma once

#include <cstring>
#include <string>

#include "sc_models/xenix/refusal.hpp"

namespace seg286::host {

template <class Record>
std::string bytes_of(const Record& record) {
  return {reinterpret_cast<const char*>(&record), sizeof record};
}

// The one with which `bytes` begin. Throws Refusal if they are too few.
template <class Record>
Record record_in(const std::string& bytes) {
  if (bytes.size() < sizeof(Record)) throw Refusal{sys::Error::kInvalid};
  Record record;
  std::memcpy(&record, bytes.data(), sizeof record);
  return record;
}

}  // namespace seg286::host
