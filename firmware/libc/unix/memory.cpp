// SPDX-License-Identifier: MIT
// The memory calls. There is no sbrk in the kernel: as in Xenix it is made of brkctl, and keeps no break.
#include <errno.h>
#include <stdarg.h>
#include <sys/brk.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/sd.h>
#include <ulimit.h>
#include <unistd.h>

#include "firmware/libc/internal.hpp"

using libc::call;
using libc::call_long;
using libc::FarAddress;

uint32_t __brkctl(int command, long increment, uint32_t pointer) {
  return call_long<libc::kBrkctl>(command, increment, pointer);
}

#ifdef __SEG286_LARGE_DATA__

namespace {

// The heap begins in a segment of its own. While it is empty, the break is the start of that segment.
faraddr_t move_heap_break(long increment) {
  static uint16_t first_selector = 0xFFFF;
  const faraddr_t old_break = brkctl(BR_IMPSEG, 0);
  if (increment < 0) return brkctl(BR_IMPSEG, increment) == FAR_FAILURE ? FAR_FAILURE : old_break;
  if (old_break.selector() >= first_selector && old_break.offset() != 0)
    return increment == 0 ? old_break : brkctl(BR_IMPSEG, increment);
  const faraddr_t start = brkctl(BR_NEWSEG, increment);
  if (increment != 0 && start.selector() < first_selector) first_selector = start.selector();
  return start;
}

}  // namespace

char* sbrk(int increment) { return reinterpret_cast<char*>(move_heap_break(increment).address()); }

// For the kernel an empty segment does not exist, but here the break may lie at its start.
int brk(const void* address) {
  if (call<libc::kBrk>(address) == 0) return 0;
  const auto wanted = faraddr_t::from_address(reinterpret_cast<uintptr_t>(address));
  if (errno != EINVAL || move_heap_break(0) != faraddr_t(wanted.selector(), 0)) return -1;
  return move_heap_break(wanted.offset()) == FAR_FAILURE ? -1 : 0;
}

#else

char* sbrk(int increment) {
  const faraddr_t segment(seg286::data_selector(), 0);
  faraddr_t result = brkctl(BR_ARGSEG, increment < 0 ? 0 : increment, segment);
  if (increment < 0 && brkctl(BR_ARGSEG, increment, segment) == FAR_FAILURE) result = FAR_FAILURE;
  return reinterpret_cast<char*>(result.offset());
}

int brk(const void* address) { return call<libc::kBrk>(address); }

#endif

uint32_t __far_sbrk(long increment) {
  static bool begun;
  // The empty segment is made just before it grows, because BR_IMPSEG with 0 may release it.
  if (!begun && increment > 0 && brkctl(BR_NEWSEG, 0) == FAR_FAILURE) return FAR_FAILURE.address();
  const faraddr_t result = brkctl(BR_IMPSEG, increment);
  begun = begun || (increment > 0 && result != FAR_FAILURE);
  return result.address();
}

int __far_brk(uint32_t address) {
  if (libc::large_data() || FAR_SELECTOR(address) == seg286::data_selector())
    return call<libc::kBrk>(FarAddress{address});
  errno = EINVAL;
  return -1;
}

char* stkgrow(const void* pointer) {
  const bool refused = call_long<libc::kStkgrow>(libc::offset_of(pointer)) == -1;
  return refused ? reinterpret_cast<char*>(UINTPTR_MAX) : static_cast<char*>(const_cast<void*>(pointer));
}

long ulimit(int command, ...) {
  va_list arguments;
  va_start(arguments, command);
  const long value = command == UL_SETFSIZE ? va_arg(arguments, long) : 0;
  va_end(arguments);
  return call_long<libc::kUlimit>(command, value);
}

int getrlimit(int resource, struct rlimit* limit) { return call<libc::kGetrlimit>(resource, limit); }
int setrlimit(int resource, const struct rlimit* limit) { return call<libc::kSetrlimit>(resource, limit); }
int getpagesize() { return call<libc::kGetpagesize>(); }

uint32_t __mmap(uint32_t physical_address, size_t length, int protection) {
  return call_long<libc::kMmap>(physical_address, length, protection);
}

int __munmap(uint32_t address) { return call<libc::kMunmap>(address); }

uint32_t __sdget(const char* path, int flags, long size, int mode) {
  if ((flags & SD_CREAT) == 0 || (size >= 1 && size <= 0x10000))
    return call_long<libc::kSdget>(path, flags, size - 1, mode);
  errno = EINVAL;
  return FAR_FAILURE.address();
}

int __sdfree(uint32_t address) { return call<libc::kSdfree>(address); }
int __sdenter(uint32_t address, int flags) { return call<libc::kSdenter>(FarAddress{address}, flags); }
int __sdleave(uint32_t address) { return call<libc::kSdleave>(FarAddress{address}); }
int __sdgetv(uint32_t address) { return call<libc::kSdgetv>(FarAddress{address}); }
int __sdwaitv(uint32_t address, int version) { return call<libc::kSdwaitv>(FarAddress{address}, version); }
