// SPDX-License-Identifier: MIT
#include "sc_models/board/state_file.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <string_view>

namespace seg286 {
namespace {

constexpr std::string_view kStateMagic = "seg286 state";
constexpr std::uint32_t kStateVersion = 1;
// Deflate cannot do better than this.
constexpr std::size_t kBestRatio = 1032;

void append_size(std::string& text, std::size_t size) {
  for (unsigned shift = 0; shift < 32; shift += 8) text += static_cast<char>(size >> shift);
}

std::string_view take_bytes(std::string_view& rest, std::size_t count) {
  if (count > rest.size()) throw StateError("it is cut short");
  const std::string_view taken = rest.substr(0, count);
  rest.remove_prefix(count);
  return taken;
}

std::uint32_t take_size(std::string_view& rest) {
  const std::string_view bytes = take_bytes(rest, 4);
  std::uint32_t size = 0;
  for (unsigned i = 0; i < 4; ++i) size |= std::uint32_t{static_cast<std::uint8_t>(bytes[i])} << (8 * i);
  return size;
}

const Bytef* zlib_bytes(std::string_view text) { return reinterpret_cast<const Bytef*>(text.data()); }

}  // namespace

std::string encode_state(const StateFields& fields) {
  std::string plain;
  for (const auto& [name, bytes] : fields) {
    append_size(plain, name.size());
    plain += name;
    append_size(plain, bytes.size());
    plain.append(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  }
  uLongf size = compressBound(plain.size());
  std::string packed(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(packed.data()), &size, zlib_bytes(plain), plain.size(),
                Z_BEST_SPEED) != Z_OK) {
    throw StateError("there is not enough memory to compress it");
  }
  std::string file(kStateMagic);
  append_size(file, kStateVersion);
  append_size(file, plain.size());
  append_size(file, size);
  append_size(file, crc32_z(0, zlib_bytes(packed), size));
  return file.append(packed, 0, size);
}

StateFields decode_state(const std::vector<std::uint8_t>& file) {
  std::string_view rest(reinterpret_cast<const char*>(file.data()), file.size());
  if (rest.substr(0, kStateMagic.size()) != kStateMagic)
    throw StateError("it is not a state that --save wrote");
  rest.remove_prefix(kStateMagic.size());
  if (const std::uint32_t version = take_size(rest); version != kStateVersion) {
    throw StateError(
        fmt::format("its format has version {}, and this release reads version {}", version, kStateVersion));
  }
  const std::size_t plain_size = take_size(rest);
  const std::size_t packed_size = take_size(rest);
  const std::uint32_t crc = take_size(rest);
  const std::string_view packed = take_bytes(rest, packed_size);
  if (!rest.empty() || plain_size > packed.size() * kBestRatio)
    throw StateError("it is damaged: its lengths are wrong");

  std::string plain(plain_size, '\0');
  uLongf size = plain_size;
  if (crc32_z(0, zlib_bytes(packed), packed_size) != crc ||
      uncompress(reinterpret_cast<Bytef*>(plain.data()), &size, zlib_bytes(packed), packed.size()) != Z_OK ||
      size != plain_size) {
    throw StateError("it is damaged: its contents fail their check");
  }
  StateFields fields;
  for (rest = plain; !rest.empty();) {
    const std::string name(take_bytes(rest, take_size(rest)));
    const std::string_view bytes = take_bytes(rest, take_size(rest));
    fields[name].assign(zlib_bytes(bytes), zlib_bytes(bytes) + bytes.size());
  }
  return fields;
}

}  // namespace seg286
