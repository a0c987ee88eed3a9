// SPDX-License-Identifier: MIT
#include "tools/profile/callgrind.hpp"

#include <fmt/core.h>

#include <map>

#include "tools/inspect/text.hpp"

namespace seg286::inspect {
namespace {

constexpr auto kCallgrindEvents = R"(positions: instr line
event: Clocks : Processor clocks
event: Instructions : Instructions retired
event: BusCycles : Bus cycles
event: Loads : Descriptor loads
event: LoadClocks : Clocks of descriptor loads
events: Clocks Instructions BusCycles Loads LoadClocks
)";

std::string cost_fields(const Cost& cost) {
  return fmt::format("{} {} {} {} {}", cost.clocks, cost.instructions, cost.bus_cycles, cost.loads,
                     cost.load_clocks);
}

std::string position_of(const Place& place) {
  return fmt::format("0x{:04x}{:04x} {}", place.cs, place.ip, place.line != nullptr ? place.line->line : 0);
}

// The format names a thing once, and by its number after that.
class NameNumbers {
 public:
  std::string operator()(const std::string& name) {
    const auto [entry, is_new] = numbers_.try_emplace(name, numbers_.size() + 1);
    return fmt::format("({})", entry->second) + (is_new ? " " + printable(name) : "");
  }

 private:
  std::map<std::string, std::size_t> numbers_;
};

class CallgrindWriter {
 public:
  explicit CallgrindWriter(const std::vector<Profile::Spot>& spots) {
    for (const Profile::Spot& spot : spots) {
      if (spot.place.line != nullptr) homes_.try_emplace(spot.place.function, spot.place.line->file);
    }
  }

  void add(const Place& place, const Cost& cost) {
    move_to(place);
    text_ += fmt::format("{} {}\n", position_of(place), cost_fields(cost));
  }

  void add(const Profile::Call& call) {
    move_to(call.caller);
    const Function& callee = *call.callee.function;
    text_ += "cob=" + objects_(callee.file) + "\ncfi=" + files_(home_of(callee)) +
             "\ncfn=" + functions_(callee.name);
    text_ += fmt::format("\ncalls={} {}\n{} {}\n", call.count, position_of(call.callee),
                         position_of(call.caller), cost_fields(call.cost));
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  // Readers know a function by its file and name, so code with no source goes by its program.
  [[nodiscard]] std::string home_of(const Function& function) const {
    const auto home = homes_.find(&function);
    return home != homes_.end() ? home->second : "(" + function.file + ")";
  }

  void move_to(const Place& place) {
    const std::string home = home_of(*place.function);
    if (place.function != function_) {
      function_ = place.function;
      file_ = home;
      text_ += "\nob=" + objects_(function_->file) + "\nfl=" + files_(home) +
               "\nfn=" + functions_(function_->name) + "\n";
    }
    const std::string& file = place.line != nullptr ? place.line->file : home;
    if (file != file_) text_ += (file == home ? "fe=" : "fi=") + files_(file) + "\n";
    file_ = file;
  }

  std::map<const Function*, std::string> homes_;  // The file of each function's first line.
  NameNumbers objects_, files_, functions_;
  const Function* function_ = nullptr;
  std::string file_;
  std::string text_;
};

}  // namespace

std::string as_callgrind(Profile& profile, const std::string& command) {
  const std::vector<Profile::Spot> spots = profile.spots();
  CallgrindWriter writer(spots);
  Cost total = profile.start_up();
  const Function start_up{profile.start_up_name(), "seg286", false, 0};
  writer.add(Place{0, 0, &start_up, 0, nullptr}, total);
  for (const Profile::Spot& spot : spots) {
    writer.add(spot.place, spot.cost);
    total += spot.cost;
  }
  for (const Profile::Call& call : profile.calls()) writer.add(call);
  return fmt::format(
      "# callgrind format\nversion: 1\ncreator: seg286 {0}\ncmd: {1}\n{2}summary: {3}\n{4}\ntotals: {3}\n",
      SEG286_VERSION, printable(command), kCallgrindEvents, cost_fields(total), writer.text());
}

}  // namespace seg286::inspect
