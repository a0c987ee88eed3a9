// SPDX-License-Identifier: MIT
// The device's registers, and the way from each command to the root, the open files or the board.
#include "sc_models/xenix/host_device.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <ctime>

#include "sc_models/xenix/host_files.hpp"
#include "sc_models/xenix/root.hpp"

namespace seg286::host {
namespace {

namespace fs = std::filesystem;
using sys::Error;

// No command needs more; the rest is dropped.
constexpr std::size_t kMostRequestBytes = 0x10000;
constexpr std::uint32_t kLeastKernelMemory = 0x10000;

void check_call(int result) {
  if (result != 0) refuse_with_errno();
}

fs::path checked_root(const std::string& root) {
  std::error_code error;
  fs::path folder = fs::canonical(root, error);
  if (!error && fs::is_directory(folder, error)) return folder;
  throw RunError(exit_status::kFailure, fmt::format("cannot use {} as the root: {}", root,
                                                    error ? error.message() : "not a folder"));
}

fs::path checked_program(const std::string& program) {
  std::error_code error;
  const fs::file_status status = fs::status(program, error);
  if (status.type() == fs::file_type::not_found) {
    throw RunError(exit_status::kNotFound, fmt::format("{}: no such file", program));
  }
  fs::path path = fs::is_regular_file(status) ? fs::canonical(program, error) : fs::path();
  if (!path.empty() && ::access(path.c_str(), R_OK) != 0) error.assign(errno, std::generic_category());
  if (!path.empty() && !error) return path;
  const char* const kind = fs::is_directory(status) ? "it is a folder" : "it is not a plain file";
  throw RunError(exit_status::kCannotLoad,
                 fmt::format("cannot load {}: {}", program, error ? error.message() : kind));
}

sys::Settings checked_settings(const RunSettings& settings) {
  if (settings.board.memory_size < kLeastKernelMemory) {
    throw RunError(exit_status::kFailure, "the kernel needs at least 64 KiB of memory");
  }
  try {
    return boot_settings(settings);
  } catch (const std::invalid_argument& error) {
    throw RunError(exit_status::kFailure, error.what());
  }
}

std::uint32_t start_time(const KernelSettings& settings) {
  const auto chosen = settings.limits.find("time");
  return chosen != settings.limits.end() ? chosen->second : static_cast<std::uint32_t>(std::time(nullptr));
}

class Device final : public IoDevice {
 public:
  explicit Device(Machine& machine)
      : machine_(machine),
        settings_(checked_settings(machine.settings())),
        start_time_(start_time(machine.settings().kernel)),
        root_(checked_root(machine.settings().kernel.root)),
        program_(checked_program(machine.settings().kernel.program)),
        files_(machine) {}

  [[nodiscard]] Ports ports() const override { return {kFirstPort, kPortCount}; }

  std::uint16_t read(std::uint16_t offset, unsigned size) override {
    if (offset == kDataPort) {
      const std::uint16_t low = next_reply_byte();
      return size == 1 ? low : low | next_reply_byte() << 8U;
    }
    if (offset == kCommandPort) return static_cast<std::uint16_t>(error_);
    if (offset == kSignaturePort) return kSignature;
    const std::uint16_t* const word = argument_at(offset);
    return word != nullptr ? *word : UINT16_MAX;
  }

  void write(std::uint16_t offset, unsigned size, std::uint16_t value) override {
    if (offset == kDataPort && request_.size() < kMostRequestBytes) {
      request_.push_back(static_cast<char>(value));
      if (size == 2) request_.push_back(static_cast<char>(value >> 8U));
    } else if (offset == kCommandPort) {
      run(static_cast<Command>(value));
    } else if (std::uint16_t* const word = argument_at(offset)) {
      *word = value;
    }
  }

 private:
  std::uint16_t* argument_at(std::uint16_t offset) {
    const unsigned index = (offset - kArgumentPort) / 2U;
    return offset >= kArgumentPort && index < kArguments ? &words_[index] : nullptr;
  }

