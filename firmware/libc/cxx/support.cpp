// SPDX-License-Identifier: MIT
// The small things that libstdc++'s headers expect of its compiled library, beyond the compiler's runtime.
#include <bits/functexcept.h>
#include <bits/hash_bytes.h>

namespace std {

size_t _Hash_bytes(const void* __ptr, size_t __len, size_t __seed) {
  auto hash = static_cast<unsigned>(__seed);
  for (const auto* byte = static_cast<const unsigned char*>(__ptr); __len != 0; --__len)
    hash = (hash ^ *byte++) * 0x0193U;
  return hash ^ hash >> 8U;
}

size_t _Fnv_hash_bytes(const void* __ptr, size_t __len, size_t __seed) {
  return _Hash_bytes(__ptr, __len, __seed);
}

// make_shared asks whether a type is this tag, after comparing the addresses. Without RTTI, that is all there
// is.
class type_info;
struct _Sp_make_shared_tag {
  static bool _S_eq(const type_info& type) noexcept;
};
bool _Sp_make_shared_tag::_S_eq(const type_info& /*type*/) noexcept { return false; }

// Where C++ would throw, the program stops inside a function whose name tells the cause.
[[gnu::noinline]] void __throw_bad_cast() { __builtin_trap(); }
[[gnu::noinline]] void __throw_domain_error(const char*) { __builtin_trap(); }
[[gnu::noinline]] void __throw_range_error(const char*) { __builtin_trap(); }
[[gnu::noinline]] void __throw_runtime_error(const char*) { __builtin_trap(); }
[[gnu::noinline]] void __throw_underflow_error(const char*) { __builtin_trap(); }
[[gnu::noinline]] void __glibcxx_assert_fail(const char*, int, const char*, const char*) noexcept {
  __builtin_trap();
}

}  // namespace std
