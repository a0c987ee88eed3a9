// SPDX-License-Identifier: MIT
// Seeded random work on the physical allocator, alone and under the calls.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>

#include "syscalls/tests/fake_machine.hpp"

namespace seg286::test {
namespace {

// Blocks whose every page begins with a mark of its own.
class MarkedBlocks : public sys::Tenant {
 public:
  static constexpr std::uint16_t kCount = 24;

  MarkedBlocks() : sys::Tenant{on_move} {}

  bool set_pages(std::uint16_t index, std::uint16_t pages) {
    Run& run = runs_[index];
    if (pages == 0 && run.pages != 0) sys::physical::release(run.page);
    if (pages != 0) {
      const std::uint16_t page = run.pages == 0 ? sys::physical::allocate(pages, *this, index)
                                                : sys::physical::resize(run.page, pages);
      if (page == 0) return false;
      run.page = page;
    }
    for (std::uint16_t added = run.pages; added < pages; ++added) mark_at(run, added) = index << 8U | added;
    run.pages = pages;
    return true;
  }

  [[nodiscard]] int pages(std::uint16_t index) const { return runs_[index].pages; }
  [[nodiscard]] int moves() const { return moves_; }

  [[nodiscard]] bool intact() const {
    for (std::uint16_t index = 0; index < kCount; ++index) {
      const Run& run = runs_[index];
      if (run.pages == 0) continue;
      if (run.page < FakeMachine::kFirstPage) return false;
      if (run.page < sys::physical::kHoleEnd && run.page + run.pages > sys::physical::kHoleStart)
        return false;
      for (std::uint16_t page = 0; page < run.pages; ++page) {
        if (mark_at(run, page) != (index << 8U | page)) return false;
      }
    }
    return true;
  }

 private:
  struct Run {
    std::uint16_t page;
    std::uint16_t pages;
  };

  static std::uint16_t& mark_at(const Run& run, std::uint16_t page) {
    return *reinterpret_cast<std::uint16_t*>(FakeMachine::page(run.page + page));
  }

  static void on_move(sys::Tenant& tenant, std::uint16_t index, std::uint16_t page) {
    auto& self = static_cast<MarkedBlocks&>(tenant);
    self.runs_[index].page = page;
    ++self.moves_;
  }