  std::uint8_t next_reply_byte() { return replied_ < reply_.size() ? reply_[replied_++] : 0; }

  [[nodiscard]] std::uint32_t long_argument() const { return words_[2] | std::uint32_t{words_[3]} << 16U; }

  void set_long(std::size_t index, std::uint32_t value) {
    words_[index] = static_cast<std::uint16_t>(value);
    words_[index + 1] = static_cast<std::uint16_t>(value >> 16U);
  }

  // The host is little-endian, as is every machine that the board is built for.
  template <class Record>
  void reply_with(const Record& record) {
    reply_.assign(reinterpret_cast<const char*>(&record), sizeof record);
  }

  void run(Command command) {
    reply_.clear();
    replied_ = 0;
    error_ = Error::kNone;
    try {
      if (!run_on_handle(command) && !run_on_path(command) && !run_on_board(command))
        error_ = Error::kInvalid;
    } catch (const Refusal& refusal) {
      error_ = refusal.error;
    }
    request_.clear();
  }

  // These three say whether the command was one of theirs.
  bool run_on_handle(Command command) {
    const std::uint16_t handle = words_[0];
    switch (command) {
      case Command::kClose:
        files_.close(handle);
        return true;
      case Command::kRead:
        reply_ = files_.read(handle, words_[1]);
        words_[0] = static_cast<std::uint16_t>(reply_.size());
        return true;
      case Command::kWrite:
        words_[0] =
            files_.write(handle, request_, words_[1] != 0, std::uint64_t{long_argument()} * sys::kPageBytes);
        return true;
      case Command::kSeek:
        set_long(0, files_.seek(handle, static_cast<std::int32_t>(long_argument()), words_[1]));
        return true;
      case Command::kStatHandle:
        reply_with(files_.status(handle));
        words_[0] = files_.is_terminal(handle) ? 1 : 0;
        return true;
      default:
        return false;
    }
  }

  // Takes the next path of the request.
  Root::Names take_names(Root::LastLink last_link = Root::LastLink::kFollow) {
    const std::string path = request_.substr(0, request_.find('\0'));
    request_.erase(0, path.size() + 1);
    return root_.resolve(words_[0], path, last_link);
  }

  fs::path take_path(Root::LastLink last_link = Root::LastLink::kFollow) {
    return root_.host_path(take_names(last_link));
  }

  bool run_on_path(Command command) {
    const std::uint16_t mode = words_[1] & kPermissionBits;
    switch (command) {
      case Command::kOpenProgram:
        open_executable(take_path());
        return true;
      case Command::kOpen:
        words_[0] = files_.open(take_path(), words_[1], words_[2]);
        return true;
      case Command::kStat:
        reply_with(files_.status(take_path()));
        return true;
      case Command::kAccess:
        check_call(::access(take_path().c_str(), words_[1] & (R_OK | W_OK | X_OK)));
        return true;
      case Command::kChangeMode:
        check_call(::chmod(take_path().c_str(), mode));
        return true;
      case Command::kMakeDirectory:
        make_directory(take_path(Root::LastLink::kKeep), mode);
        return true;
      case Command::kRemoveDirectory:
        remove_directory(take_names(Root::LastLink::kKeep));
        return true;
      case Command::kUnlink:
        check_call(::unlink(take_path(Root::LastLink::kKeep).c_str()));
        return true;
      case Command::kLink:
        link();
        return true;
      case Command::kFindDirectory:
        find_directory(take_names());
        return true;
      case Command::kNameSharedData:
        name_shared_data(take_names());
        return true;
      default:
        return false;
    }
  }

