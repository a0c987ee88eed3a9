// SPDX-License-Identifier: MIT
// A conditional jump reaches 128 bytes. For a target beyond that, NASM jumps round a longer jump on the
// opposite condition, which makes the way straight on the slow one. So a rare branch goes to a jump that
// stands nearby instead. The sizes here are estimates; NASM mends what they get wrong.
#include <algorithm>
#include <cstdlib>
#include <map>

#include "toolchain/codegen/passes.hpp"

namespace seg286::codegen {
namespace {

constexpr int kReach = 126;
constexpr int kSureReach = 100;

int estimated_size(const Instruction& instruction) {
  switch (instruction.op) {
    case Op::kText:
      return 3 * (1 + static_cast<int>(std::count(instruction.text.begin(), instruction.text.end(), '\n')));
    case Op::kReturn:
    case Op::kJumpTable:
      return 4;
    case Op::kCbw:
    case Op::kCwd:
      return 1;
    default:
      break;
  }
  const bool is_short =
      (instruction.op == Op::kPush || instruction.op == Op::kCall || instruction.op == Op::kMov) &&
      instruction.memory() == nullptr && !instruction.is_copy();
  int size = is_short ? 1 : 2;
  for (const Operand& operand : instruction.operands) {
    if (operand.is_register()) continue;
    const bool is_word = !operand.symbol.empty() || operand.value != static_cast<int8_t>(operand.value) ||
                         (operand.is_immediate() && instruction.op == Op::kMov);
    size += (operand.far ? 1 : 0) + (is_word ? 2 : operand.value != 0 || operand.slot != kNoSlot ? 1 : 0);
  }
  return size;
}

class Relays {
 public:
  explicit Relays(Function& function)
      : function_(function),
        count_(static_cast<int>(function.blocks.size())),
        predecessors_(function.predecessors()) {
    for (int block = 0; block < count_; ++block) {
      int end = starts_.back();
      for (const Instruction& instruction : function.blocks[block].code)
        end += instruction.op == Op::kJump && instruction.targets[0] == block + 1
                   ? 0
                   : estimated_size(instruction);
      starts_.push_back(end);
    }
  }

  std::vector<int> order() {
    for (int block = 0; block < count_; ++block) relay_from(block);
    std::vector<int> blocks;
    for (int block = 0; block < count_; ++block) {
      blocks.push_back(block);
      for (const auto& [target, relay] : after_[block]) blocks.push_back(relay);
    }
    return blocks;
  }

 private:
  bool falls_through(int block) const {
    const auto& code = function_.blocks[block].code;
    const auto leads_on = [&](const Instruction& each) {
      return each.op != Op::kJumpTable && each.targets == std::vector{block + 1};
    };
    return std::any_of(code.begin(), code.end(), leads_on);
  }

  void relay_from(int block) {
    if (!falls_through(block) || function_.blocks[block].successors().size() < 2) return;
    const double half = function_.blocks[block].weight / 2;
    const bool mostly_goes_on =
        predecessors_[block + 1].size() == 1 && function_.blocks[block + 1].weight >= half;
    for (size_t at = 0; at < function_.blocks[block].code.size(); ++at) {
      const std::vector<int> targets = function_.blocks[block].code[at].targets;
      if (targets.empty() || std::abs(starts_[targets[0]] - starts_[block + 1]) <= kReach) continue;
      if (!mostly_goes_on && function_.blocks[targets[0]].weight >= half) continue;
      const int relay = relay_near(block, targets[0]);
      function_.blocks[block].code[at].targets = {relay};
    }
  }

  // Gives the target itself if there is no room nearby.
  int relay_near(int from, int target) {
    int best = -1;
    const auto distance = [&](int block) {
      return std::abs(starts_[block + 1] - starts_[from + 1]) /
             (after_[block].count(target) != 0 ? kSureReach : 1);
    };
    for (int block = 0; block < count_; ++block) {
      if (std::abs(starts_[block + 1] - starts_[from + 1]) > kSureReach || falls_through(block)) continue;
      if (best < 0 || distance(block) < distance(best)) best = block;
    }
    if (best < 0) return target;
    const auto [relay, is_new] = after_[best].emplace(target, function_.blocks.size());
    if (is_new) {
      function_.blocks.push_back({{Instruction(Op::kJump, {})}, 0});
      function_.blocks.back().code[0].targets = {target};
    }
    return relay->second;
  }

  Function& function_;
  int count_;
  std::vector<std::vector<int>> predecessors_;
  std::vector<int> starts_{0};               // of each block, and then the end
  std::map<int, std::map<int, int>> after_;  // for a block, the relays that follow it, by their targets
};

}  // namespace

std::vector<int> add_relays(Function& function) { return Relays(function).order(); }

}  // namespace seg286::codegen
