// SPDX-License-Identifier: MIT
// The device's registers, and the way from each command to the tree of files, the open files or the board.
#include "sc_models/xenix/host_device.hpp"

#include <fmt/format.h>

#include <array>
#include <ctime>

#include "sc_models/xenix/first_program.hpp"
#include "sc_models/xenix/host_files.hpp"
#include "sc_models/xenix/records.hpp"

namespace seg286::host {
namespace {

namespace fs = std::filesystem;
using sys::Error;

// No command needs more; the rest is dropped.
constexpr std::size_t kMostRequestBytes = 0x10000;
constexpr std::uint32_t kLeastKernelMemory = 0x10000;

fs::path checked_root(const std::string& root) {
  std::error_code error;
  fs::path folder = fs::canonical(root, error);
  if (!error && fs::is_directory(folder, error)) return folder;
  throw RunError(exit_status::kFailure, fmt::format("cannot use {} as the root: {}", root,
                                                    error ? error.message() : "not a folder"));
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

class HostDevice final : public IoDevice {
 public:
  HostDevice(Machine& machine, Wiring& wiring)
      : machine_(machine),
        settings_(checked_settings(machine.settings())),
        start_time_(start_time(machine.settings().kernel)),
        tree_(checked_root(machine.settings().kernel.root), [this] { return seconds_run(); }),
        program_(find_first_program(machine.settings().kernel.program, tree_)),
        terminal_(machine.settings()),
        input_(wiring),
        files_(machine, tree_, terminal_, input_) {}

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
        reply_with_count(files_.read(handle, words_[1], words_[2] != 0));
        return true;
      case Command::kReadEntries:
        reply_with_count(files_.read_entries(handle, words_[1]));
        return true;
      case Command::kHasInput:
        words_[0] = files_.has_input(handle) ? 1 : 0;
        return true;
      case Command::kWrite:
        words_[0] =
            files_.write(handle, request_, words_[1] != 0, std::uint64_t{long_argument()} * sys::kPageBytes);
        return true;
      case Command::kSeek:
        set_long(0, files_.seek(handle, static_cast<std::int32_t>(long_argument()), words_[1]));
        return true;
      case Command::kResize:
        files_.resize(handle, long_argument());
        return true;
      case Command::kLock:
        reply_ =
            files_.lock(handle, LockMode{words_[1]}, static_cast<std::int32_t>(long_argument()), request_);
        return true;
      case Command::kStatHandle:
        reply_ = bytes_of(files_.status(handle));
        return true;
      case Command::kControlTerminal:
        reply_ = terminal_.control(sys::terminal::Request{words_[1]}, words_[2], request_);
        return true;
      default:
        return false;
    }
  }

  // Takes the next path of the request.
  GuestPath take_path() {
    GuestPath path{words_[0], request_.substr(0, request_.find('\0'))};
    request_.erase(0, path.text.size() + 1);
    return path;
  }

  bool run_on_path(Command command) {
    switch (command) {
      case Command::kOpenProgram:
        open_program(tree_.find_program(take_path()));
        return true;
      case Command::kOpen:
        open();
        return true;
      case Command::kStat:
        reply_ = bytes_of(tree_.status(take_path()));
        return true;
      case Command::kAccess:
        tree_.access(take_path(), words_[1]);
        return true;
      case Command::kChangeMode:
        tree_.change_mode(take_path(), words_[1]);
        return true;
      case Command::kChangeOwner:
        tree_.change_owner(take_path(), words_[1], words_[2]);
        return true;
      case Command::kSetTimes:
        set_times();
        return true;
      case Command::kMakeNode:
        tree_.make_node(take_path(), words_[1]);
        return true;
      case Command::kMakeDirectory:
        tree_.make_folder(take_path(), words_[1]);
        return true;
      case Command::kRemoveDirectory:
        tree_.remove_folder(take_path());
        return true;
      case Command::kUnlink:
        tree_.unlink(take_path());
        return true;
      case Command::kLink:
        link();
        return true;
      case Command::kFindDirectory:
        words_[0] = tree_.change_directory(take_path());
        return true;
      case Command::kChangeRoot:
        words_[0] = tree_.change_root(take_path());
        return true;
      case Command::kNameSharedData:
        words_[0] = tree_.number_of_name(take_path());
        return true;
      default:
        return false;
    }
  }

