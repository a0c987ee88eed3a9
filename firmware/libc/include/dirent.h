/* SPDX-License-Identifier: MIT
 * Reading folders. */
#ifndef SEG286_DIRENT_H
#define SEG286_DIRENT_H

#include <sys/types.h>

struct dirent {
  ino_t d_ino;
  char d_name[15];
};
typedef struct __folder DIR;

__BEGIN_DECLS
DIR* opendir(const char* path);
struct dirent* readdir(DIR* folder);
void rewinddir(DIR* folder);
int closedir(DIR* folder);
__END_DECLS

#endif
