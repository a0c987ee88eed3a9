// SPDX-License-Identifier: MIT
// The standard containers under random work. It must print the same on the 286 and on the host.
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <deque>
#include <list>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <unordered_map>

namespace {

int random_below(int limit) {
  static std::uint32_t state = 286;
  state = state * 1664525 + 1013904223;
  return static_cast<int>(state >> 17U) % limit;
}

// The black nodes on every path down, or a negative number if the tree breaks a rule.
int black_height(const std::_Rb_tree_node_base* node, bool below_red) {
  if (node == nullptr) return 0;
  const bool red = node->_M_color == std::_S_red;
  const int left = black_height(node->_M_left, red);
  return (red && below_red) || left != black_height(node->_M_right, red) ? -99 : left + (red ? 0 : 1);
}

template <class Iterator>
void print_all(Iterator first, const Iterator& last) {
  for (; first != last; ++first) std::printf("%d ", *first);
  std::puts("");
}

void use_trees() {
  std::multiset<int> numbers;
  for (int step = 0; step < 600; ++step) {
    const int number = random_below(100);
    const auto found = numbers.lower_bound(number);
    if (random_below(600) > step) {
      numbers.insert(number);
    } else if (!numbers.empty()) {
      numbers.erase(found == numbers.end() ? std::prev(found) : found);
    }
    if (step % 10 == 0 && black_height(numbers.end()._M_node->_M_parent, true) < 0) std::puts("unbalanced");
    if (step % 100 == 50) print_all(numbers.begin(), numbers.end());
    if (step % 100 == 99) print_all(numbers.rbegin(), numbers.rend());
  }
}

void use_lists() {
  std::list<int> one;
  std::list<int> other;
  for (int step = 0; step < 12; ++step) {
    for (int count = random_below(5); count != 0; --count) one.push_front(random_below(50));
    if (step % 2 == 0) one.swap(other);
    if (step % 3 == 0) one.sort();
    if (step % 4 == 0) one.splice(one.begin(), other);
    one.reverse();
    one.remove(random_below(50));
    print_all(one.begin(), one.end());
    print_all(other.rbegin(), other.rend());
  }
}

void use_tables() {
  std::unordered_map<std::string, int> counts;
  std::deque<int> recent;
  for (int step = 0; step < 80; ++step) recent.push_front(++counts[std::to_string(random_below(60))]);
  print_all(recent.begin(), recent.end());
  std::map<int, int> ordered;
  for (const auto& [name, count] : counts) ordered[std::stoi(name)] = count;
  for (const auto& [number, count] : ordered) std::printf("%d:%d ", number, count);
  const auto root = std::make_shared<double>(std::sqrt(std::stod("6.25")) + std::pow(2, 3));
  std::printf("%d %s\n", counts.load_factor() <= 1 ? 1 : 0, std::to_string(*root).c_str());
}

}  // namespace

int main() {
  use_trees();
  use_lists();
  use_tables();
}
