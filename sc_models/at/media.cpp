// SPDX-License-Identifier: MIT
#include "sc_models/at/media.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include <cerrno>
#include <cstring>
#include <string_view>
#include <utility>

#include "sc_models/board/input_file.hpp"
#include "sc_models/board/settings.hpp"

namespace seg286 {
namespace {

struct MediumFormat {
  unsigned type;
  DiskGeometry geometry;
};

constexpr std::array<MediumFormat, 7> kFloppyFormats{{{2, {40, 1, 8}},
                                                      {2, {40, 1, 9}},
                                                      {2, {40, 2, 8}},
                                                      {2, {40, 2, 9}},
                                                      {3, {80, 2, 9}},
                                                      {2, {80, 2, 15}},
                                                      {4, {80, 2, 18}}}};
// IBM's drive types, but for those that have the size of an earlier one.
// clang-format off
constexpr std::array<MediumFormat, 16> kDiskFormats{{
    {1, {306, 4, 17}}, {2, {615, 4, 17}}, {3, {615, 6, 17}}, {4, {940, 8, 17}}, {5, {940, 6, 17}},
    {7, {462, 8, 17}}, {8, {733, 5, 17}}, {9, {900, 15, 17}}, {10, {820, 3, 17}}, {11, {855, 5, 17}},
    {12, {855, 7, 17}}, {13, {306, 8, 17}}, {14, {733, 7, 17}}, {17, {977, 5, 17}}, {18, {977, 7, 17}},
    {19, {1024, 7, 17}}}};
// clang-format on
constexpr std::size_t kMaxImageSize = 1U << 27U;

std::optional<MediumFormat> format_of(Medium::Kind kind, std::size_t size) {
  if (kind == Medium::Kind::kFloppy) {
    for (const MediumFormat& format : kFloppyFormats) {
      if (format.geometry.bytes() == size) return format;
    }
    return std::nullopt;
  }
  // Some images lack the last cylinder, which is for diagnostics, or have one more.
  for (const int more : {0, -1, 1}) {
    for (MediumFormat format : kDiskFormats) {
      format.geometry.cylinders += more;
      if (format.geometry.bytes() == size) return format;
    }
  }
  return std::nullopt;
}

std::string why_refused(Medium::Kind kind, const std::vector<std::uint8_t>& bytes) {
  constexpr std::array<std::pair<std::string_view, const char*>, 6> kSignatures{
      {{"\x1F\x8B", "is compressed with gzip"},
       {"PK\x03\x04", "is a ZIP archive"},
       {"IMD ", "is in ImageDisk's format"},
       {"QFI\xFB", "is in QEMU's qcow format"},
       {"[[", "looks like JSON"},
       {"seg286 state", "is a saved state, for --restore"}}};
  const std::string_view contents(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  for (const auto& [signature, what] : kSignatures) {
    if (contents.substr(0, signature.size()) == signature)
      return fmt::format("this file {}; give a raw image", what);
  }
  const std::string size =
      bytes.empty() ? "this file is empty" : fmt::format("this file has {} bytes", bytes.size());
  if (kind == Medium::Kind::kFloppy) {
    return fmt::format("a floppy image has 160, 180, 320, 360, 720, 1200 or 1440 KiB, and {}{}", size,
                       format_of(Medium::Kind::kDisk, bytes.size()) ? ", as a --disk has" : "");
  }
  return fmt::format(
      "a hard disk image has the size of one of the AT's drive types, such as {} or {} bytes, and {}{}",
      kDiskFormats[0].geometry.bytes(), kDiskFormats[1].geometry.bytes(), size,
      format_of(Medium::Kind::kFloppy, bytes.size()) ? ", as a --floppy has" : "");
}

std::uint32_t crc_of(const std::vector<std::uint8_t>& bytes) {
  return crc32_z(0, bytes.data(), bytes.size());
}

class ImageWriter {
 public:
  explicit ImageWriter(std::string path)
      : path_(std::move(path)), fd_(open(path_.c_str(), O_RDWR | O_CLOEXEC | O_NONBLOCK)) {
    struct stat status{};
    if (fd_ < 0 || fstat(fd_, &status) != 0) fail(std::strerror(errno));
    if (!S_ISREG(status.st_mode)) fail("it is not a regular file");
    if (flock(fd_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) fail("another run is writing to it");
  }
  ImageWriter(const ImageWriter&) = delete;
  ImageWriter& operator=(const ImageWriter&) = delete;
  ~ImageWriter() { close(fd_); }

  // A sector lies within one page of the file, so no signal can cut its write in two.
  void write(std::size_t offset, const Sector& sector) const {
    Sector present{};
    const auto place = static_cast<off_t>(offset);
    if (pread(fd_, present.data(), kSectorSize, place) == kSectorSize && present == sector) return;
    errno = ENOSPC;
    if (pwrite(fd_, sector.data(), kSectorSize, place) == kSectorSize) return;
    throw RunError(exit_status::kFailure,
                   fmt::format("{}: cannot be written: {}", path_, std::strerror(errno)));
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    if (fd_ >= 0) close(fd_);
    throw RunError(exit_status::kFailure, fmt::format("{}: cannot be written: {}", path_, cause));
  }

  std::string path_;
  int fd_;
};

}  // namespace

std::shared_ptr<Medium> make_medium(Medium::Kind kind, const std::string& name,
                                    std::vector<std::uint8_t> bytes) {
  const std::optional<MediumFormat> format = format_of(kind, bytes.size());
  if (!format)
    throw RunError(exit_status::kCannotLoad, fmt::format("{}: {}", name, why_refused(kind, bytes)));
  auto medium = std::make_shared<Medium>();
  medium->geometry = format->geometry;
  medium->bytes = std::move(bytes);
  medium->kind = kind;
  medium->name = name;
  medium->type = format->type;
  medium->origin = crc_of(medium->bytes);
  return medium;
}

std::shared_ptr<Medium> open_medium(Medium::Kind kind, const std::string& path, bool keep_writes) {
  std::shared_ptr<Medium> medium = make_medium(kind, path, read_input_file(path, kMaxImageSize));
  if (keep_writes) {
    medium->on_write = [file = std::make_shared<ImageWriter>(path)](
                           std::size_t offset, const Sector& sector) { file->write(offset, sector); };
  }
  return medium;
}

void save_medium(const Archive& archive, Medium* medium) {
  if (medium == nullptr) return;
  if (medium->on_write) medium->origin = crc_of(medium->bytes);
  archive.field("bytes", medium->bytes);
  archive.field("origin", medium->origin);
  archive.field("write_protected", medium->write_protected);
}

std::shared_ptr<Medium> restore_medium(const Archive& archive, Medium::Kind kind,
                                       std::shared_ptr<Medium> given) {
  const char* const noun = kind == Medium::Kind::kFloppy ? "floppy" : "hard disk";
  const char* const advice = kind == Medium::Kind::kFloppy ? "; --insert changes floppies" : "";
  if (!archive.has("bytes")) {
    if (given) throw StateError(fmt::format("it was saved with no {}{}", noun, advice));
    return nullptr;
  }
  Medium saved;
  save_medium(archive, &saved);
  archive.require(format_of(kind, saved.bytes.size()).has_value(), "bytes");
  if (!given) {
    given = make_medium(kind, fmt::format("the saved {}", noun), saved.bytes);
    given->origin = saved.origin;
  }
  if (given->bytes.size() != saved.bytes.size() ||
      (given->origin != saved.origin && given->bytes != saved.bytes)) {
    throw StateError(fmt::format("it was saved with another {} than {}, or that file has changed since{}",
                                 noun, given->name, advice));
  }
  given->bytes = std::move(saved.bytes);
  given->write_protected = saved.write_protected;
  return given;
}

void write_back(Medium& medium) {
  for (std::size_t offset = 0; medium.on_write && offset < medium.bytes.size(); offset += kSectorSize) {
    Sector sector;
    std::memcpy(sector.data(), &medium.bytes[offset], kSectorSize);
    medium.on_write(offset, sector);
  }
}

}  // namespace seg286
