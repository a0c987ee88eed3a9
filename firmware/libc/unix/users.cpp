// SPDX-License-Identifier: MIT
// The files of users and of groups.
#include <grp.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "firmware/libc/internal.hpp"

namespace {

// A file whose lines have fields between colons.
class Table {
 public:
  // Passes over lines that are too long.
  bool next_line(const char* path) {
    if (file_ == nullptr) file_ = fopen(path, "r");
    for (bool whole = true; file_ != nullptr && fgets(line_, sizeof line_, file_) != nullptr;) {
      const bool ends = strchr(line_, '\n') != nullptr || feof(file_) != 0;
      rest_ = line_;
      if (whole && ends && strchr(line_, ':') != nullptr) return true;
      whole = ends;
    }
    return false;
  }

  char* field(const char* ends = ":\n") {
    char* const start = rest_;
    rest_ += strcspn(rest_, ends);
    if (*rest_ != '\0') *rest_++ = '\0';
    return start;
  }

  void close() {
    if (file_ != nullptr) fclose(file_);
    file_ = nullptr;
  }

 private:
  FILE* file_;
  char* rest_;
  char line_[256];
};

Table users;
Table groups;

passwd* next_user() {
  static passwd user;
  if (!users.next_line("/etc/passwd")) return nullptr;
  user = {users.field(), users.field(), atoi(users.field()), atoi(users.field()),
          users.field(), users.field(), users.field()};
  return &user;
}

group* next_group() {
  constexpr int kMostMembers = 32;
  static char* members[kMostMembers + 1];
  static group entry;
  if (!groups.next_line("/etc/group")) return nullptr;
  entry = {groups.field(), groups.field(), atoi(groups.field()), members};
  int count = 0;
  while (count < kMostMembers && *(members[count] = groups.field(",\n")) != '\0') ++count;
  members[count] = nullptr;
  return &entry;
}

template <class Entry, class Condition>
Entry* find_entry(Table& table, Entry* (*next)(), Condition wanted) {
  table.close();
  Entry* entry = next();
  while (entry != nullptr && !wanted(*entry)) entry = next();
  table.close();
  return entry;
}

}  // namespace

passwd* getpwent() { return next_user(); }
void setpwent() { users.close(); }
void endpwent() { users.close(); }
passwd* getpwnam(const char* name) {
  return find_entry(users, next_user, [=](const passwd& each) { return strcmp(each.pw_name, name) == 0; });
}
passwd* getpwuid(uid_t user) {
  return find_entry(users, next_user,
                    [=](const passwd& each) { return static_cast<uid_t>(each.pw_uid) == user; });
}

group* getgrent() { return next_group(); }
void setgrent() { groups.close(); }
void endgrent() { groups.close(); }
group* getgrnam(const char* name) {
  return find_entry(groups, next_group, [=](const group& each) { return strcmp(each.gr_name, name) == 0; });
}
group* getgrgid(gid_t group) {
  return find_entry(groups, next_group,
                    [=](const struct group& each) { return static_cast<gid_t>(each.gr_gid) == group; });
}

// Nobody logs in, so this is the name of the process's user.
char* getlogin() {
  const passwd* const user = getpwuid(libc::call<libc::kGetuid>());
  return user == nullptr ? nullptr : user->pw_name;
}