  bool run_on_board(Command command) {
    switch (command) {
      case Command::kSettings:
        reply_with(settings_);
        return true;
      case Command::kFirstArguments:
        reply_with_arguments();
        return true;
      case Command::kOpenFirstProgram:
        open_program(program_);
        return true;
      case Command::kClock:
        read_clock();
        return true;
      case Command::kMessage:
        machine_.say(request_);
        return true;
      case Command::kRefused:
        machine_.stop(exit_status::kCannotLoad,
                      fmt::format("cannot load {}: {}", machine_.settings().kernel.program, request_));
        return true;
      case Command::kExecuted:
        machine_.set_program(machine_.process(), files_.path(words_[0]).string());
        return true;
      case Command::kForked:
        machine_.set_program(words_[0], machine_.program(machine_.process()));
        return true;
      case Command::kSwitched:
        machine_.set_process(words_[0]);
        return true;
      case Command::kFaulted:
        machine_.report_fault();
        return true;
      default:
        return command == Command::kEnded;
    }
  }

  void open_program(const fs::path& path) {
    words_[0] = files_.open(path, kReadOnly, 0);
    set_long(1, files_.status(words_[0]).size);
  }

  void open_executable(const fs::path& path) {
    const mode_t mode = files_.status(path).mode;
    if (!S_ISREG(mode) || (mode & (S_IXUSR | S_IXGRP | S_IXOTH)) == 0) throw Refusal{Error::kAccess};
    open_program(path);
  }

  static void make_directory(const fs::path& path, std::uint16_t mode) {
    check_call(::mkdir(path.c_str(), mode));
    check_call(::chmod(path.c_str(), mode));  // The program's umask counts, not the host's.
  }

  void remove_directory(const Root::Names& names) {
    if (root_.is_fixed(names)) throw Refusal{Error::kBusy};
    check_call(::rmdir(root_.host_path(names).c_str()));
  }

  void link() {
    const fs::path from = take_path();
    check_call(::link(from.c_str(), take_path(Root::LastLink::kKeep).c_str()));
  }

  void find_directory(const Root::Names& names) {
    const fs::path path = root_.host_path(names);
    if (!S_ISDIR(files_.status(path).mode)) throw Refusal{Error::kNotDirectory};
    check_call(::access(path.c_str(), X_OK));
    words_[0] = root_.number(names);
  }

  // Shared data has a place among the files' names, but leaves no file behind.
  void name_shared_data(const Root::Names& names) {
    if (::access(root_.host_path(names).c_str(), F_OK) == 0) throw Refusal{Error::kNotName};
    words_[0] = root_.number(names);
  }

  void reply_with_arguments() {
    const KernelSettings& kernel = machine_.settings().kernel;
    reply_ = kernel.program + '\0';
    for (const std::string& text : kernel.arguments) reply_ += text + '\0';
    for (const std::string& text : kernel.environment) reply_ += text + '\0';
    words_ = {static_cast<std::uint16_t>(1 + kernel.arguments.size()),
              static_cast<std::uint16_t>(kernel.environment.size()),
              static_cast<std::uint16_t>(std::min<std::size_t>(reply_.size(), UINT16_MAX))};
  }

  // Simulated time, so that a program sees the speed of the board and not of the host.
  void read_clock() {
    const double seconds =
        static_cast<double>(machine_.clock()) / (machine_.settings().board.clock_mhz * 1e6);
    const auto ticks = static_cast<std::uint64_t>(seconds * kTicksPerSecond);
    set_long(0, static_cast<std::uint32_t>(ticks));
    set_long(2, static_cast<std::uint32_t>(start_time_ + ticks / kTicksPerSecond));
  }

  Machine& machine_;
  sys::Settings settings_;
  std::uint32_t start_time_;
  Root root_;
  fs::path program_;
  Files files_;

  std::array<std::uint16_t, kArguments> words_{};
  std::string request_;
  std::string reply_;
  std::size_t replied_ = 0;
  Error error_ = Error::kNone;
};

}  // namespace
}  // namespace seg286::host

std::unique_ptr<seg286::IoDevice> seg286::make_host_device(Machine& machine) {
  return std::make_unique<host::Device>(machine);
}
