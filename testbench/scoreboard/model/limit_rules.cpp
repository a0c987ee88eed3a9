// SPDX-License-Identifier: MIT
// The calls that report or set a limit, and the limits that turn growth into ENOMEM.
#include <algorithm>

#include "testbench/scoreboard/model/rules.hpp"

namespace seg286::scoreboard {
namespace {

constexpr std::uint16_t kDataResource = 2;
constexpr Size kRlimitBytes = 8;

// The pointer of getrlimit or setrlimit.
Address take_rlimit(Trial& trial, bool written) {
  const std::uint16_t resource = trial.arguments.word();
  const Address address = trial.arguments.pointer();
  if (resource != kDataResource) trial.prediction.refuse(kEinval);
  const Arguments& arguments = trial.arguments;
  if (!(written ? arguments.writable(address, kRlimitBytes) : arguments.readable(address, kRlimitBytes))) {
    trial.prediction.refuse(kEfault);
  }
  return address;
}

// Where the blocks lie is the kernel's affair, and nothing tells when a pipe is freed. So near the end of
// memory both answers are right: success unless the pages cannot be there, ENOMEM unless they must be.
void apply_physical_limit(Trial& trial) {
  constexpr Size kSlotsInPage = 64;
  constexpr Size kMostPipes = 32;
  constexpr Size kPagesOfPipe = 10;
  constexpr Size kMostBlocks = 4096;
  constexpr Size kPagesLostAtHole = 256;
  const World& world = trial.world;
  const Layout& before = trial.process.layout;

  const Size ldt_pages = trial.layout.last / kSelectorStep / kSlotsInPage + 1;
  const Size needed = trial.layout.private_pages() - before.private_pages() +
                      trial.prediction.new_area_pages +
                      std::max<Size>(ldt_pages - trial.process.ldt_pages, 0);
  if (needed <= 0) return;

  Size used = needed;
  Size blocks = trial.layout.count() - before.count() + 1;
  for (const auto& [id, process] : world.processes) {
    used += process.layout.private_pages() + process.ldt_pages;
    blocks += process.layout.count() + 1;
  }
  for (const std::shared_ptr<Area>& area : world.areas()) {
    used += area->physical ? 0 : pages_of(area->size);
    ++blocks;
  }
  const Size low = std::min(trial.limits.ram_end, kHoleStart) / kPageBytes - pages_of(world.kernel_end);
  const Size high = std::max<Size>(trial.limits.ram_end - kHoleEnd, 0) / kPageBytes;
  const Size capacity = std::min(low + high, trial.limits.memory_pages);
  const Size pipes = std::min(world.pipes_made, kMostPipes);
  const Size doubtful = pipes * kPagesOfPipe + (capacity > low ? kPagesLostAtHole : 0);
  if (used > capacity) trial.prediction.refuse(kEnomem);
  if (used + doubtful > capacity || blocks + pipes > kMostBlocks) trial.prediction.excuses.insert(kEnomem);
}

}  // namespace

void predict_stkgrow(Trial& trial) {
  const std::uint16_t pointer = trial.arguments.word();
  if (pointer < trial.layout.stack_foot) trial.prediction.refuse(kEnomem);
  if (pointer >= trial.layout.stack_top) trial.prediction.refuse(kEinval);
  trial.prediction.result = pointer;
}

void predict_ulimit(Trial& trial) {
  enum Command : std::uint8_t { kGetFile = 1, kSetFile, kGetMemory, kGetDescriptors, kGetTextOffset = 64 };
  constexpr Size kDescriptors = 60;
  const std::uint16_t command = trial.arguments.word();
  const Size value = trial.arguments.signed_long();
  Prediction& prediction = trial.prediction;
  const Layout& layout = trial.layout;
  switch (command) {
    case kGetFile:
      return prediction.answer_long(trial.process.file_limit);
    case kSetFile:
      if (value < 0) prediction.refuse(kEinval);
      if (value > trial.process.file_limit && trial.process.user != 0) prediction.refuse(kEperm);
      prediction.effect = [&process = trial.process, value] { process.file_limit = value; };
      return prediction.answer_long(value);
    case kGetMemory: {
      const Size bytes =
          kPageBytes * (trial.limits.process_pages - layout.pages(Kind::kText) -
                        pages_of(layout.stack_top - layout.stack_foot) - kKernelPagesOfProcess);
      return prediction.answer_long(layout.large_data ? bytes : std::min(bytes, kFullSegment - 1));
    }
    case kGetDescriptors:
      return prediction.answer_long(kDescriptors);
    case kGetTextOffset:
      return prediction.answer_long(0);
    default:
      return prediction.refuse(kEinval);
  }
}

void predict_getrlimit(Trial& trial) {
  const Address address = take_rlimit(trial, /*written=*/true);
  trial.prediction.effect = [&process = trial.process, address] {
    const Contents& contents = process.contents.at(address.selector | 3U);
    process.touched.insert(address.selector | 3U);
    const std::uint64_t both = process.data_limit | static_cast<std::uint64_t>(process.max_data_limit) << 32U;
    for (Size index = 0; index < kRlimitBytes; ++index) {
      contents->at(address.offset + index) = static_cast<std::uint8_t>(both >> (8 * index));
    }
  };
}

void predict_setrlimit(Trial& trial) {
  const Address address = take_rlimit(trial, /*written=*/false);
  if (trial.prediction.refused()) return;
  const Size current = trial.arguments.unsigned_long_at(address);
  const Size most = trial.arguments.unsigned_long_at({address.selector, address.offset + kRlimitBytes / 2});
  if (current > most) trial.prediction.refuse(kEinval);
  if (most > trial.process.max_data_limit && trial.process.user != 0) trial.prediction.refuse(kEperm);
  trial.prediction.effect = [&process = trial.process, current, most] {
    process.data_limit = current;
    process.max_data_limit = most;
  };
}

void resize_near(Trial& trial, Size size) {
  const Limits& limits = trial.limits;
  Layout& layout = trial.layout;
  if (limits.utek()) {
    const bool too_large =
        size > std::min({trial.process.data_limit, limits.max_data_size, kFullSegment - 1}) ||
        layout.pages(Kind::kText) > limits.max_text_pages ||
        layout.stack_top - layout.stack_foot > limits.max_stack_size;
    if (size > layout.at(layout.near).size && too_large) trial.prediction.refuse(kEnomem);
  }
  layout.set(layout.near, size);
}

void apply_limits(Trial& trial) {
  const Size pages = trial.layout.process_pages();
  const Size growth = pages - trial.process.layout.process_pages();
  Size reserved = growth;
  for (const auto& [id, process] : trial.world.processes) reserved += process.layout.process_pages();
  const bool too_large = pages > trial.limits.process_pages || reserved > trial.limits.swap_pages;
  if ((growth > 0 && too_large) || trial.layout.last / kSelectorStep >= trial.limits.ldt_slots) {
    trial.prediction.refuse(kEnomem);
  }
  apply_physical_limit(trial);
}

}  // namespace seg286::scoreboard