  bool run_on_board(Command command) {
    switch (command) {
      case Command::kSettings:
        reply_ = bytes_of(settings_);
        return true;
      case Command::kFirstArguments:
        reply_with_arguments();
        return true;
      case Command::kOpenFirstProgram:
        open_program(program_);
        return true;
      case Command::kClock:
        set_long(0, start_time_);
        return true;
      case Command::kStatFileSystem:
        reply_ = bytes_of(tree_.room());
        return true;
      case Command::kWantInterruptKey:
        if (terminal_.descriptor() >= 0) input_.watch_interrupt_key();
        return true;
      case Command::kAwait:
        if (!input_.await(words_[0] != 0, long_argument())) throw Refusal{Error::kAgain};
        return true;
      case Command::kTakeEvents:
        words_[0] = input_.take();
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
        return command == Command::kEnded || command == Command::kSignalled;
    }
  }

  void reply_with_count(std::string bytes) {
    words_[0] = static_cast<std::uint16_t>(bytes.size());
    reply_ = std::move(bytes);
  }

  void open_program(const fs::path& path) {
    words_[0] = files_.open_program(path);
    std::error_code error;
    set_long(1, static_cast<std::uint32_t>(std::min<std::uintmax_t>(fs::file_size(path, error), INT32_MAX)));
  }

  void open() {
    OpenedFile file = tree_.open(take_path(), words_[1], words_[2]);
    HandleKind kind = HandleKind::kFifo;
    if (file.fifo) {
      words_[2] = *file.fifo;
    } else {
      words_[0] = files_.add(std::move(file));
      kind = files_.is_terminal(words_[0]) ? HandleKind::kTerminal : HandleKind::kFile;
    }
    words_[1] = static_cast<std::uint16_t>(kind);
  }

  void set_times() {
    std::optional<FileTree::Times> times;
    if (words_[1] != 0) {
      times = record_in<FileTree::Times>(request_);
      request_.erase(0, sizeof *times);
    }
    tree_.set_times(take_path(), times);
  }

  void link() {
    const GuestPath from = take_path();
    tree_.link(from, take_path());
  }

  void reply_with_arguments() {
    const KernelSettings& kernel = machine_.settings().kernel;
    reply_ = kernel.program + '\0';
    for (const std::string& text : kernel.arguments) reply_ += text + '\0';
    for (const std::string& text : kernel.environment) reply_ += text + '\0';
    words_ = {static_cast<std::uint16_t>(1 + kernel.arguments.size()),
              static_cast<std::uint16_t>(kernel.environment.size()),
              static_cast<std::uint16_t>(std::min<std::size_t>(reply_.size(), UINT16_MAX))};
    for (std::uint16_t stream = 0; stream < kStandardStreams; ++stream) {
      if (files_.is_terminal(stream)) words_[3] |= 1U << stream;
    }
  }

  [[nodiscard]] std::time_t seconds_run() const {
    return static_cast<std::time_t>(static_cast<double>(machine_.clock()) /
                                    (machine_.settings().board.clock_mhz * 1e6));
  }

  Machine& machine_;
  sys::Settings settings_;
  std::uint32_t start_time_;
  FileTree tree_;
  fs::path program_;
  Terminal terminal_;
  InputEvents input_;
  Files files_;

  std::array<std::uint16_t, kArguments> words_{};
  std::string request_;
  std::string reply_;
  std::size_t replied_ = 0;
  Error error_ = Error::kNone;
};

}  // namespace
}  // namespace seg286::host

std::unique_ptr<seg286::IoDevice> seg286::make_host_device(Machine& machine, Wiring& wiring) {
  return std::make_unique<host::HostDevice>(machine, wiring);
}
