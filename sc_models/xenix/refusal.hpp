// SPDX-License-Identifier: MIT
// How a command of the host-file device fails.
#pragma once

#include <cerrno>

#include "syscalls/abi.hpp"

namespace seg286::host {

// Ends the command with an error for the program.
struct Refusal {
  sys::Error error;
};

// What Xenix calls an errno of the host.
inline sys::Error error_for(int number) {
  constexpr int kLastCommonErrno = 34;  // Up to here, Linux and Xenix have the numbers of System V.
  if (number == ENAMETOOLONG || number == ELOOP) return sys::Error::kNoEntry;
  if (number == ENOTEMPTY) return sys::Error::kExists;
  if (number == EDQUOT) return sys::Error::kNoSpace;
  return number > 0 && number <= kLastCommonErrno ? static_cast<sys::Error>(number) : sys::Error::kIo;
}

// Passes on the result of a call of the host, unless that has failed.
template <class Result>
Result checked(Result result) {
  if (result < 0) throw Refusal{error_for(errno)};
  return result;
}

}  // namespace seg286::host
