// SPDX-License-Identifier: MIT
// Descriptors lie in the fake physical memory too, so that moving an LDT is put to the test.
#include "syscalls/tests/fake_machine.hpp"

#include <fmt/format.h>

#include <cstring>
#include <map>
#include <sstream>
#include <stdexcept>

#include "syscalls/breaks.hpp"
#include "syscalls/limits.hpp"
#include "syscalls/shared.hpp"

namespace seg286 {
namespace {

struct TablePlace {
  std::uint16_t page;
  std::uint16_t pages;
};

std::vector<std::uint8_t> fake_ram;
std::map<std::uint16_t, TablePlace> fake_tables;

std::uint8_t* fake_range(std::uint32_t address, std::uint32_t bytes) {
  if (bytes == 0 || address + bytes > fake_ram.size()) throw std::out_of_range("outside physical memory");
  return &fake_ram[address];
}

std::uint8_t* fake_descriptor(std::uint16_t table, std::uint16_t slot) {
  const TablePlace place = fake_tables.at(table);
  const std::uint32_t offset = slot * sizeof(sys::Descriptor);
  if (offset >= sys::bytes_in(place.pages)) throw std::out_of_range("outside the LDT");
  return fake_range(sys::bytes_in(place.page) + offset, sizeof(sys::Descriptor));
}

}  // namespace

void sys::machine::place_table(uint16_t table, uint16_t page, uint16_t pages) {
  fake_tables[table] = {page, pages};
}

sys::Descriptor sys::machine::read_descriptor(uint16_t table, uint16_t slot) {
  Descriptor descriptor{};
  std::memcpy(&descriptor, fake_descriptor(table, slot), sizeof descriptor);
  return descriptor;
}

void sys::machine::write_descriptor(uint16_t table, uint16_t slot, const Descriptor& descriptor) {
  std::memcpy(fake_descriptor(table, slot), &descriptor, sizeof descriptor);
}

void sys::machine::copy(uint16_t to, uint16_t from, uint16_t bytes) {
  if (to > from && bytes_in(to - from) < bytes)
    throw std::logic_error("an upward copy overwrites its source");
  std::memmove(fake_range(bytes_in(to), bytes), fake_range(bytes_in(from), bytes), bytes);
}

void sys::machine::zero(uint16_t page, uint16_t first, uint16_t last) {
  const std::uint32_t bytes = last - first + 1;
  std::memset(fake_range(bytes_in(page) + first, bytes), 0, bytes);
}

namespace test {

FakeMachine::FakeMachine(const sys::Settings& settings, std::uint16_t end_page) : blocks_(4096) {
  fake_ram.assign(sys::bytes_in(end_page), kStaleByte);
  fake_tables.clear();
  sys::settings = settings;
  sys::physical::start(blocks_.data(), blocks_.size(), kFirstPage, end_page, settings.memory_pages);
  sys::AddressSpace::start();
  sys::shared::start();
}

sys::Image& FakeMachine::spawn(bool large_data) {
  sys::Image& image = images_.emplace_back();
  image.space.open(images_.size());
  image.large_data = large_data;
  image.text_pages = 1;
  image.near = image.last = sys::slot_of(kNear);
  image.stack_floor = kStackFloor;
  image.near_floor = image.stack_top = kStackTop;
  image.limits = sys::initial_limits();
  if (failed(image.space.resize(sys::kFirstSlot, sys::kPageBytes, sys::Kind::kText)) ||
      failed(image.space.resize(image.near, kStackTop))) {
    throw std::runtime_error("no room for a process");
  }
  return image;
}

std::uint8_t* FakeMachine::page(std::uint16_t number) { return fake_range(sys::bytes_in(number), 1); }

std::uint8_t* FakeMachine::bytes(const sys::Image& image, std::uint16_t selector) {
  return page(image.space.page(sys::slot_of(selector)));
}

std::string make_call(sys::Image& image, const std::string& call) {
  std::istringstream words(call);
  std::string name;
  words >> name;
  std::vector<std::int32_t> numbers;
  for (std::string word; words >> word;) numbers.push_back(std::stoi(word, nullptr, 0));
  const auto word = [&](std::size_t index) { return static_cast<std::uint16_t>(numbers.at(index)); };

  sys::Reply reply{0, 0xDDDD};
  sys::Error error{};
  if (name == "brkctl") {
    error = sys::brkctl(image, word(0), numbers.at(1), word(2), reply);
  } else if (name == "brk") {
    error = sys::brk(image, {word(1), word(0)}, reply);
  } else if (name == "stkgrow") {
    error = sys::stkgrow(image, word(0), reply);
  } else if (name == "ulimit") {
    error = sys::ulimit(image, word(0), numbers.at(1), false, reply);
  } else if (name == "sdget") {
    error = sys::shared::sdget(image, {1, word(0), static_cast<std::uint16_t>(word(1) - 1), 0666, 0}, reply);
  } else if (name == "sdfree") {
    error = sys::shared::sdfree(image, {word(1), word(0)});
  } else if (name == "mmap") {
    error = sys::shared::mmap(image, numbers.at(0), word(1), true, reply);
  } else {
    throw std::invalid_argument(call);
  }
  if (failed(error)) return fmt::format("errno {}", static_cast<int>(error));
  return fmt::format("{:04x}:{:04x}", reply.second, reply.first);
}

std::string limits_of(const sys::Image& image) {
  std::vector<std::string> limits;
  for (std::uint16_t selector = FakeMachine::kNear; selector <= 0x7F; selector += 8) {
    const std::uint32_t size = image.space.size(sys::slot_of(selector));
    if (size != 0) limits.push_back(fmt::format("{:x}={:04x}", selector, size - 1));
  }
  return fmt::format("{}", fmt::join(limits, " "));
}

}  // namespace test
}  // namespace seg286
