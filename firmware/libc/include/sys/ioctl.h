/* SPDX-License-Identifier: MIT
 * Requests to devices, and the speeds of a terminal. */
#ifndef SEG286_SYS_IOCTL_H
#define SEG286_SYS_IOCTL_H

#include <sys/cdefs.h>

#define TCGETA 0x5401
#define TCSETA 0x5402
#define TCSETAW 0x5403
#define TCSETAF 0x5404
#define TCSBRK 0x5405
#define TCXONC 0x5406
#define TCFLSH 0x5407

#define TIOCGETD 0x7400
#define TIOCSETD 0x7401
#define TIOCHPCL 0x7402
#define TIOCGETP 0x7408
#define TIOCSETP 0x7409
#define TIOCSETN 0x740A
#define TIOCEXCL 0x740D
#define TIOCNXCL 0x740E
#define TIOCFLUSH 0x7410
#define TIOCSETC 0x7411
#define TIOCGETC 0x7412

#define FIOCLEX 0x6601
#define FIONCLEX 0x6602
#define FIORDCHK 0x6603

#define B0 0
#define B50 1
#define B75 2
#define B110 3
#define B134 4
#define B150 5
#define B200 6
#define B300 7
#define B600 8
#define B1200 9
#define B1800 10
#define B2400 11
#define B4800 12
#define B9600 13
#define EXTA 14
#define EXTB 15

__BEGIN_DECLS
int ioctl(int descriptor, int request, ...);
__END_DECLS

#endif
