// SPDX-License-Identifier: MIT
#include "testbench/verify/trace_reader.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <memory>
#include <stdexcept>

namespace seg286::verify {

ByteSource open_trace_file(const std::string& path) {
  gzFile opened = gzopen(path.c_str(), "rb");
  if (opened == nullptr) throw std::runtime_error(std::strerror(errno));
  const std::shared_ptr<gzFile_s> file(opened, gzclose);
  gzbuffer(opened, 1U << 16U);
  return [file, total = uint64_t{0}](char* buffer, size_t size) mutable -> size_t {
    const int count = gzread(file.get(), buffer, static_cast<unsigned>(size));
    int error = Z_OK;
    gzerror(file.get(), &error);
    if (error == Z_ERRNO) throw std::runtime_error(std::strerror(errno));
    if (error == Z_BUF_ERROR) throw std::runtime_error("the gzip data is cut short");
    if (error != Z_OK || count < 0) throw std::runtime_error("the gzip data is damaged");
    total += static_cast<uint64_t>(count);
    const auto packed = total > kMaxChunkBytes ? gzoffset(file.get()) : -1;
    if (packed > 0 && total / static_cast<uint64_t>(packed) > kMaxCompressionRatio) {
      throw std::runtime_error(fmt::format("it unpacks to over {} times its size", kMaxCompressionRatio));
    }
    return static_cast<size_t>(count);
  };
}

std::string printable(std::string_view text) {
  std::string result(text.substr(0, kMaxNameBytes));
  std::replace_if(result.begin(), result.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
  return result;
}

}  // namespace seg286::verify
