// SPDX-License-Identifier: MIT
// Fuzzes the GDB session. The input goes in once as it is, and once with each line framed as a packet, since
// a fuzzer rarely hits a checksum. The target checks the session's promise of well-formed, bounded requests.
#include <cstdlib>
#include <sstream>

#include "tools/debugger/session.hpp"

namespace {

namespace gdb = seg286::gdb;

bool require(bool condition) {
  if (!condition) std::abort();
  return true;
}

class StrictTarget : public gdb::Target {
 public:
  uint32_t read_register(unsigned number) override {
    require(number < gdb::kRegisterCount);
    return 0x7D232A24;
  }
  bool write_register(unsigned number, uint32_t value) override {
    return require(number < gdb::kRegisterCount) && value <= 0xFFFF;
  }
  std::string read_memory(uint32_t address, size_t count) override {
    require(count <= gdb::kMostPacketBytes);
    std::string bytes(address < kMemoryEnd ? count : 0, '#');
    return bytes;
  }
  bool write_memory(uint32_t address, std::string_view bytes) override {
    return require(bytes.size() <= gdb::kMostPacketBytes) && address < kMemoryEnd;
  }
  bool insert(const gdb::Point& point) override {
    last_stop.point = point;
    return require(point.kind >= gdb::PointKind::kBreak && point.kind <= gdb::PointKind::kAccess);
  }
  void remove(const gdb::Point& /*point*/) override { last_stop.point.reset(); }
  std::string monitor(const std::string& command) override { return command; }
  const std::string& symbol_file() override { return symbols_; }

  gdb::Stop last_stop;

 private:
  static constexpr uint32_t kMemoryEnd = 1U << 24U;

  std::string symbols_ = std::string(40000, '}');
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string input(reinterpret_cast<const char*>(data), size);
  StrictTarget target;
  gdb::Session(target).receive(input);

  gdb::Session session(target);
  std::istringstream lines(input);
  for (std::string line; std::getline(lines, line);) {
    session.receive(gdb::frame(line));
    if (session.mode() != gdb::Session::Mode::kStopped) session.report_stop(target.last_stop);
  }
  session.report_exit(0);
  return 0;
}
