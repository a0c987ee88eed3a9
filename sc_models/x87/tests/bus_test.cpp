// SPDX-License-Identifier: MIT
// The chip's ports and lines, with the test in the processor's place.
#include <gtest/gtest.h>

#include <random>
#include <type_traits>

#include "sc_models/x87/coprocessor.hpp"

namespace seg286::x87 {
namespace {

static_assert(std::is_trivially_copyable_v<Coprocessor::Snapshot>);

class Socket : public Wiring, Timer {
 public:
  void command(std::uint16_t bytes) { ports.write(0, 2, bytes << 8U | bytes >> 8U); }
  void escape(std::uint16_t bytes) {
    command(bytes);
    for (unsigned word = 0; word < ((bytes & 0xC0U) == 0xC0U ? 2 : 4); ++word) ports.write(4, 2, 0x10 + word);
  }
  // Gives the clocks that passed.
  std::uint64_t finish() {
    const std::uint64_t start = std::exchange(clock_, due_ == kNever ? clock_ : due_);
    if (std::exchange(due_, kNever) != kNever) action_();
    return clock_ - start;
  }
  [[nodiscard]] std::string lines() const { return {levels_.begin() + 1, levels_.end()}; }

  [[nodiscard]] std::uint64_t clock() const override { return clock_; }
  void map_word_ports(WordPorts mapped) override { ports = std::move(mapped); }
  Line line(Input input) override {
    const auto index = static_cast<unsigned>(input);
    return [this, index](bool level) { levels_[index] = level ? "NBEP"[index] : '-'; };
  }
  Timer& timer(Effect /*effect*/, std::function<void()> action) override {
    action_ = std::move(action);
    return *this;
  }

  WordPorts ports;

 private:
  void set(std::uint64_t clock) override { due_ = clock; }
  [[nodiscard]] std::uint64_t due() const override { return due_; }
  [[nodiscard]] double clock_mhz() const override { return 8; }
  void map_byte_ports(BytePorts /*ports*/) override {}
  void map_memory(const MemoryWindow& /*window*/) override {}
  Line interrupt_line(std::function<std::uint8_t()> /*acknowledge*/) override { return {}; }
  void request_bus(unsigned /*clocks*/, std::function<void()> /*granted*/) override {}
  void read_memory(std::uint32_t /*address*/, void* /*bytes*/, std::size_t /*size*/) const override {}
  void write_memory(std::uint32_t /*address*/, const void* /*bytes*/, std::size_t /*size*/) override {}
  void set_a20_gate(bool /*open*/) override {}
  void reset_processor() override {}

  std::uint64_t clock_ = 0;
  std::uint64_t due_ = kNever;
  std::function<void()> action_;
  std::string levels_ = "----";
};

class Bus : public testing::Test {
 protected:
  Socket socket_;
  Coprocessor chip_{socket_};
};

TEST_F(Bus, AsksForEachWordAndIsBusyForIntelsTime) {
  socket_.escape(0xDB06);
  socket_.ports.write(2, 2, 49);
  EXPECT_EQ(socket_.lines(), "B-P");
  socket_.ports.write(2, 2, 0);
  EXPECT_EQ(socket_.lines(), "B--");
  EXPECT_EQ(socket_.finish(), 56 * 3 / 2);
  EXPECT_EQ(socket_.lines(), "---");
  socket_.escape(0xD9FA);
  socket_.command(0xDFE0);
  EXPECT_EQ(socket_.ports.read(0, 2), kBusy | 7U << kTopShift);
  socket_.finish();
  socket_.escape(0xD91E);
  EXPECT_EQ(socket_.lines(), "B--");
  socket_.finish();
  EXPECT_EQ(socket_.ports.read(2, 2), 0);
  EXPECT_EQ(socket_.lines(), "B-P");
  EXPECT_EQ(socket_.ports.read(2, 2), 0x40E0);
  EXPECT_EQ(socket_.lines(), "---");
  EXPECT_EQ(chip_.save().state.operand.selector, 0x13);
}

TEST_F(Bus, RaisesErrorAtTheEndAndMovesNothing) {
  socket_.command(0xD92E);
  socket_.ports.write(2, 2, 0x1332);
  socket_.finish();
  socket_.command(0xD93E);
  EXPECT_EQ(socket_.ports.read(0, 2), 0x1332);
  socket_.escape(0xDD1E);
  EXPECT_EQ(socket_.lines(), "B--");
  socket_.finish();
  EXPECT_EQ(socket_.lines(), "-E-");
  socket_.command(0xDBE2);
  EXPECT_EQ(socket_.lines(), "---");
}

TEST_F(Bus, FinitEndsATransferAndOnlyResetEndsProtectedMode) {
  socket_.command(0xDBE4);
  socket_.escape(0xDD06);
  socket_.command(0xDBE3);
  EXPECT_EQ(socket_.lines(), "---");
  EXPECT_TRUE(chip_.save().state.protected_mode);
  chip_.reset();
  EXPECT_FALSE(chip_.save().state.protected_mode);
}

// Any program may reach the ports, in any order.
TEST_F(Bus, ARestoredChipFollowsTheOriginalThroughRandomTraffic) {
  std::mt19937 random(287);
  Socket other_socket;
  Coprocessor other(other_socket);
  for (unsigned step = 0; step < 100000; ++step) {
    const unsigned kind = random() % 32;
    const std::uint16_t value = random();
    const Coprocessor::Snapshot before = chip_.save();
    other.reset();
    other.restore(before);
    const auto act = [&](Socket& socket) -> std::uint64_t {
      if (kind < 4) return socket.finish();
      if (kind < 12) return socket.ports.read(kind < 6 ? value % 8 : 2, 2);
      if (kind == 12) socket.escape(value);
      if (kind > 12) socket.ports.write(kind == 13 ? value % 8 : 2, 2, value);
      return 0;
    };
    ASSERT_EQ(act(socket_), act(other_socket));
    ASSERT_EQ(socket_.lines(), other_socket.lines());
  }
}

}  // namespace
}  // namespace seg286::x87
