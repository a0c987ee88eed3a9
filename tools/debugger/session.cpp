// SPDX-License-Identifier: MIT
#include "tools/debugger/session.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace seg286::gdb {
namespace {

constexpr auto kOk = "OK";
constexpr auto kMalformed = "E16";  // EINVAL
constexpr auto kRefused = "E0e";    // EFAULT
constexpr std::size_t kMostReplyBytes = kMostPacketBytes / 2 - 16;
constexpr std::string_view kSymbolFileName = "/seg286-symbols";

// GDB accepts an x86 only if it has all of these. Those that the 286 lacks read as zero.
constexpr std::array<const char*, 32> kRegisters{
    "eax", "ecx", "edx",   "ebx",   "esp",  "ebp",   "esi",   "edi",   "eip",   "eflags", "cs",
    "ss",  "ds",  "es",    "fs",    "gs",   "st0",   "st1",   "st2",   "st3",   "st4",    "st5",
    "st6", "st7", "fctrl", "fstat", "ftag", "fiseg", "fioff", "foseg", "fooff", "fop"};

bool is_x87_data(std::size_t number) { return number >= 16 && number < 24; }

std::string target_description() {
  std::string xml =
      R"(<target><architecture>i8086</architecture><osabi>none</osabi><feature name="org.gnu.gdb.i386.core">)"
      R"(<flags id="flags286" size="4">)";
  constexpr std::array<const char*, 15> kFlagNames{"CF", "",   "PF", "",   "AF", "", "ZF", "SF",
                                                   "TF", "IF", "DF", "OF", "",   "", "NT"};
  for (std::size_t bit = 0; bit < kFlagNames.size(); ++bit) {
    if (*kFlagNames[bit] != '\0')
      xml += fmt::format(R"(<field name="{0}" start="{1}" end="{1}"/>)", kFlagNames[bit], bit);
  }
  xml += "</flags>";
  for (std::size_t number = 0; number < kRegisters.size(); ++number) {
    const char* type = is_x87_data(number) ? "i387_ext" : "int32";
    if (number == 4 || number == 5) type = "data_ptr";
    if (number == kPc) type = "code_ptr";
    if (number == kFlags) type = "flags286";
    xml += fmt::format(R"(<reg name="{}" bitsize="{}" type="{}"/>)", kRegisters[number],
                       is_x87_data(number) ? 80 : 32, type);
  }
  return xml + "</feature></target>";
}

bool take_prefix(std::string_view& text, std::string_view prefix) {
  if (text.substr(0, prefix.size()) != prefix) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::string_view part_of(std::string_view whole, std::size_t offset, std::size_t count) {
  return whole.substr(std::min(offset, whole.size()), std::min(count, kMostReplyBytes));
}

// Answers "ANNEX:OFFSET,LENGTH".
std::string transfer(std::string_view object, std::string_view request) {
  request.remove_prefix(request.find(':') + 1);
  const std::optional<std::uint32_t> offset = take_number(request, ','), count = take_number(request);
  if (!offset || !count) return kMalformed;
  const std::string_view part = part_of(object, *offset, *count);
  return (*offset + part.size() < object.size() ? "m" : "l") + std::string(part);
}

}  // namespace

std::string Session::receive(std::string_view bytes) {
  std::string output;
  for (const char byte : bytes) {
    const PacketReader::Event event = reader_.feed(byte);
    if (event == PacketReader::Event::kInterrupt && (mode_ == Mode::kRunning || mode_ == Mode::kStepping)) {
      mode_ = Mode::kInterrupting;
    }
    if (mode_ != Mode::kStopped) continue;
    if (event == PacketReader::Event::kDamaged) output += '-';
    if (event == PacketReader::Event::kResend) output += last_sent_;
    if (event != PacketReader::Event::kPacket) continue;
    output += '+';
    const std::optional<std::string> reply = answer(reader_.payload());
    for (std::size_t done = 0; done < console_.size(); done += kMostReplyBytes) {
      output += remark(std::string_view(console_).substr(done));
    }
    console_.clear();
    if (reply) output += send(*reply);
  }
  return output;
}

std::string Session::report_stop(const Stop& stop) {
  mode_ = Mode::kStopped;
  stop_reply_ = fmt::format("T{:02x}thread:1;", static_cast<int>(stop.signal));
  if (stop.point && stop.point->kind == PointKind::kBreak) {
    stop_reply_ += "swbreak:;";
  } else if (stop.point) {
    constexpr std::array<const char*, 5> kWatches{"", "", "watch", "rwatch", "awatch"};
    stop_reply_ +=
        fmt::format("{}:{:x};", kWatches[static_cast<std::size_t>(stop.point->kind)], stop.point->address);
  }
  return send(stop_reply_);
}

std::string Session::report_exit(int status) {
  mode_ = Mode::kDetached;
  return send(fmt::format("W{:02x}", status & 0xFF));
}

std::string Session::report_death(int signal) {
  constexpr int kFirstUnlike = 16, kUnknown = 143;
  constexpr std::array<int, 5> kUnlike{30, 31, 20, 32, 33};  // SIGUSR1, SIGUSR2, SIGCLD, SIGPWR, SIGPOLL
  if (signal >= kFirstUnlike) {
    const auto index = static_cast<std::size_t>(signal - kFirstUnlike);
    signal = index < kUnlike.size() ? kUnlike[index] : kUnknown;
  }
  mode_ = Mode::kDetached;
  return send(fmt::format("X{:02x}", signal));
}

std::string Session::remark(std::string_view text) {
  return frame("O" + to_hex(part_of(text, 0, kMostReplyBytes)));
}

std::string Session::send(std::string_view payload) { return last_sent_ = frame(payload); }

std::optional<std::string> Session::answer(std::string_view packet) {
  if (packet.empty()) return "";
  std::string_view rest = packet.substr(1);
  switch (packet[0]) {
    case '?':
      return stop_reply_;
    case 'H':  // There is one thread.
    case 'T':
      return kOk;
    case 'g': {
      std::string digits;
      for (unsigned number = 0; number < kRegisters.size(); ++number) digits += register_text(number);
      return digits;
    }
    case 'G':
      return write_registers(0, rest.substr(0, std::size_t{kRegisterCount} * 8));
    case 'p': {
      const std::optional<std::uint32_t> number = take_number(rest);
      return number && *number < kRegisters.size() ? register_text(*number) : kMalformed;
    }
    case 'P': {
      const std::optional<std::uint32_t> number = take_number(rest, '=');
      return number ? write_registers(*number, rest) : kMalformed;
    }
    case 'm':
      return read_memory(rest);
    case 'M':
    case 'X':
      return write_memory(rest, packet[0] == 'X');
    case 'Z':
    case 'z':
      return change_point(rest, packet[0] == 'Z');
    case 'c':
    case 's':
      return resume(packet[0] == 's' ? Mode::kStepping : Mode::kRunning, rest);
    case 'C':  // The processor delivers its own faults, so the signal means nothing.
    case 'S':
      return resume(packet[0] == 'S' ? Mode::kStepping : Mode::kRunning, "");
    case 'D':
      mode_ = Mode::kDetached;
      return kOk;
    case 'k':
      mode_ = Mode::kKilled;
      return std::nullopt;
    case 'q':
      return query(rest);
    case 'v':
      return take_prefix(rest, "File:") ? file_operation(rest) : "";
    default:
      return "";
  }
}

std::optional<std::string> Session::resume(Mode mode, std::string_view address) {
  if (!address.empty()) {
    const std::optional<std::uint32_t> pc = take_number(address);
    if (!pc || !target_.write_register(kPc, *pc)) return kMalformed;
  }
  mode_ = mode;
  return std::nullopt;
}

std::string Session::query(std::string_view packet) {
  if (take_prefix(packet, "Supported")) {
    return fmt::format("PacketSize={:x};qXfer:features:read+;qXfer:exec-file:read+;swbreak+;hwbreak+",
                       kMostPacketBytes);
  }
  if (take_prefix(packet, "Xfer:features:read:")) return transfer(target_description(), packet);
  if (take_prefix(packet, "Xfer:exec-file:read:")) return transfer(kSymbolFileName, packet);
  if (take_prefix(packet, "Attached")) return "0";
  if (packet == "C") return "QC1";
  if (packet == "fThreadInfo") return "m1";
  if (packet == "sThreadInfo") return "l";
  if (!take_prefix(packet, "Rcmd,")) return "";
  const std::optional<std::string> command = from_hex(packet);
  if (!command) return kMalformed;
  console_ = target_.monitor(*command);
  return kOk;
}

std::string Session::file_operation(std::string_view packet) {
  constexpr auto kNoSuchFile = "F-1,2";
  if (take_prefix(packet, "open:")) {
    return from_hex(packet.substr(0, packet.find(','))) == kSymbolFileName ? "F1" : kNoSuchFile;
  }
  if (take_prefix(packet, "close:") || take_prefix(packet, "setfs:")) return "F0";
  if (!take_prefix(packet, "pread:1,")) return "";
  const std::optional<std::uint32_t> count = take_number(packet, ','), offset = take_number(packet);
  if (!count || !offset) return "F-1,16";
  const std::string_view part = part_of(target_.symbol_file(), *offset, *count);
  return fmt::format("F{:x};", part.size()) + std::string(part);
}

std::string Session::register_text(unsigned number) {
  std::string bytes(is_x87_data(number) ? 10 : 4, '\0');
  const std::uint32_t value = number < kRegisterCount ? target_.read_register(number) : 0;
  for (unsigned i = 0; i < 4; ++i) bytes[i] = static_cast<char>(value >> 8 * i);
  return to_hex(bytes);
}

std::string Session::write_registers(std::uint32_t first, std::string_view digits) {
  const std::optional<std::string> bytes = from_hex(digits);
  if (!bytes || bytes->empty() || bytes->size() % 4 != 0) return kMalformed;
  const std::size_t count = bytes->size() / 4;
  if (first + count > kRegisterCount) return kRefused;
  // Some registers show in others too, so only those that GDB changed are written.
  std::array<std::uint32_t, kRegisterCount> old_values{};
  for (unsigned number = 0; number < kRegisterCount; ++number)
    old_values[number] = target_.read_register(number);
  for (std::size_t i = 0; i < count; ++i) {
    std::uint32_t value = 0;
    for (std::size_t byte = 4; byte-- > 0;) value = value << 8U | ((*bytes)[4 * i + byte] & 0xFF);
    if (value != old_values[first + i] && !target_.write_register(first + i, value)) return kRefused;
  }
  return kOk;
}

std::string Session::read_memory(std::string_view packet) {
  const std::optional<std::uint32_t> address = take_number(packet, ','), count = take_number(packet);
  if (!address || !count) return kMalformed;
  const std::string bytes = target_.read_memory(*address, std::min<std::size_t>(*count, kMostReplyBytes));
  return bytes.empty() ? kRefused : to_hex(bytes);
}

std::string Session::write_memory(std::string_view packet, bool binary) {
  const std::optional<std::uint32_t> address = take_number(packet, ','), count = take_number(packet, ':');
  const std::optional<std::string> bytes = binary ? std::string(packet) : from_hex(packet);
  if (!address || !count || !bytes || bytes->size() != *count) return kMalformed;
  return target_.write_memory(*address, *bytes) ? kOk : kRefused;
}

std::string Session::change_point(std::string_view packet, bool insert) {
  const std::optional<std::uint32_t> type = take_number(packet, ','), address = take_number(packet, ','),
                                     length = take_number(packet);
  if (!type || !address || !length) return kMalformed;
  if (*type > static_cast<unsigned>(PointKind::kAccess)) return "";
  const auto kind = static_cast<PointKind>(std::max(*type, 1U));
  const Point point{kind, *address, kind == PointKind::kBreak ? 1 : *length};
  if (point.length == 0 || point.length > 0x10000) return kMalformed;
  if (!insert) target_.remove(point);
  return !insert || target_.insert(point) ? kOk : kRefused;
}

}  // namespace seg286::gdb
