// SPDX-License-Identifier: MIT
// The limits that a program can ask about: ulimit, and getrlimit and setrlimit under utek.
#pragma once

#include "syscalls/image.hpp"

namespace seg286::sys {

inline constexpr uint16_t kOpenFiles = 60;

// The layout of struct rlimit.
struct ResourceLimit {
  uint32_t current;
  uint32_t maximum;
};

// Those of the first process.
Limits initial_limits();

// Whether utek's limits let the near segment grow to `size`.
bool within_resource_limits(const Image& image, uint32_t size);

// `root` may raise what others can only lower.
Error ulimit(Image& image, uint16_t command, int32_t value, bool root, Reply& reply);
Error getrlimit(const Image& image, uint16_t resource, ResourceLimit& limit);
Error setrlimit(Image& image, uint16_t resource, const ResourceLimit& limit, bool root);

}  // namespace seg286::sys
