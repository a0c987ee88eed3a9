// SPDX-License-Identifier: MIT
// Reads and changes a process's limits, and holds the break to them.
#include "syscalls/limits.hpp"

namespace seg286::sys {
namespace {

// ulimit commands.
constexpr uint16_t kGetFileLimit = 1;
constexpr uint16_t kSetFileLimit = 2;
constexpr uint16_t kGetMemoryLimit = 3;
constexpr uint16_t kGetOpenFiles = 4;
constexpr uint16_t kGetTextOffset = 64;

constexpr uint32_t kInitialFileBlocks = 0x200000;
constexpr uint16_t kDataResource = 2;

uint16_t stack_size(const Image& image) { return image.stack_top - image.stack_floor; }

uint32_t memory_limit(const Image& image) {
  const uint16_t fixed = image.text_pages + pages_for(stack_size(image)) + AddressSpace::kKernelPages;
  const uint32_t bytes = bytes_in(settings.process_pages - fixed);
  return image.large_data || bytes < kFullSegment ? bytes : kFullSegment - 1;
}

}  // namespace

Limits initial_limits() {
  const uint16_t most = settings.max_data_size;
  return {kInitialFileBlocks, settings.data_limit < most ? settings.data_limit : most, most};
}

bool within_resource_limits(const Image& image, uint32_t size) {
  return size <= image.limits.data_current && size <= settings.max_data_size &&
         image.text_pages <= settings.max_text_pages && stack_size(image) <= settings.max_stack_size;
}

Error ulimit(Image& image, uint16_t command, int32_t value, bool root, Reply& reply) {
  switch (command) {
    case kSetFileLimit:
      if (value < 0) return Error::kInvalid;
      if (static_cast<uint32_t>(value) > image.limits.file_blocks && !root) return Error::kNotPermitted;
      image.limits.file_blocks = value;
      [[fallthrough]];
    case kGetFileLimit:
      reply.set_long(image.limits.file_blocks);
      return Error::kNone;
    case kGetMemoryLimit:
      reply.set_long(memory_limit(image));
      return Error::kNone;
    case kGetOpenFiles:
      reply.set_long(kOpenFiles);
      return Error::kNone;
    case kGetTextOffset:
      reply.set_long(0);
      return Error::kNone;
    default:
      return Error::kInvalid;
  }
}

Error getrlimit(const Image& image, uint16_t resource, ResourceLimit& limit) {
  if (resource != kDataResource) return Error::kInvalid;
  limit = {image.limits.data_current, image.limits.data_maximum};
  return Error::kNone;
}

Error setrlimit(Image& image, uint16_t resource, const ResourceLimit& limit, bool root) {
  if (resource != kDataResource || limit.current > limit.maximum) return Error::kInvalid;
  if (limit.maximum > image.limits.data_maximum && !root) return Error::kNotPermitted;
  image.limits.data_current = limit.current;
  image.limits.data_maximum = limit.maximum;
  return Error::kNone;
}

}  // namespace seg286::sys
