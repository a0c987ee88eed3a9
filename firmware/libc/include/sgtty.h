/* SPDX-License-Identifier: MIT
 * A terminal's modes, as V7 has them. */
#ifndef SEG286_SGTTY_H
#define SEG286_SGTTY_H

#include <sys/ioctl.h>

#define TANDEM 01
#define CBREAK 02
#define LCASE 04
#define ECHO 010
#define CRMOD 020
#define RAW 040
#define ODDP 0100
#define EVENP 0200
#define ANYP 0300

#define NLDELAY 01400
#define NL0 0
#define NL1 0400
#define NL2 01000
#define NL3 01400
#define TBDELAY 06000
#define TAB0 0
#define TAB1 02000
#define TAB2 04000
#define XTABS 06000
#define CRDELAY 030000
#define CR0 0
#define CR1 010000
#define CR2 020000
#define CR3 030000
#define VTDELAY 040000
#define FF0 0
#define FF1 040000
#define BSDELAY 0100000
#define BS0 0
#define BS1 0100000
#define ALLDELAY 0177400

struct sgttyb {
  char sg_ispeed;
  char sg_ospeed;
  char sg_erase;
  char sg_kill;
  int sg_flags;
};

struct tchars {
  char t_intrc;
  char t_quitc;
  char t_startc;
  char t_stopc;
  char t_eofc;
  char t_brkc;
};

__BEGIN_DECLS
int gtty(int descriptor, struct sgttyb* modes);
int stty(int descriptor, const struct sgttyb* modes);
__END_DECLS

#endif
