// SPDX-License-Identifier: MIT
// Carries out the file commands with the host's own calls.
#include "sc_models/xenix/host_files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>

#include "sc_models/xenix/root.hpp"

namespace seg286::host {
namespace {

constexpr std::int64_t kLargestLong = INT32_MAX;

// How long a read of a pipe waits for more after its first bytes. Filling the buffer makes the clock count
// independent of how the writer's bytes happen to arrive; giving up keeps a dialogue going.
constexpr int kPatienceMs = 200;

int host_flags(std::uint16_t flags) {
  constexpr std::array<int, 4> kAccessModes{O_RDONLY, O_WRONLY, O_RDWR, O_RDWR};
  return kAccessModes[flags & kAccessMask] | ((flags & kCreate) != 0 ? O_CREAT : 0) |
         ((flags & kTruncate) != 0 ? O_TRUNC : 0) | ((flags & kExclusive) != 0 ? O_EXCL : 0) | O_NOFOLLOW |
         O_NONBLOCK | O_CLOEXEC;
}

std::uint32_t as_long(std::int64_t value) {
  return static_cast<std::uint32_t>(std::clamp<std::int64_t>(value, 0, kLargestLong));
}

}  // namespace

Files::Files(Machine& machine) : machine_(machine) {
  const RunSettings& settings = machine.settings();
  open_ = {{0, {settings.input_fd, {}}}, {1, {settings.output_fd, {}}}, {2, {settings.error_fd, {}}}};
}

Files::~Files() {
  for (const auto& [handle, file] : open_) {
    if (handle >= kStandardStreams) ::close(file.descriptor);
  }
}

const Files::OpenFile& Files::find(std::uint16_t handle) const {
  const auto found = open_.find(handle);
  if (found == open_.end()) throw Refusal{sys::Error::kBadFile};
  return found->second;
}

std::uint16_t Files::open(const std::filesystem::path& path, std::uint16_t flags, std::uint16_t mode) {
  struct stat status{};
  const bool existed = ::lstat(path.c_str(), &status) == 0;
  if (existed && (flags & kCreate) != 0 && (flags & kExclusive) != 0) throw Refusal{sys::Error::kExists};
  if (existed && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode)) throw Refusal{sys::Error::kNoDevice};
  const int descriptor = ::open(path.c_str(), host_flags(flags), mode & kPermissionBits);
  if (descriptor < 0) refuse_with_errno();
  if (!existed) ::fchmod(descriptor, mode & kPermissionBits);  // The program's umask counts, not the host's.
  std::uint16_t handle = kStandardStreams;
  while (open_.count(handle) != 0) ++handle;
  open_[handle] = {descriptor, path};
  return handle;
}

void Files::close(std::uint16_t handle) {
  const int descriptor = find(handle).descriptor;
  open_.erase(handle);
  if (handle >= kStandardStreams) ::close(descriptor);
}

std::string Files::read(std::uint16_t handle, std::uint16_t count) {
  const int descriptor = find(handle).descriptor;
  if (handle < kStandardStreams) return read_input(descriptor, count);
  std::string bytes(count, '\0');
  const ssize_t got = ::read(descriptor, bytes.data(), count);
  if (got < 0) refuse_with_errno();
  bytes.resize(got);
  return bytes;
}

std::string Files::read_input(int descriptor, std::uint16_t count) {
  std::string bytes(count, '\0');
  const bool terminal = ::isatty(descriptor) != 0;
  std::size_t filled = 0;
  pollfd input{descriptor, POLLIN, 0};
  do {
    const std::ptrdiff_t got = machine_.read_stream(descriptor, bytes.data() + filled, count - filled);
    if (got < 0 && filled == 0) refuse_with_errno();
    if (got <= 0) break;
    filled += got;
  } while (filled < count && !terminal && ::poll(&input, 1, kPatienceMs) > 0);
  bytes.resize(filled);
  return bytes;
}

std::uint16_t Files::write(std::uint16_t handle, const std::string& bytes, bool append, std::uint64_t limit) {
  const int descriptor = find(handle).descriptor;
  if (handle < kStandardStreams) {
    if (!machine_.write_stream(descriptor, bytes.data(), bytes.size())) throw Refusal{sys::Error::kIo};
    return static_cast<std::uint16_t>(bytes.size());
  }
  limit = std::min<std::uint64_t>(limit, kLargestLong);
  const auto position = static_cast<std::uint64_t>(::lseek(descriptor, 0, append ? SEEK_END : SEEK_CUR));
  if (position >= limit) throw Refusal{sys::Error::kFileTooLarge};
  const ssize_t done =
      ::write(descriptor, bytes.data(), std::min<std::uint64_t>(bytes.size(), limit - position));
  if (done < 0) refuse_with_errno();
  return static_cast<std::uint16_t>(done);
}

std::uint32_t Files::seek(std::uint16_t handle, std::int32_t offset, std::uint16_t whence) {
  constexpr std::array<int, 3> kOrigins{SEEK_SET, SEEK_CUR, SEEK_END};
  const int descriptor = find(handle).descriptor;
  const off_t before = ::lseek(descriptor, 0, SEEK_CUR);
  if (before < 0) refuse_with_errno();
  if (whence >= kOrigins.size()) throw Refusal{sys::Error::kInvalid};
  const off_t position = ::lseek(descriptor, offset, kOrigins[whence]);
  if (position < 0) refuse_with_errno();
  if (position > kLargestLong) {
    ::lseek(descriptor, before, SEEK_SET);
    throw Refusal{sys::Error::kInvalid};
  }
  return static_cast<std::uint32_t>(position);
}

Stat Files::status(std::uint16_t handle) {
  struct stat status{};
  if (::fstat(find(handle).descriptor, &status) != 0) refuse_with_errno();
  return convert(status);
}

Stat Files::status(const std::filesystem::path& path) {
  struct stat status{};
  if (::lstat(path.c_str(), &status) != 0) refuse_with_errno();
  return convert(status);
}

bool Files::is_terminal(std::uint16_t handle) const { return ::isatty(find(handle).descriptor) != 0; }

// Programs compare device and inode to see whether two files are one. The host's numbers do not fit in a
// word, so files are numbered as they are met. Device 0 is the kernel's, for its pipes.
Stat Files::convert(const struct stat& status) {
  constexpr std::uint32_t kInodesInDevice = 0x7FFF;
  const auto count = static_cast<std::uint32_t>(inodes_.size());
  const std::uint32_t number = inodes_.try_emplace({status.st_dev, status.st_ino}, count).first->second;
  Stat result{};
  result.device = static_cast<std::uint16_t>(1 + number / kInodesInDevice);
  result.inode = static_cast<std::uint16_t>(1 + number % kInodesInDevice);
  const mode_t type = S_ISSOCK(status.st_mode) ? kModePipe : status.st_mode & S_IFMT;
  result.mode = static_cast<std::uint16_t>(type | (status.st_mode & kPermissionBits));
  result.links = static_cast<std::uint16_t>(status.st_nlink);
  result.size = as_long(status.st_size);
  result.accessed = as_long(status.st_atime);
  result.modified = as_long(status.st_mtime);
  result.changed = as_long(status.st_ctime);
  return result;
}

}  // namespace seg286::host
