/* SPDX-License-Identifier: MIT
 * Signals. As in System V, a disposition goes back to the default when its handler is entered. */
#ifndef SEG286_SIGNAL_H
#define SEG286_SIGNAL_H

#include <sys/types.h>

#define SIGHUP 1
#define SIGINT 2
#define SIGQUIT 3
#define SIGILL 4
#define SIGTRAP 5
#define SIGIOT 6
#define SIGEMT 7
#define SIGFPE 8
#define SIGKILL 9
#define SIGBUS 10
#define SIGSEGV 11
#define SIGSYS 12
#define SIGPIPE 13
#define SIGALRM 14
#define SIGTERM 15
#define SIGUSR1 16
#define SIGUSR2 17
#define SIGCLD 18
#define SIGPWR 19
#define SIGPOLL 20
#define SIGABRT SIGIOT
#define SIGCHLD SIGCLD
#define NSIG 21

typedef int sig_atomic_t;
typedef void (*sighandler_t)(int);
#define SIG_DFL ((sighandler_t)0)
#define SIG_IGN ((sighandler_t)1)
#define SIG_HOLD ((sighandler_t)2)
#define SIG_ERR ((sighandler_t) - 1)

__BEGIN_DECLS
sighandler_t signal(int number, sighandler_t handler);
int kill(pid_t process, int number);
int raise(int number);

/* A handler given to sigset stays, and its signal is held while it runs. */
sighandler_t sigset(int number, sighandler_t handler);
int sighold(int number);
int sigrelse(int number);
int sigignore(int number);
int sigpause(int number);
__END_DECLS

#endif
