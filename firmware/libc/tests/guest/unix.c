/* SPDX-License-Identifier: MIT
 * The parts that the host cannot judge. `unix CASE` prints "passed", or the line that failed. The program
 * also stands in for /bin/sh: it prints its command, and exits with the count of bytes on its input if that
 * is "count". */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/brk.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#include <utime.h>

#define CHECK(condition) ((condition) ? (void)0 : (printf("line %d, errno %d\n", __LINE__, errno), exit(1)))
#define SAME(left, right) CHECK(strcmp(left, right) == 0)

static volatile sig_atomic_t caught;
static volatile double product = 1;
static jmp_buf escape;

static void note(int number) {
  caught = number;
  product = product * 2 + product * product;
}
static void leave(int number) { longjmp(escape, number); }

static void signals(void) {
  CHECK(signal(SIGINT, note) == SIG_DFL && raise(SIGINT) == 0 && caught == SIGINT);
  CHECK(signal(SIGINT, note) == SIG_DFL && signal(SIGINT, SIG_IGN) == note &&
        signal(SIGINT, SIG_DFL) == SIG_IGN);
  CHECK(signal(SIGKILL, note) == SIG_ERR && signal(NSIG, note) == SIG_ERR && errno == EINVAL);
  CHECK(sigset(SIGUSR1, note) == SIG_DFL && sighold(SIGUSR1) == 0 && raise(SIGUSR1) == 0 && caught == SIGINT);
  CHECK(sigrelse(SIGUSR1) == 0 && caught == SIGUSR1);
  signal(SIGALRM, note);
  const time_t start = time(NULL);
  CHECK(sleep(2) == 0 && time(NULL) >= start + 2 && alarm(2) == 0);
  const unsigned left = sleep(100);
  CHECK(left >= 97 && left <= 99 && caught == SIGALRM && product == 255);
  signal(SIGABRT, leave);
  if (setjmp(escape) == 0) abort();
  while (clock() == 0) continue;
  CHECK(clock() <= CLOCKS_PER_SEC / 2);
}

static int shell(const char* command) {
  int count = 0;
  printf("<%s%s>", command, getenv("X") == NULL ? "" : getenv("X"));
  while (strcmp(command, "count") == 0 && getchar() != EOF) ++count;
  return count;
}

static void commands(void) {
  char line[20];
  char* const environment[] = {"X=e", NULL};
  int status = 0;
  CHECK(system(NULL) != 0 && system("a") == 0 && putenv("X=0") == 0 && putenv("X=1") == 0);
  FILE* const reader = popen("b", "r");
  FILE* const writer = popen("count", "w");
  SAME(fgets(line, sizeof line, reader), "<b1>");
  CHECK(fputs("four", writer) == 0 && pclose(writer) == 4 << 8 && pclose(reader) == 0);
  for (int form = 0; form < 3; ++form) {
    if (fork() == 0) {
      if (form == 0) execl("/bin/sh", "sh", "-c", "l", (char*)NULL);
      if (form == 1) execle("/bin/sh", "sh", "-c", "l", (char*)NULL, environment);
      if (form == 2) execlp("sh", "sh", "-c", "p", (char*)NULL);
      _exit(1);
    }
    CHECK(wait(&status) > 0 && status == 0);
  }
  CHECK(execlp("none", "none", (char*)NULL) == -1 && errno == ENOENT);
}

static void folders(void) {
  char path[20];
  char pattern[] = "fileXXXXXX";
  struct stat status;
  SAME(getcwd(path, sizeof path), "/");
  CHECK(mkdir("a", 0777) == 0 && mkdir("a/fourteen_chars", 0777) == 0 && rename("a", "b") == 0);
  CHECK(chdir("b/fourteen_chars") == 0 && getcwd(path, 17) == NULL && errno == ERANGE);
  SAME(getcwd(path, 18), "/b/fourteen_chars");
  CHECK(dup2(creat(mktemp(pattern), 0666), 9) == 9 && chsize(9, 70000) == 0 && dup(64) == -1);
  CHECK(utime(pattern, &(struct utimbuf){1, 100000}) == 0 && stat(pattern, &status) == 0);
  CHECK(status.st_size == 70000 && status.st_mtime == 100000 && opendir(pattern) == NULL && errno == ENOTDIR);
  DIR* const folder = opendir(".");
  SAME(readdir(folder)->d_name, ".");
  SAME(readdir(folder)->d_name, "..");
  SAME(readdir(folder)->d_name, pattern);
  CHECK(readdir(folder) == NULL && closedir(folder) == 0);
}

