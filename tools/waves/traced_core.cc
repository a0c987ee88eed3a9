// SPDX-License-Identifier: MIT
#include "tools/waves/traced_core.hpp"

#include <verilated_fst_c.h>

#include <utility>

#include "Vseg286_traced__hot.inc"
#include "sc_models/cpu/verilated_core.hpp"

namespace seg286 {
namespace {

class FstCore : public VerilatedCore<Vseg286_traced, &Vseg286_traced___024root___eval, TracedCore> {
 public:
  void open(const std::string& path) override {
    Verilated::threadContextp(top().contextp());
    if (!std::exchange(traced_, true)) top().trace(&file_, 99);
    file_.open(path.c_str());
  }

  void dump(std::uint64_t clock, std::uint64_t start, std::uint64_t middle) override {
    top().rootp->seg286_sim__DOT__view__DOT__clock = clock;
    top().eval();
    file_.dump(start);
    top().clk_i = 0;
    top().eval();
    file_.dump(middle);
    top().clk_i = 1;
    // The writer would otherwise gather hundreds of megabytes.
    if (++clocks_ % 16384 == 0) file_.flush();
  }

  void name_function(const std::string& name) override {
    auto& words = top().rootp->seg286_sim__DOT__view__DOT__function_name;
    constexpr std::size_t kLetters = sizeof words;
    std::string text = name;
    text.resize(kLetters, ' ');
    for (std::size_t at = 0; at < kLetters; ++at) {
      EData& word = words[(kLetters - 1 - at) / sizeof(EData)];
      word = word << 8U | static_cast<unsigned char>(text[at]);
    }
  }

  bool writes_descriptor() override { return top().rootp->seg286_sim__DOT__view__DOT__descriptor_write != 0; }

  void close(std::uint64_t end) override {
    file_.dump(end);
    file_.close();
  }

 private:
  VerilatedFstC file_;
  bool traced_ = false;
  std::uint64_t clocks_ = 0;
};

}  // namespace

std::unique_ptr<TracedCore> make_traced_core() { return std::make_unique<FstCore>(); }

}  // namespace seg286
