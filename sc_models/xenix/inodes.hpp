// SPDX-License-Identifier: MIT
// What the run knows of each file besides the host's own record: its Xenix inode number, and whatever a
// program may set but the host must not be told.
#pragma once

#include <sys/stat.h>

#include <cstdint>
#include <ctime>
#include <map>
#include <set>
#include <utility>

#include "firmware/kernel/host_protocol.hpp"
#include "sc_models/xenix/root.hpp"

namespace seg286::host {

// The permission bits that a program may give a file of the host.
inline constexpr std::uint16_t kPermissionBits = 0777;

struct Inode {
  std::uint32_t number = 0;  // The high word counts devices, for more files than one has numbers.
  std::uint16_t user = 0;
  std::uint16_t group = 0;
  std::uint16_t type = 0;         // kModePipe or kModeName if mknod made it so; otherwise 0.
  std::uint16_t set_id_bits = 0;  // And the sticky bit.
  std::time_t modified = 0;       // By simulated time, where that has run ahead of the host's.
  unsigned handles = 0;
  // Of a folder, between the steps of mkdir, rmdir and mv.
  bool lacks_dot = false;
  bool lacks_dot_dot = false;
  bool moving = false;
};

class Inodes {
 public:
  // A file that is met for the first time takes its number from `names`, so that the next run gives the same.
  Inode& of(const struct stat& status, const Names& names);
  // For a file that has just been made. The host may have given it the number of one that has gone.
  Inode& renew(const struct stat& status, const Names& names);
  // The file's last name has gone.
  void remove(const struct stat& status);

  Stat convert(const struct stat& status, const Names& names);
  static Stat of_device(Device device);

 private:
  std::map<std::pair<dev_t, ino_t>, Inode> inodes_;
  std::set<std::uint32_t> taken_;
};

}  // namespace seg286::host