static void names(void) {
  char* const words[] = {"name", "-ab1", "-b", "2", "-z", "--", "-a", NULL};
  struct utsname system;
  int point = 0;
  int negative = 0;
  CHECK(getopt(7, words, ":ab:") == 'a');
  CHECK(getopt(7, words, ":ab:") == 'b' && *optarg == '1');
  CHECK(getopt(7, words, ":ab:") == 'b' && *optarg == '2');
  CHECK(getopt(7, words, ":ab:") == '?' && optopt == 'z');
  CHECK(getopt(7, words, ":ab:") == EOF && optind == 6);
  CHECK(getpwnam("bin")->pw_uid == 3 && getpwuid(9) == NULL && getgrgid(3)->gr_mem[2] == NULL);
  SAME(getpwuid(3)->pw_shell, "/bin/csh");
  SAME(getgrnam("bin")->gr_mem[1], "root");
  SAME(getlogin(), "root");
  CHECK(major(makedev(200, 3)) == 200 && minor(0x1234) == 0x34);
  CHECK(uname(&system) >= 0 && strcasecmp(system.sysname, "Xenix") == 0 &&
        rindex(strdup("abab"), 'a')[2] == '\0');
  SAME(ecvt(-12.346, 4, &point, &negative), "1235");
  CHECK(point == 2 && negative);
  SAME(fcvt(99.996, 2, &point, &negative), "10000");
  CHECK(point == 3 && strtoul("-1", NULL, 0) == 0xFFFFFFFF &&
        strtol("-2147483649", NULL, 0) == -2147483647 - 1);
}

static void failed_realloc(void) {
  char* const small = malloc(16);
  char* const big = malloc(30000);
  char* const fence = malloc(16);
  free(big);
  CHECK(realloc(small, (size_t)-8) == NULL && errno == ENOMEM && fence != NULL);
  CHECK(sizeof(char*) == 4 || realloc(small, 60000U) == NULL);
  CHECK(malloc(30000) == big);
}

#ifdef __SEG286_LARGE_DATA__
static uint32_t last_end(void) { return (uint32_t)brkctl(BR_IMPSEG, 0, NULL); }

static void segments(void) {
  const uint32_t first_end = last_end();
  char* blocks[4];
  for (int index = 0; index < 4; ++index) {
    blocks[index] = memset(malloc(40000U), index, 40000U);
    CHECK(index == 0 || FAR_SELECTOR(blocks[index]) > FAR_SELECTOR(blocks[index - 1]));
  }
  blocks[1] = realloc(blocks[1], sizeof(size_t) == 4 ? (size_t)150000 : 60000U);
  CHECK(blocks[1][39999U] == 1);
  blocks[1][(sizeof(size_t) == 4 ? (size_t)150000 : 60000U) - 1] = 1;
  for (int index = 0; index < 4; ++index) free(blocks[index]);
  CHECK(last_end() == first_end);

  char* const start = sbrk(0);
  CHECK(sbrk(30000) == start && sbrk(30000) == start + 30000);
  char* const spilled = sbrk(30000);
  CHECK(FAR_OFFSET((uint32_t)spilled) == 0 && FAR_SELECTOR(spilled) == FAR_SELECTOR(start) + 8);
  CHECK(sbrk(-31000) == spilled + 30000 && sbrk(0) == start + 59000U);
  CHECK(sbrk(30000) == spilled && brk(start + 100) == 0 && sbrk(0) == start + 100);
  CHECK(sbrk(-30000) == (char*)-1 && brk(spilled + 2) == -1 && sbrk(-100) == start + 100);
  CHECK(sbrk(0) == start && brk(start) == 0 && brk(start + 8) == 0 && sbrk(2) == start + 8);
  CHECK(sbrk(32767) == start + 10 && sbrk(32767) == spilled && brk(start) == 0 && sbrk(0) == start);
  CHECK(sbrk(4) == start && sbrk(-4) == start + 4 && last_end() == first_end);
}
#else
static void segments(void) {
  extern char end;
  char* const start = sbrk(10);
  CHECK(start > &end && sbrk(-10) == start + 10 && sbrk(0) == start);
}
#endif

int main(int count, char** words) {
  static const struct {
    const char* name;
    void (*body)(void);
  } kCases[] = {{"signals", signals}, {"commands", commands},      {"folders", folders},
                {"names", names},     {"realloc", failed_realloc}, {"segments", segments}};
  if (count == 3) return shell(words[2]);
  for (size_t index = 0; index < sizeof kCases / sizeof *kCases; ++index) {
    if (strcmp(words[1], kCases[index].name) != 0) continue;
    kCases[index].body();
    puts("passed");
  }
  return 0;
}
