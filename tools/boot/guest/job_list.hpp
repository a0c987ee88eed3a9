// SPDX-License-Identifier: MIT
// What the host writes over the launcher's list: for each job a byte with the number of its arguments, then
// its path and those arguments as C strings; and a zero byte after the last.
#pragma once

#define SEG286_JOB_LIST_MARK "seg286: the list of jobs"

namespace seg286::boot {

constexpr unsigned kJobListSize = 6000;
constexpr unsigned kMostArguments = 100;

}  // namespace seg286::boot
