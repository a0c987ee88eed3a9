/* SPDX-License-Identifier: MIT
 * The users in /etc/passwd. Each call overwrites the entry that the last one gave. */
#ifndef SEG286_PWD_H
#define SEG286_PWD_H

#include <sys/types.h>

struct passwd {
  char* pw_name;
  char* pw_passwd;
  int pw_uid;
  int pw_gid;
  char* pw_gecos;
  char* pw_dir;
  char* pw_shell;
};

__BEGIN_DECLS
struct passwd* getpwent(void);
struct passwd* getpwnam(const char* name);
struct passwd* getpwuid(uid_t user);
void setpwent(void);
void endpwent(void);
__END_DECLS

#endif
