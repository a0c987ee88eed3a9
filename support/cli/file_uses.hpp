// SPDX-License-Identifier: MIT
// The files that one command reads and writes, so that a slip on the command line is refused before it costs
// any of them.
#pragma once

#include <string>
#include <vector>

namespace seg286::cli {

// Whether both paths lead to one file, by any links. The file need not exist yet.
bool same_file(const std::string& one, const std::string& other);

// `user` names the use in messages: "--counters", "the program". An empty path is no use.
class FileUses {
 public:
  void reads(const std::string& user, const std::string& path);
  // `partner` is the one user that may have the same file, as --dump may replace what --load has read.
  void writes(const std::string& user, const std::string& path, const std::string& partner = "");

  // Throws UsageError if a file is written twice, or both read and written, or is also behind one of the
  // standard streams. Devices and pipes may be used any number of times.
  void check() const;

 private:
  struct Use {
    std::string user, path, partner;
    bool written;
  };

  std::vector<Use> uses_;
};

}  // namespace seg286::cli
