// SPDX-License-Identifier: MIT
// far_pointers WORK COUNT does the same work three times, each between two markers: through a near pointer,
// through a far one that is loaded for every element, and through one that the compiler loads once.
// It fails if the three results are not those that arithmetic predicts.
#include <stdlib.h>
#include <string.h>
#include <sys/brk.h>

#include "marker.hpp"

namespace {

struct Node {
  unsigned value;
  unsigned next;      // An offset; 0 ends the list.
  unsigned selector;  // With `next`, a far pointer.
};

template <class Pointer>
[[gnu::noinline]] unsigned sum(Pointer numbers, unsigned count) {
  unsigned total = 0;
  for (; count != 0; --count, ++numbers) total += *numbers;
  return total;
}

template <class Pointer>
[[gnu::noinline]] void fill(Pointer numbers, unsigned count) {
  for (; count != 0; --count, ++numbers) *numbers = count;
}

[[gnu::noinline]] unsigned walk_near(unsigned offset) {
  unsigned total = 0;
  while (offset != 0) {
    const Node& node = *reinterpret_cast<const Node*>(offset);
    total += node.value;
    offset = node.next;
  }
  return total;
}

// With far links each node names its own segment. Otherwise all are known to be in the first one's.
template <bool kFarLinks>
[[gnu::noinline]] unsigned walk_far(unsigned selector, unsigned offset) {
  unsigned total = 0;
  while (offset != 0) {
    const far_ptr<const Node> node(selector, offset);
    total += node->value;
    offset = node->next;
    if (kFarLinks) selector = node->selector;
  }
  return total;
}

// Returns the offset of the first node.
unsigned link_nodes(faraddr_t memory, unsigned count) {
  far_ptr<Node> node(memory);
  const unsigned first = (++node).offset();
  for (; count != 0; --count, ++node) {
    node->value = count;
    node->next = count == 1 ? 0 : node.offset() + sizeof(Node);
    node->selector = node.selector();
  }
  return first;
}

template <class Work>
unsigned timed(Work work) {
  marker();
  const unsigned result = work();
  marker();
  return result;
}

template <class Pointer>
unsigned work_on_array(bool filling, Pointer numbers, unsigned count) {
  if (!filling) {
    fill(numbers, count);
    return timed([=] { return sum(numbers, count); });
  }
  numbers[0] = 0;
  timed([=] {
    fill(numbers, count);
    return 0U;
  });
  return sum(numbers, count);
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 1;
  const unsigned count = atoi(argv[2]);
  const unsigned bytes = (count + 1) * sizeof(Node);
  auto* const near = static_cast<unsigned*>(malloc(bytes));
  const faraddr_t far = brkctl(BR_NEWSEG, bytes);
  if (near == nullptr || far == FAR_FAILURE) return 1;

  unsigned results[3];
  if (strcmp(argv[1], "list") == 0) {
    const unsigned near_first =
        link_nodes(faraddr_t(seg286::data_selector(), reinterpret_cast<unsigned>(near)), count);
    const unsigned far_first = link_nodes(far, count);
    results[0] = timed([=] { return walk_near(near_first); });
    results[1] = timed([=] { return walk_far<true>(far.selector(), far_first); });
    results[2] = timed([=] { return walk_far<false>(far.selector(), far_first); });
  } else {
    const bool filling = strcmp(argv[1], "fill") == 0;
    results[0] = work_on_array(filling, near, count);
    results[1] = work_on_array(filling, far_ptr<volatile unsigned>(far), count);
    results[2] = work_on_array(filling, far_ptr<unsigned>(far), count);
  }
  const auto expected = static_cast<unsigned>(count * (count + 1UL) / 2);
  return results[0] == expected && results[1] == expected && results[2] == expected ? 0 : 2;
}