  Run runs_[kCount] = {};
  int moves_ = 0;
};

// `slack` is how many pages may be free when a request fails, beyond those that it lacks.
void churn(std::uint16_t end_page, int slack) {
  const FakeMachine machine({}, end_page);
  const int total = sys::physical::free_pages();
  MarkedBlocks blocks;
  std::mt19937 random(end_page);
  int used = 0;
  int refusals = 0;
  for (int step = 0; step < 5000; ++step) {
    const auto index = static_cast<std::uint16_t>(random() % MarkedBlocks::kCount);
    const auto pages = static_cast<std::uint16_t>(random() % 8 == 0 ? 0 : random() % 129);
    const int extra = pages - blocks.pages(index);
    if (blocks.set_pages(index, pages)) {
      used += extra;
    } else {
      ++refusals;
      ASSERT_GT(extra + slack, total - used) << "step " << step;
    }
    ASSERT_EQ(sys::physical::free_pages(), total - used);
    ASSERT_TRUE(blocks.intact()) << "step " << step;
  }
  EXPECT_GT(refusals, 100);
  EXPECT_GT(blocks.moves(), 1000);
}

TEST(PhysicalMemory, FailsOnlyWhenThereAreTooFewFreePages) { churn(900, 0); }

TEST(PhysicalMemory, KeepsClearOfTheAdapterRange) { churn(sys::physical::kHoleEnd + 200, 256); }

TEST(PhysicalMemory, TheLdtGrowsUntilItsSlotsRunOut) {
  sys::Settings settings;
  settings.slots = 1000;
  FakeMachine machine(settings);
  sys::Image& image = machine.spawn(false);
  for (std::uint16_t slot = 9; slot < settings.slots; ++slot) {
    ASSERT_EQ(make_call(image, fmt::format("brkctl 2 {} 0", slot % 500 + 1)),
              fmt::format("{:04x}:0000", slot * 8 + 7));
  }
  EXPECT_EQ(make_call(image, "brkctl 2 1 0"), "errno 12");
  for (std::uint16_t slot = 9; slot < settings.slots; ++slot)
    ASSERT_EQ(image.space.size(slot), slot % 500 + 1U);
}

using Contents = std::map<std::uint16_t, std::vector<std::uint8_t>>;

Contents contents_of(const sys::Image& image) {
  Contents contents;
  for (std::uint16_t slot = image.near; slot < image.last + 8; ++slot) {
    if (image.space.empty(slot)) continue;
    const std::uint8_t* const bytes = FakeMachine::bytes(image, sys::selector_of(slot));
    contents[slot].assign(bytes, bytes + image.space.size(slot));
  }
  return contents;
}

std::string random_call(std::mt19937& random) {
  constexpr std::array kCommands{1, 1, 2, 3, 3, 4, 0x41, 0x42};
  const int selector = 0x47 + 8 * static_cast<int>(random() % 6);
  const int size = static_cast<int>(random() % (2U << random() % 17));
  if (random() % 8 == 0) return fmt::format("brk {} {}", selector, size & 0xFFFF);
  return fmt::format("brkctl {} {} {}", kCommands[random() % kCommands.size()],
                     random() % 2 == 0 ? size : -size, selector);
}

// Each process fills its memory with its own byte, and must never see any other but 0.
void expect_kept_and_clean(const sys::Image& image, const Contents& before, std::uint8_t own) {
  for (const auto& [slot, bytes] : contents_of(image)) {
    const auto old = before.find(slot);
    const auto kept =
        static_cast<std::ptrdiff_t>(old == before.end() ? 0 : std::min(old->second.size(), bytes.size()));
    ASSERT_EQ(std::count(bytes.begin(), bytes.begin() + kept, own), kept);
    ASSERT_TRUE(
        std::all_of(bytes.begin() + kept, bytes.end(), [&](auto byte) { return byte == 0 || byte == own; }));
    std::fill_n(FakeMachine::bytes(image, sys::selector_of(slot)), bytes.size(), own);
  }
}

TEST(PhysicalMemory, RandomCallsKeepContentsLeakNothingAndFailCleanly) {
  for (std::uint16_t personality = 0; personality < sys::kPersonalities; ++personality) {
    sys::Settings settings;
    settings.personality = static_cast<sys::Personality>(personality);
    settings.memory_pages = 300;
    FakeMachine machine(settings);
    const std::array images{&machine.spawn(false), &machine.spawn(true)};
    for (const int who : {0, 1}) expect_kept_and_clean(*images[who], {}, who + 1);
    std::mt19937 random(personality);
    int out_of_memory = 0;
    for (int step = 0; step < 400; ++step) {
      sys::Image& image = *images[step % 2];
      const std::string call = random_call(random);
      SCOPED_TRACE(fmt::format("personality {}, step {}: {}", personality, step, call));
      const Contents before = contents_of(image);
      const std::uint16_t last = image.last;
      const std::string answer = make_call(image, call);
      out_of_memory += answer == "errno 12" ? 1 : 0;
      if (answer.rfind("errno", 0) == 0) {
        ASSERT_TRUE(contents_of(image) == before && image.last == last);
      }
      ASSERT_NO_FATAL_FAILURE(expect_kept_and_clean(image, before, step % 2 + 1));
    }
    EXPECT_GT(out_of_memory, 0);
    for (sys::Image* image : images) image->space.close();
    EXPECT_EQ(sys::physical::free_pages(), settings.memory_pages);
  }
}

}  // namespace
}  // namespace seg286::test
