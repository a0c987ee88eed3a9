// SPDX-License-Identifier: MIT
#include "tools/waves/traced_core.hpp"

#include <verilated_fst_c.h>

#include "Vseg286_traced__hot.inc"
#include "sc_models/cpu/verilated_core.hpp"

namespace seg286 {
namespace {

class FstCore : public VerilatedCore<Vseg286_traced, &Vseg286_traced___024root___eval, TracedCore> {
 public:
  void open(const std::string& path) override {
    Verilated::threadContextp(top().contextp());
    top().trace(&file_, 99);
    file_.open(path.c_str());
  }

  void dump(std::uint64_t start, std::uint64_t middle) override {
    top().eval();
    file_.dump(start);
    top().clk_i = 0;
    top().eval();
    file_.dump(middle);
    top().clk_i = 1;
    // The writer would otherwise gather hundreds of megabytes.
    if (++clocks_ % 16384 == 0) file_.flush();
  }

  void close(std::uint64_t end) override {
    file_.dump(end);
    file_.close();
  }

 private:
  VerilatedFstC file_;
  std::uint64_t clocks_ = 0;
};

}  // namespace

std::unique_ptr<TracedCore> make_traced_core() { return std::make_unique<FstCore>(); }

}  // namespace seg286
