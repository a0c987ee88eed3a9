// SPDX-License-Identifier: MIT
#include "testbench/verify/verify_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <mutex>
#include <tuple>
#include <utility>

#include "support/text_file.hpp"
#include "testbench/verify/broken_captures.hpp"
#include "testbench/verify/compare.hpp"
#include "testbench/verify/explain.hpp"
#include "testbench/verify/pin_replay.hpp"
#include "testbench/verify/suite.hpp"

namespace seg286::verify {
namespace {

Levels levels_claimed(const CoreLibrary* core) {
  if (core == nullptr) return {};
  return {core->claims(SEG286_CLAIM_ALL_FLAGS), core->claims(SEG286_CLAIM_BUS | SEG286_CLAIM_CYCLE),
          core->claims(SEG286_CLAIM_CYCLE), core->claims(SEG286_CLAIM_PROTECTED_MODE)};
}

// The highest level that is compared.
bool matches(const Verdict& verdict, const Levels& levels) {
  if (levels.cycle) return verdict.cycle;
  return levels.bus ? verdict.bus : verdict.state;
}

struct Judgement {
  Verdict verdict;
  Grade grade = Grade::kMatch;
  std::string evidence{};  // Of a broken capture.
};

// Runs tests on one core, ours or an outside one.
class Judge {
 public:
  Judge(const CoreLibrary* library, const Levels& levels)
      : core_(library != nullptr ? make_outside_core(*library) : make_core()),
        replay_(library != nullptr ? replay_at_pins : replay),
        levels_(levels) {}

  Judgement judge(const Trace& trace, uint16_t defined_flags, Replay& ours) {
    const Verdict verdict = run(trace, defined_flags, ours);
    if (matches(verdict, levels_))
      return {verdict, verdict.all_flags || !levels_.all_flags ? Grade::kMatch : Grade::kAllFlags};
    // Only a capture can have the faults of a rig.
    if (!trace.provenance) {
      if (verdict.one_idle_short) return {verdict, Grade::kOneIdleShort};
      std::string evidence = evidence_of_broken_capture(trace, verdict, [&](const Trace& mended) {
        Replay again;
        const Verdict second = run(mended, defined_flags, again);
        return matches(second, levels_) || second.one_idle_short || second.short_at_low_addresses;
      });
      if (!evidence.empty()) return {verdict, Grade::kBrokenCapture, std::move(evidence)};
    }
    if (!verdict.state) return {verdict, Grade::kState};
    return {verdict, verdict.bus ? Grade::kCycle : Grade::kBus};
  }

 private:
  Verdict run(const Trace& trace, uint16_t defined_flags, Replay& ours) {
    replay_(*core_, trace, ours);
    return Comparison(trace, ours, defined_flags).verdict();
  }

  std::unique_ptr<Core> core_;
  void (*replay_)(Core&, const Trace&, Replay&);
  Levels levels_;
};

Counts counts_of(const Trace& trace, const Verdict& verdict, Grade grade, const Levels& levels) {
  const auto one_if = [](bool condition) -> uint64_t { return condition ? 1 : 0; };
  Counts counts;
  counts.tests = 1;
  counts.state = one_if(verdict.state);
  counts.all_flags = one_if(verdict.all_flags && levels.all_flags);
  counts.bus = one_if(verdict.bus && levels.bus);
  counts.cycle = one_if(verdict.cycle && levels.cycle);
  counts.one_idle_short = one_if(grade == Grade::kOneIdleShort);
  counts.broken_capture = one_if(grade == Grade::kBrokenCapture);
  counts.anything_else = one_if(grade <= Grade::kCycle);
  counts.divide_fault_flags = one_if(verdict.state && !verdict.all_flags && trace.exception == 0);
  return counts;
}

std::string instruction_of(const Trace& trace) {
  return fmt::format("{} ({:02X})", trace.name, fmt::join(trace.bytes, " "));
}

bool is_worse(const Note& a, const Note& b) {
  return std::tie(a.grade, a.index) < std::tie(b.grade, b.index);
}

// Threads take tests from one reader, replay them on cores of their own, and add to one result.
class FileVerifier {
 public:
  FileVerifier(const std::string& path, const Selection& selection)
      : selection_(selection),
        levels_(levels_claimed(selection.core.get())),
        masks_(flag_masks_for(path)),
        revoked_(revoked_for(path)),
        reader_(open_traces(path)) {
    result_.path = path;
    result_.levels = levels_;
  }

