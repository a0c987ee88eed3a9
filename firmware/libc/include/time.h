/* SPDX-License-Identifier: MIT
 * Processor time, and the calendar. Local time follows TZ, and is UTC without it. */
#ifndef SEG286_TIME_H
#define SEG286_TIME_H

#include <sys/types.h>

#define CLOCKS_PER_SEC 1000000L

struct tm {
  int tm_sec;
  int tm_min;
  int tm_hour;
  int tm_mday;
  int tm_mon;
  int tm_year;
  int tm_wday;
  int tm_yday;
  int tm_isdst;
};

__BEGIN_DECLS
clock_t clock(void);
time_t time(time_t* copy);
int stime(const time_t* now);
double difftime(time_t later, time_t earlier);
struct tm* gmtime(const time_t* when);
struct tm* localtime(const time_t* when);
time_t mktime(struct tm* date);
char* asctime(const struct tm* date);
char* ctime(const time_t* when);
size_t strftime(char* text, size_t size, const char* format, const struct tm* date);

void tzset(void);
extern long timezone; /* Seconds west of Greenwich. */
extern int daylight;
extern char* tzname[2];
__END_DECLS

#endif
