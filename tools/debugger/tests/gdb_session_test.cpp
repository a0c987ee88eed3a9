// SPDX-License-Identifier: MIT
// The remote protocol against a target that only remembers what it was asked.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <array>

#include "tools/debugger/session.hpp"

namespace seg286::gdb {
namespace {

struct FakeTarget : Target {
  std::uint32_t read_register(unsigned number) override { return registers.at(number); }
  bool write_register(unsigned number, std::uint32_t value) override {
    registers.at(number) = value;
    return true;
  }
  std::string read_memory(std::uint32_t /*address*/, std::size_t count) override {
    return std::string(count, 'm');
  }
  bool write_memory(std::uint32_t /*address*/, std::string_view bytes) override {
    written += bytes;
    return true;
  }
  bool insert(const Point& /*point*/) override { return ++points != 0; }
  void remove(const Point& /*point*/) override {}
  std::string monitor(const std::string& command) override { return command; }
  const std::string& symbol_file() override { return file; }

  std::array<std::uint32_t, kRegisterCount> registers{};
  std::string written, file = "ELF#$";
  int points = 0;
};

std::vector<std::string> payloads_in(const std::string& bytes) {
  PacketReader reader;
  std::vector<std::string> payloads;
  for (const char byte : bytes) {
    if (reader.feed(byte) == PacketReader::Event::kPacket) payloads.push_back(reader.payload());
  }
  return payloads;
}

std::string reply_to(Session& session, const std::string& packet) {
  return payloads_in(session.receive(frame(packet))).at(0);
}

RC_GTEST_PROP(GdbPackets, AnyPayloadArrivesAfterAnyNoise,
              (const std::string& noise, const std::string& payload)) {
  RC_ASSERT(payloads_in(noise + frame(payload)).back() == payload);
}

TEST(GdbPackets, FramesAsTheProtocolSays) { EXPECT_EQ(frame("a#"), "$a}\x03#e1"); }

TEST(GdbSession, AsksAgainForDamagedAndOverlongPackets) {
  FakeTarget target;
  Session session(target);
  EXPECT_EQ(session.receive("$M0,1:41#00"), "-");
  EXPECT_EQ(session.receive("$g#zz"), "-");
  EXPECT_EQ(session.receive(frame("X0,4000:" + std::string(kMostPacketBytes, 'x'))), "-");
  EXPECT_EQ(target.written, "");
  const std::string answer = session.receive(frame("p0"));
  EXPECT_EQ("+" + session.receive("-"), answer);
}

TEST(GdbSession, MalformedRequestsChangeNothing) {
  FakeTarget target;
  Session session(target);
  for (const char* packet : {"M0,2:41",       "M0,1:4",        "M0,1:zz", "M100000000,1:41",
                             "M-1,1:41",      "X0,ffffffff:a", "m",       "m0",
                             "m0,1x",         "p20",           "P0=1",    "Pffffffff=01000000",
                             "Pe=01000000",   "G0100",         "Z0,0",    "Z2,0,0",
                             "Z2,0,ffffffff", "cxyz",          "qRcmd,6", "qXfer:features:read:target.xml"}) {
    EXPECT_THAT(reply_to(session, packet), testing::StartsWith("E")) << packet;
  }
  EXPECT_EQ(target.written, "");
  EXPECT_EQ(target.points, 0);
  EXPECT_THAT(target.registers, testing::Each(0));
  EXPECT_EQ(session.mode(), Session::Mode::kStopped);
}

TEST(GdbSession, BoundsItsRepliesAndOpensNoHostFile) {
  FakeTarget target;
  Session session(target);
  EXPECT_THAT(reply_to(session, "m0,ffffffff").size(),
              testing::AllOf(testing::Gt(0), testing::Le(kMostPacketBytes)));
  EXPECT_EQ(reply_to(session, "qXfer:features:read:target.xml:ffffffff,ffffffff"), "l");
  EXPECT_EQ(reply_to(session, "vFile:open:" + to_hex("notes.txt") + ",0,0"), "F-1,2");
  EXPECT_EQ(reply_to(session, "vFile:pread:1,ffffffff,3"), "F2;#$");
}

RC_GTEST_PROP(GdbSession, StillAnswersAfterRandomPackets, ()) {
  const auto text = rc::gen::container<std::string>(rc::gen::elementOf(std::string("0018ff,:;=#")));
  FakeTarget target;
  Session session(target);
  for (const char letter : std::string("gGpPmMXZzcsCSHT?qv")) {
    session.receive(frame(letter + *text));
    if (session.mode() != Session::Mode::kStopped) session.report_stop({});
  }
  RC_ASSERT(reply_to(session, "m0,1") == "6d");
}

}  // namespace
}  // namespace seg286::gdb