  void work() {
    Judge judge(selection_.core.get(), levels_);
    Trace trace;
    Replay ours;
    while (take(trace)) {
      const uint16_t defined_flags = masks_.defined_flags(trace.bytes);
      record(trace, ours, defined_flags, judge.judge(trace, defined_flags, ours));
    }
  }

  FileResult finish() {
    std::sort(result_.misses.begin(), result_.misses.end(), [](const Note& a, const Note& b) {
      return std::tie(a.index, a.hash) < std::tie(b.index, b.hash);
    });
    return std::move(result_);
  }

 private:
  bool is_selected(const Trace& trace) const {
    return trace.index % selection_.every == 0 && selection_.index.value_or(trace.index) == trace.index &&
           (selection_.hash.empty() || selection_.hash == trace.hash);
  }

  bool is_left_out(const Trace& trace) const {
    if (trace.protected_mode && !levels_.protected_mode) return true;
    if (!trace.provenance || !selection_.without_assumptions) return false;
    return trace.provenance->state_evidence == Provenance::kAssumption ||
           (levels_.bus && trace.provenance->cycle_evidence == Provenance::kAssumption);
  }

  bool take(Trace& trace) {
    const std::lock_guard lock(mutex_);
    // The reader is left closed at its end and after an error, so that the other threads stop too.
    while (std::exchange(reader_open_, false) && reader_->next(trace)) {
      reader_open_ = true;
      if (!is_selected(trace)) continue;
      if (revoked_.count(trace.hash) + selection_.revoked.count(trace.hash) != 0) {
        ++result_.counts.revoked;
      } else if (is_left_out(trace)) {
        ++result_.counts.left_out;
      } else {
        return true;
      }
    }
    return false;
  }

  void record(const Trace& trace, const Replay& ours, uint16_t defined_flags, const Judgement& judgement) {
    const Grade grade = judgement.grade;
    const std::lock_guard lock(mutex_);
    result_.counts += counts_of(trace, judgement.verdict, grade, levels_);
    if (grade == Grade::kBrokenCapture) {
      result_.misses.push_back({trace.index, grade, trace.hash, judgement.evidence});
    } else if (grade != Grade::kMatch && selection_.list_misses) {
      result_.misses.push_back({trace.index, grade, trace.hash, instruction_of(trace)});
    }
    if (grade <= Grade::kAllFlags || selection_.is_one_test()) add_example(trace, ours, defined_flags, grade);
  }

  void add_example(const Trace& trace, const Replay& ours, uint16_t defined_flags, Grade grade) {
    auto& examples = result_.examples;
    Note note{trace.index, grade, trace.hash, ""};
    const auto place = std::upper_bound(examples.begin(), examples.end(), note, is_worse);
    if (place - examples.begin() >= selection_.examples) return;
    const Detail usual = levels_.bus ? Detail::kFirstDifference : Detail::kState;
    const std::string core = selection_.core ? "--core " + shell_quote(selection_.core->path()) + " " : "";
    note.text = fmt::format(
        "{} index {}, {}{}: {}\n{}  hash: {}\n  repeat: seg286 verify {}--test {} {}\n",
        form_of(result_.path), trace.index, grade <= Grade::kAllFlags ? "misses " : "", name_of(grade),
        instruction_of(trace),
        explain(trace, ours, defined_flags, selection_.is_one_test() ? Detail::kEveryClock : usual),
        trace.hash, core, trace.index, shell_quote(result_.path));
    examples.insert(place, std::move(note));
    if (examples.size() > selection_.examples) examples.pop_back();
  }

  const Selection& selection_;
  const Levels levels_;
  const FlagMasks masks_;
  const std::set<std::string> revoked_;

  std::mutex mutex_;  // Guards all below.
  std::unique_ptr<TraceReader> reader_;
  bool reader_open_ = true;
  FileResult result_;
};

}  // namespace

FileResult verify_file(const std::string& path, const Selection& selection, unsigned threads) {
  FileVerifier verifier(path, selection);
  std::vector<std::future<void>> helpers;
  for (unsigned i = 1; i < threads; ++i) {
    helpers.push_back(std::async(std::launch::async, &FileVerifier::work, &verifier));
  }
  verifier.work();
  for (auto& helper : helpers) helper.get();
  return verifier.finish();
}

}  // namespace seg286::verify
