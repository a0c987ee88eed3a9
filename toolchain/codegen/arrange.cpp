// SPDX-License-Identifier: MIT
// Control flow after allocation. A taken jump empties the 286's queue and costs about nine clocks against
// three, so loops are kept together and the likelier successor follows its block.
#include <algorithm>
#include <map>
#include <numeric>

#include "toolchain/codegen/liveness.hpp"
#include "toolchain/codegen/passes.hpp"

namespace seg286::codegen {
namespace {

Instruction jump_to(int block) {
  Instruction jump(Op::kJump, {});
  jump.targets = {block};
  return jump;
}

bool only_jumps(const Block& block) { return block.code.size() == 1 && block.code[0].op == Op::kJump; }

void skip_empty_blocks(Function& function) {
  for (Block& block : function.blocks) {
    for (Instruction& instruction : block.code) {
      for (int& target : instruction.targets) {
        // The count ends the search in an empty endless loop.
        for (size_t step = 0; step < function.blocks.size() && only_jumps(function.blocks[target]); ++step) {
          target = function.blocks[target].code[0].targets[0];
        }
      }
    }
    auto& code = block.code;
    while (code.size() >= 2 && code.end()[-2].op == Op::kBranch &&
           code.end()[-2].targets == code.back().targets) {
      code.erase(code.end() - 2);
    }
  }
}

// The blocks that can be reached, in reverse postorder.
std::vector<int> reachable_blocks(const Function& function) {
  std::vector<int> order;
  std::vector<bool> seen(function.blocks.size());
  std::vector<std::pair<int, std::vector<int>>> path{{0, function.blocks[0].successors()}};
  seen[0] = true;
  while (!path.empty()) {
    auto& [block, pending] = path.back();
    if (pending.empty()) {
      order.push_back(block);
      path.pop_back();
      continue;
    }
    const int next = pending.back();
    pending.pop_back();
    if (!seen[next]) path.emplace_back(next, function.blocks[next].successors());
    seen[next] = true;
  }
  std::reverse(order.begin(), order.end());
  return order;
}

void keep_in_order(Function& function, const std::vector<int>& order) {
  std::vector<int> number(function.blocks.size());
  std::vector<Block> blocks;
  for (const int block : order) {
    number[block] = static_cast<int>(blocks.size());
    blocks.push_back(std::move(function.blocks[block]));
  }
  for (Block& block : blocks) {
    for (Instruction& instruction : block.code) {
      for (int& target : instruction.targets) target = number[target];
    }
  }
  function.blocks = std::move(blocks);
}

// The registers that a block sets, if it does no more than that and jump.
RegSet only_moves(const Block& block) {
  if (block.code.size() < 2 || block.code.size() > 3 || block.code.back().op != Op::kJump) return 0;
  RegSet written = 0;
  for (auto move = block.code.begin(); move != block.code.end() - 1; ++move) {
    if (move->op != Op::kMov || move->memory() != nullptr) return 0;
    written |= only(move->operands[0].reg);
  }
  return written;
}

// Moves that do the other side of a branch no harm go ahead of it, which spares their own block's jump.
void hoist_moves(Function& function) {
  const Liveness liveness(function);
  const auto predecessors = function.predecessors();
  for (Block& block : function.blocks) {
    auto& code = block.code;
    auto sides = block.successors();
    if (sides.size() != 2 || code.size() < 3 || code.back().op != Op::kJump ||
        code.end()[-3].op == Op::kBranch)
      continue;
    if (function.blocks[sides[0]].weight < function.blocks[sides[1]].weight) std::swap(sides[0], sides[1]);
    for (const auto& [side, other] : {std::pair(sides[0], sides[1]), std::pair(sides[1], sides[0])}) {
      Block& moves = function.blocks[side];
      const RegSet written = only_moves(moves);
      if (written == 0 || predecessors[side].size() != 1 || (written & liveness.in[other].physical()) != 0)
        continue;
      if (3 * moves.weight < block.weight && !function.small) continue;
      // Ahead of the comparison too, if possible, where XOR can make a zero.
      const Instruction& test = code.end()[-3];
      bool ahead = test.op == Op::kCmp || test.op == Op::kTest;
      for_each_register(test, [&](Reg reg, Access, RegSet) { ahead = ahead && !contains(written, reg); });
      code.insert(code.end() - (ahead ? 3 : 2), moves.code.begin(), moves.code.end() - 1);
      moves.code.erase(moves.code.begin(), moves.code.end() - 1);
      break;
    }
  }
}

// Instructions that end both blocks, up to a point where no flags are live.
size_t common_tail(const std::vector<Instruction>& a, const std::vector<Instruction>& b) {
  size_t usable = 0;
  bool flags_live = false;
  for (size_t length = 1; length <= std::min(a.size(), b.size()); ++length) {
    const Instruction& instruction = a[a.size() - length];
    if (!(instruction == b[b.size() - length])) break;
    flags_live = instruction.traits().reads_flags || (flags_live && !instruction.traits().writes_flags);
    if (!flags_live) usable = length;
  }
  const auto follows_branch = [&](const std::vector<Instruction>& code) {
    return usable < code.size() && code[code.size() - usable - 1].op == Op::kBranch;
  };
  return follows_branch(a) || follows_branch(b) ? 0 : usable;
}

// Of blocks that end alike, lets each jump into the one with which it has most in common.
bool share_tails(Function& function) {
  std::map<std::vector<int>, std::vector<int>> groups;
  for (int block = 1; block < static_cast<int>(function.blocks.size()); ++block) {
    groups[function.blocks[block].successors()].push_back(block);
  }
  bool changed = false;
  for (auto& [successors, group] : groups) {
    for (size_t i = 1; i < group.size(); ++i) {
      size_t length = 0;
      int partner = 0;
      for (size_t j = 0; j < i; ++j) {
        const size_t common = common_tail(function.blocks[group[i]].code, function.blocks[group[j]].code);
        if (common > length) std::tie(length, partner) = std::pair(common, group[j]);
      }
      if (length < 2) continue;
      Block tail = function.blocks[partner];
      tail.code.erase(tail.code.begin(), tail.code.end() - static_cast<ptrdiff_t>(length));
      tail.weight += function.blocks[group[i]].weight;
      for (const int block : {group[i], partner}) {
        auto& code = function.blocks[block].code;
        code.resize(code.size() - length);
        code.push_back(jump_to(static_cast<int>(function.blocks.size())));
      }
      group[i] = static_cast<int>(function.blocks.size());
      function.blocks.push_back(std::move(tail));
      changed = true;
    }
  }
  return changed;
}

// Needs the blocks in reverse postorder. Places each after all that lead to it, backward edges apart.
std::vector<int> layout(const Function& function) {
  std::vector<int> waiting(function.blocks.size());
  for (int block = 0; block < static_cast<int>(waiting.size()); ++block) {
    for (const int next : function.blocks[block].successors()) waiting[next] += next > block ? 1 : 0;
  }
  std::vector<int> order;
  for (std::vector<int> ready{0}; !ready.empty();) {
    auto choice = ready.rbegin();
    for (int loop = order.empty() ? kNoLoop : function.blocks[order.back()].loop; loop != kNoLoop;
         loop = function.loop_parents[loop]) {
      const auto inside =
          std::find_if(ready.rbegin(), ready.rend(), [&](int b) { return function.in_loop(b, loop); });
      if (inside == ready.rend()) continue;
      choice = inside;
      break;
    }
    const int block = *choice;
    ready.erase(std::next(choice).base());
    order.push_back(block);
    auto successors = function.blocks[block].successors();
    std::stable_sort(successors.begin(), successors.end(),
                     [&](int a, int b) { return function.blocks[a].weight < function.blocks[b].weight; });
    for (const int next : successors) {
      if (next > block && --waiting[next] == 0) ready.push_back(next);
    }
  }
  return order;
}

// Blocks that are seldom reached go to the end, so that the usual way need not jump round them.
std::vector<int> rare_blocks_last(const Function& function) {
  constexpr double kRarity = 16;
  const auto predecessors = function.predecessors();
  std::vector<bool> rare(function.blocks.size());
  for (int block = 1; block < static_cast<int>(rare.size()); ++block) {
    rare[block] = std::all_of(predecessors[block].begin(), predecessors[block].end(), [&](int before) {
      const Block& from = function.blocks[before];
      const Block& to = function.blocks[block];
      return before >= block || rare[before] || (from.loop == to.loop && from.weight > kRarity * to.weight);
    });
  }
  std::vector<int> order(rare.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(), [&](int block) { return !rare[block]; });
  return order;
}

// A loop that ends with a test and then a block that jumps back gets that block ahead of its head. Each round
// then has one jump, not a test that falls through and a jump.
std::vector<int> rotated(const Function& function) {
  std::vector<int> order(function.blocks.size());
  std::iota(order.begin(), order.end(), 0);
  for (int last = 2; last < static_cast<int>(order.size()); ++last) {
    const Block& block = function.blocks[last];
    const std::vector<int> next = block.successors();
    const std::vector<int> sides = function.blocks[last - 1].successors();
    if (next.size() != 1 || next[0] == 0 || next[0] >= last || order[next[0]] != next[0] || sides.size() != 2)
      continue;
    const bool ends_loop = std::min(sides[0], sides[1]) == last && std::max(sides[0], sides[1]) == last + 1;
    if (ends_loop && block.weight > 4 * function.blocks[next[0] - 1].weight)
      std::rotate(order.begin() + next[0], order.begin() + last, order.begin() + last + 1);
  }
  return order;
}

}  // namespace

void arrange_blocks(Function& function) {
  const auto tidy = [&] {
    skip_empty_blocks(function);
    keep_in_order(function, reachable_blocks(function));
  };
  tidy();
  while (function.small && share_tails(function)) tidy();
  hoist_moves(function);
  tidy();
  keep_in_order(function, layout(function));
  if (function.small) return;
  keep_in_order(function, rare_blocks_last(function));
  keep_in_order(function, rotated(function));
  keep_in_order(function, add_relays(function));
}

}  // namespace seg286::codegen
