// SPDX-License-Identifier: MIT
// Takes the place of /etc/init on the real Xenix, which starts it with no file open. It becomes the program
// if there is one job, on the console. Several it runs in turn, as its children and with no console.
#include <fcntl.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "job_list.hpp"

char job_list[seg286::boot::kJobListSize] = SEG286_JOB_LIST_MARK;

namespace {

struct Job {
  char* path;
  char* arguments[seg286::boot::kMostArguments + 1];
};

// Returns the place of the next.
char* read_job(char* list, Job& job) {
  const unsigned count = static_cast<unsigned char>(*list++);
  job.path = list;
  for (unsigned i = 0; i <= count; ++i) job.arguments[i] = list += strlen(list) + 1;
  job.arguments[count] = nullptr;
  return list;
}

[[noreturn]] void become(Job& job) {
  constexpr char kRefused[] = "seg286: the Xenix kernel refuses to run this program\n";
  char* environment[] = {nullptr};
  execve(job.path, job.arguments, environment);
  write(2, kRefused, sizeof kRefused - 1);
  _exit(126);
}

}  // namespace

int main() {
  // Or the compiler would take the list for the mark that it holds now.
  char* volatile list = job_list;
  Job job;
  const bool alone = *read_job(list, job) == 0;
  dup(dup(open(alone ? "/dev/console" : "/dev/null", O_RDWR)));
  if (alone) become(job);

  bool failed = false;
  while (*list != 0) {
    list = read_job(list, job);
    if (fork() == 0) become(job);
    int status = 1;
    wait(&status);
    failed = failed || status != 0;
  }
  return failed ? 1 : 0;
}
