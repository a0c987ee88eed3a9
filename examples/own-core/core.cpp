// SPDX-License-Identifier: MIT
// Puts a Verilated 80286 under seg286's tests. The design here is our own core, of which only the bus pins
// are used; put yours in its place. docs/integrate/verify.md has the command that builds it.
#include <verilated.h>

#include "Vseg286_core.h"
#include "seg286_core.h"

namespace {

struct Design {
  VerilatedContext context;
  Vseg286_core core{&context};
};

void* create() { return new Design; }

void destroy(void* design) { delete static_cast<Design*>(design); }

void run_clock(void* design, const seg286_inputs* in, seg286_outputs* out) {
  Vseg286_core& core = static_cast<Design*>(design)->core;
  core.ce_i = 1;
  core.restart_i = 0;
  core.reset_i = in->reset;
  core.ready_i = in->ready;
  core.rdata_i = in->data;
  core.hold_i = in->hold;
  core.intr_i = in->intr;
  core.nmi_i = in->nmi;
  core.busy_i = in->busy;
  core.error_i = in->error;
  for (const CData level : {0, 1}) {
    core.clk_i = level;
    core.eval();
  }
  constexpr CData kTs = 1;
  out->status = core.tstate_o == kTs ? core.status_o : CData{SEG286_PASSIVE};
  out->address = core.addr_o;
  out->data = core.wdata_o;
  out->bhe = core.bhe_n_o ^ 1U;
  out->lock = core.lock_n_o ^ 1U;
  out->hlda = core.hlda_o;
}

}  // namespace

const seg286_core* seg286_describe_core() {
  constexpr uint32_t kClaims = SEG286_CLAIM_ALL_FLAGS | SEG286_CLAIM_CYCLE | SEG286_CLAIM_PROTECTED_MODE;
  static const seg286_core description = {SEG286_CORE_VERSION, kClaims, create, destroy,
                                          run_clock,           nullptr, nullptr};
  return &description;
}
