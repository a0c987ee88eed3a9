// SPDX-License-Identifier: MIT
// When the unordered containers get more buckets, which libstdc++ keeps in its compiled library.
#include <unordered_set>

namespace {

bool is_prime(unsigned odd) {
  for (unsigned divisor = 3; divisor <= odd / divisor; divisor += 2) {
    if (odd % divisor == 0) return false;
  }
  return true;
}

std::size_t whole_part(float number) {
  return number < static_cast<float>(__SIZE_MAX__) ? static_cast<std::size_t>(number) : __SIZE_MAX__;
}

}  // namespace

namespace std::__detail {

size_t _Prime_rehash_policy::_M_next_bkt(size_t __n) const {
  constexpr unsigned kLargestPrime = 65521;
  if (__n == 0) return 1;
  unsigned buckets = __n < kLargestPrime ? static_cast<unsigned>(__n) | 1U : kLargestPrime;
  while (buckets == 1 || !is_prime(buckets)) buckets += 2;
  _M_next_resize =
      buckets == kLargestPrime ? __SIZE_MAX__ : whole_part(static_cast<float>(buckets) * _M_max_load_factor);
  return buckets;
}

pair<bool, size_t> _Prime_rehash_policy::_M_need_rehash(size_t __n_bkt, size_t __n_elt,
                                                        size_t __n_ins) const {
  constexpr size_t kLeastBuckets = 7;
  const size_t elements = __n_elt + __n_ins;
  if (elements <= _M_next_resize) return {false, 0};
  // One bucket is the container's own, for the time that it is empty.
  _M_next_resize = __n_bkt == 1 ? 0 : whole_part(static_cast<float>(__n_bkt) * _M_max_load_factor);
  if (elements <= _M_next_resize) return {false, 0};
  const size_t needed = whole_part(static_cast<float>(elements) / _M_max_load_factor + 1);
  return {true, _M_next_bkt(max(max(needed, __n_bkt * _S_growth_factor), kLeastBuckets))};
}

}  // namespace std::__detail
