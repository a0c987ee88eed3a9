// SPDX-License-Identifier: MIT
// `run --explain`: the story of a program's first segment, for a reader who is new to the 286. Every number
// in it comes from the run.
#include <fmt/core.h>

#include <sstream>

#include "sc_models/board/output_file.hpp"
#include "sc_models/cpu/names.hpp"
#include "sc_models/run/run_extension.hpp"
#include "tools/inspect/call_recorder.hpp"
#include "tools/inspect/first_segment.hpp"
#include "tools/inspect/names.hpp"
#include "tools/inspect/text.hpp"
#include "tools/run/counter_report.hpp"

namespace seg286 {
namespace inspect {
namespace {

std::string heading(const std::string& title) {
  return fmt::format("\n{}\n{}\n", title, std::string(title.size(), '-'));
}

std::string paragraph(const std::string& text) {
  constexpr std::size_t kWidth = 79;
  std::istringstream words(text);
  std::string wrapped, line;
  for (std::string word; words >> word;) {
    if (!line.empty() && line.size() + 1 + word.size() > kWidth) {
      wrapped += line + "\n";
      line.clear();
    }
    line += (line.empty() ? "" : " ") + word;
  }
  return wrapped + line + "\n";
}

std::string tell_call(const CallRecord& call, const DescriptorChange& change, double clock_mhz) {
  const std::string outcome =
      change.before.rights().present()
          ? fmt::format("The kernel changed the segment with selector {:04x} from {} to {} bytes{}.",
                        change.selector, grouped(size_of(change.before)), grouped(size_of(change.after)),
                        change.before.base != change.after.base ? ", and moved it" : "")
          : fmt::format("The kernel made a new segment of {} bytes, with selector {:04x}.",
                        grouped(size_of(change.after)), change.selector);
  const bool far_result = call.result.find(':') != std::string::npos;
  return heading("The call") +
         paragraph(fmt::format("At clock {} the program, in ring 3, called the kernel, in ring 0:",
                               grouped(call.clock))) +
         fmt::format("\n    {}\n\n", call.text()) +
         paragraph(outcome + (far_result
                                  ? " The result is a far address: a selector and an offset, in hexadecimal."
                                  : "")) +
         "\n" +
         paragraph(fmt::format(
             "The call took {} clocks ({:.2f} ms at {:g} MHz) and {} bus cycles. {} of those were writes, "
             "for the kernel zeroes any pages that a segment gains. The clocks by function: {}.",
             grouped(call.cost.clocks()), static_cast<double>(call.cost.clocks()) / clock_mhz / 1000,
             clock_mhz, grouped(call.cost.bus_cycles()),
             grouped(call.cost.bus_cycles(BusStatus::kMemoryWrite)), call.where()));
}

std::string rights_in_words(const Descriptor& descriptor) {
  const char* data = descriptor.rights().writable() ? "writable data" : "read-only data";
  return fmt::format("present, ring {}, {}", descriptor.rights().dpl(),
                     descriptor.rights().code() ? "code" : data);
}

std::string tell_descriptor(const DescriptorChange& change, const WrittenDescriptor& written) {
  const Descriptor& descriptor = change.after;
  const std::array<std::string, 4> meanings{
      fmt::format("limit: the last offset, {}", grouped(descriptor.limit)), "base address, bits 15-0",
      fmt::format("access byte ({}), base 23-16", rights_in_words(descriptor)), "not used by the 286"};
  std::string text =
      heading("The descriptor that it wrote") +
      paragraph(
          fmt::format("A selector names a descriptor, eight bytes that say where a segment lies, how long it "
                      "is and who may use it. Selector {:04x} is slot {} of the program's local descriptor "
                      "table (LDT). The kernel wrote it with these bus cycles:",
                      change.selector, change.selector / kDescriptorSize)) +
      fmt::format("\n    {:>9}  address  data  meaning\n", "clock");
  for (std::size_t word = 0; word < meanings.size(); ++word) {
    if (const auto& cycle = written.writes[word]) {
      text += fmt::format("    {:>9}  {:06x}   {:04x}  {}\n", grouped(cycle->clock), cycle->address,
                          cycle->value(), meanings[word]);
    }
  }
  return text + "\n" +
         paragraph(fmt::format("So the segment is physical memory from {:06x} to {:06x}.", descriptor.base,
                               descriptor.base + descriptor.limit));
}

std::string tell_load(const std::optional<CapturedLoad>& load) {
  std::string text = heading("The first load of that descriptor");
  if (!load) return text + "No segment register was loaded from it.\n";
  const char* name = segment_name(load->segment);
  text += paragraph(
      fmt::format("To use a segment, code puts its selector in a segment register. The processor then "
                  "reads the descriptor, checks it and keeps a copy. At clock {} {} did so:",
                  grouped(load->first_clock), load->ring == 3 ? "the program" : "the kernel"));
  text += fmt::format(
      "\n    {}  {}  {}\n\n    {:>9}  cycle  address  data  LOCK  what\n",
      far_address(load->place.cs, load->place.ip), load->place.symbol(),
      load->instruction + (load->place.line != nullptr ? "  ; at " + load->place.source() : ""), "clock");
  for (const BusCycle& cycle : load->cycles) {
    text +=
        fmt::format("    {:>9}  {:5}  {:06x}   {:>4}  {:4}  {}\n", grouped(cycle.clock), cycle_name(cycle),
                    cycle.address, fmt::format("{:0{}x}", cycle.value(), 2 * cycle.size()),
                    cycle.lock ? "yes" : "", load->purpose(cycle));
  }
  return text + "\n" + paragraph(load->account()) + "\n" +
         paragraph(fmt::format(
             "From clock {0} on, {1} holds base {2:06x} and limit {3:04x}, and every access through {1} is "
             "checked against that limit at no cost in time. {4}",
             grouped(load->load_clock), name, load->after.base, load->after.limit, kLoadEvidence));
}

class ExplainExtension : public RunExtension, CounterSplit {
 public:
  void declare(cli::Options& options) override {
    options.flag("--explain", wanted_,
                 "At the end, tell of the first memory call, its descriptor and the load of that");
  }

  void attach(Board& board) override {
    if (!wanted_) return;
    board.attach(calls_);
    board.attach(segment_);
    board.attach(*this);
  }

 private:
  void on_finish(Machine& machine, const RunResult& result) override {
    CounterSplit::on_finish(machine, result);
    const double clock_mhz = machine.settings().board.clock_mhz;
    std::string text = "\nNo memory call made or resized a segment in this run.\n";
    if (segment_.call()) {
      text = tell_call(*segment_.call(), segment_.change(), clock_mhz) +
             tell_descriptor(segment_.change(), segment_.written()) + tell_load(segment_.written().load);
    }
    text +=
        heading("The counters") +
        paragraph(
            "Counters in the hardware saw the whole run. Ring 0 is the kernel, its start-up included, and "
            "ring 3 the program. Below them is the share of each system call.") +
        "\n" + counters_as_table(result.counters, *this, clock_mhz);
    write_all(machine.settings().error_fd, text, "standard error");
  }

  bool wanted_ = false;
  FirstSegment segment_;
  CallRecorder calls_{[this](const CallRecord& record) { segment_.on_record(record); }};
};

}  // namespace
}  // namespace inspect

std::unique_ptr<RunExtension> make_explain_extension() {
  return std::make_unique<inspect::ExplainExtension>();
}

}  // namespace seg286
