/* SPDX-License-Identifier: MIT
 * The groups in /etc/group. Each call overwrites the entry that the last one gave. */
#ifndef SEG286_GRP_H
#define SEG286_GRP_H

#include <sys/types.h>

struct group {
  char* gr_name;
  char* gr_passwd;
  int gr_gid;
  char** gr_mem;
};

__BEGIN_DECLS
struct group* getgrent(void);
struct group* getgrnam(const char* name);
struct group* getgrgid(gid_t group);
void setgrent(void);
void endgrent(void);
__END_DECLS

#endif
