// SPDX-License-Identifier: MIT
// brkctl and brk. sbrk is no call of its own: a library makes it of BR_ARGSEG or BR_IMPSEG.
#include <algorithm>

#include "testbench/scoreboard/model/rules.hpp"

namespace seg286::scoreboard {
namespace {

void invalid(Trial& trial) { trial.prediction.refuse(kEinval); }

Address end_of(const Layout& layout, Selector selector) {
  return advance(selector, layout.at(selector).size);
}

// The near segment has no room. The Xenix kernel calls that invalid; the other two pages say ENOMEM.
void overflow_near(Trial& trial) {
  trial.prediction.refuse(trial.limits.utek() || trial.limits.moss() ? kEnomem : kEinval);
}

// Where `bytes` new bytes of the near segment begin.
Size next_chunk(const Trial& trial, Size bytes) {
  constexpr Size kDpmiGap = 16;
  const Size end = trial.layout.at(trial.layout.near).size;
  const Size block_end = round_up(end, trial.limits.page_size);
  return trial.limits.dpmi() && end + bytes > block_end ? block_end + kDpmiGap : end;
}

Address original_break(const Trial& trial) {
  const Address floor{trial.layout.near, trial.layout.floor};
  return trial.limits.sco() || trial.layout.loaded_end.offset == 0 ? floor : trial.layout.loaded_end;
}

// For the commands that name their segment, and so may take loaded data away.
void resize_far(Layout& layout, Selector selector, Size size) {
  layout.set(selector, size);
  if (selector == layout.loaded_end.selector)
    layout.loaded_end = std::min(layout.loaded_end, {selector, size});
}

void resize_named_near(Trial& trial, Size increment) {
  const Selector near = trial.layout.near;
  const Size start = increment > 0 ? next_chunk(trial, increment) : trial.layout.at(near).size;
  if (start + increment < trial.layout.floor) return invalid(trial);
  if (start + increment >= kFullSegment) return overflow_near(trial);
  resize_near(trial, start + increment);
  trial.prediction.answer(increment > 0 ? Address{near, start} : end_of(trial.layout, near));
}

void resize_named(Trial& trial, Selector selector, Size increment) {
  const Extent extent = trial.layout.at(selector);
  const Size size = extent.size + increment;
  if (increment == 0) return trial.prediction.answer(end_of(trial.layout, selector));
  if (selector == trial.layout.near) return resize_named_near(trial, increment);
  if (!extent.plain() || size < 0 || size > kFullSegment) return invalid(trial);
  resize_far(trial.layout, selector, size);
  trial.prediction.answer({selector, std::min(size, extent.size)});
}

void open_segment(Trial& trial, Selector selector, Size size) {
  trial.layout.set(selector, size);
  trial.prediction.answer({selector, 0});
}

void free_named(Trial& trial, Selector selector, Size increment) {
  Layout& layout = trial.layout;
  const Extent extent = layout.at(selector);
  if (selector == layout.near || !extent.plain() || increment != extent.size) return invalid(trial);
  resize_far(layout, selector, 0);
  if (selector == layout.last) layout.drop_mark();
  trial.prediction.answer({selector, 0});
}

void report_last(Trial& trial) {
  Layout& layout = trial.layout;
  if (!trial.limits.sco()) layout.drop_mark();
  const bool plain = layout.at(layout.last).plain();
  trial.prediction.answer(plain ? end_of(layout, layout.last) : Address{layout.last + kSelectorStep, 0});
}

void grow_last(Trial& trial, Size increment) {
  Layout& layout = trial.layout;
  const Selector last = layout.last;
  if (last == layout.near) {
    const Size start = next_chunk(trial, increment);
    const Size end = start + increment;
    if (trial.limits.utek() ? end < kFullSegment : end <= kFullSegment) {
      resize_near(trial, end);
      return trial.prediction.answer({last, start});
    }
    if (!layout.large_data) return overflow_near(trial);
  } else if (const Extent extent = layout.at(last);
             extent.plain() && extent.size + increment <= kFullSegment) {
    layout.set(last, extent.size + increment);
    return trial.prediction.answer({last, extent.size});
  }
  open_segment(trial, last + kSelectorStep, increment);
}

void shrink_last(Trial& trial, Size bytes) {
  Layout& layout = trial.layout;
  const bool sco = trial.limits.sco();
  const Address bottom = original_break(trial);
  const bool last_had_memory = !layout.at(layout.last).empty();
  Selector selector = layout.last + kSelectorStep;
  while (bytes > 0) {
    selector -= kSelectorStep;
    const Extent extent = layout.at(selector);
    if (selector < bottom.selector || (extent.shared() && !sco)) return invalid(trial);
    if (!extent.plain()) continue;
    const Size kept = selector == bottom.selector ? bottom.offset : 0;
    const Size taken = std::clamp<Size>(extent.size - kept, 0, bytes);
    bytes -= taken;
    if (selector == layout.near) {
      resize_near(trial, extent.size - taken);
    } else {
      layout.set(selector, extent.size - taken);
    }
  }
  if (!sco || last_had_memory) layout.drop_mark();
  if (!sco && layout.at(selector).empty()) return report_last(trial);
  trial.prediction.answer(end_of(layout, selector));
}

Size segments_for(Size bytes) { return round_up(bytes, kFullSegment) / kFullSegment; }

Size huge_size(const Layout& layout, Selector first) {
  Size size = layout.at(first).size;
  for (Selector part = first + kSelectorStep; layout.at(part).kind == Kind::kHugeLater;
       part += kSelectorStep) {
    size += layout.at(part).size;
  }
  return size;
}

void resize_huge(Trial& trial, Selector first, Size before, Size after) {
  for (Size index = 0; index < segments_for(std::max(before, after)); ++index) {
    const Selector part = advance(first, index * kFullSegment).selector;
    if (index >= segments_for(before) && !trial.layout.at(part).empty()) invalid(trial);
    trial.layout.set(part, std::clamp<Size>(after - index * kFullSegment, 0, kFullSegment),
                     index == 0 ? Kind::kHugeFirst : Kind::kHugeLater);
  }
  // An object that runs into a segment may be too large as well.
  if (trial.prediction.refused()) apply_limits(trial);
}

void change_huge(Trial& trial, std::uint16_t command, Size increment, Selector selector) {
  Layout& layout = trial.layout;
  if (command == kNewseg && increment >= 0) {
    const Selector first = layout.first_empty(std::max<Size>(segments_for(increment), 1));
    open_segment(trial, first, 0);
    return resize_huge(trial, first, 0, increment);
  }
  const Extent extent = layout.at(selector);
  if (!layout.reaches(selector) || !(extent.huge() || extent.empty())) return invalid(trial);
  if (command == kArgseg && increment == 0) return trial.prediction.answer(end_of(layout, selector));
  if (extent.kind == Kind::kHugeLater) return invalid(trial);

  const Size size = huge_size(layout, selector);
  if (command == kArgseg && size + increment >= 0) {
    resize_huge(trial, selector, size, size + increment);
    trial.prediction.answer(advance(selector, std::min(size, size + increment)));
  } else if (command == kFreeseg && increment == size) {
    resize_huge(trial, selector, size, 0);
    if (advance(selector, std::max<Size>(size - 1, 0)).selector == layout.last) layout.drop_mark();
    trial.prediction.answer({selector, 0});
  } else {
    invalid(trial);
  }
}

}  // namespace

void predict_brkctl(Trial& trial) {
  const std::uint16_t command = trial.arguments.word();
  const Size increment = trial.arguments.signed_long();
  const Selector selector = trial.arguments.selector();
  const Layout& layout = trial.layout;

  if ((command & kHuge) != 0) return change_huge(trial, command & ~kHuge, increment, selector);
  if (command == kFreeseg && layout.reaches(selector)) return free_named(trial, selector, increment);
  if (increment > (trial.limits.sco() ? kFullSegment : kFullSegment - 1)) return invalid(trial);
  if (command == kArgseg && layout.reaches(selector) && !layout.at(selector).huge()) {
    return resize_named(trial, selector, increment);
  }
  if (command == kNewseg && increment >= 0) return open_segment(trial, layout.first_empty(1), increment);
  if (command != kImpseg) return invalid(trial);
  if (increment > 0) return grow_last(trial, increment);
  if (increment < 0) return shrink_last(trial, -increment);
  report_last(trial);
}

void predict_brk(Trial& trial) {
  const Address address = trial.arguments.pointer();
  Layout& layout = trial.layout;
  const Size slack = trial.limits.sco() ? 1 : 0;
  const Size near_break = round_up(address.offset, trial.limits.utek() ? trial.limits.page_size : 1);
  trial.prediction.answer({0, 0});
  if (!layout.large_data) {
    if (address.selector != layout.near || address.offset + slack < layout.floor) return invalid(trial);
    return resize_near(trial, near_break);
  }

  const Extent extent = layout.at(address.selector);
  if (!layout.reaches(address.selector) || !extent.plain()) return invalid(trial);
  if (Address{address.selector, address.offset + slack} < original_break(trial)) return invalid(trial);
  if (address.selector < layout.last && (extent.empty() || address.offset > extent.size))
    return invalid(trial);
  while (layout.highest() > address.selector) {
    if (layout.at(layout.highest()).shared()) return invalid(trial);
    layout.set(layout.highest(), 0);
  }
  if (address.selector == layout.near) {
    resize_near(trial, near_break);
  } else {
    layout.set(address.selector, address.offset);
  }
  layout.drop_mark();
}

}  // namespace seg286::scoreboard
