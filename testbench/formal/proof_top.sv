// SPDX-License-Identifier: MIT
// The top of every proof: the whole core with every input free. Nothing is assumed; the first clock is a
// reset, and more may come at any time. RULES names the module of properties, which finds the core's signals
// under `core`.
module proof_top (
    input logic clk_i,
    input logic ce_i,
    input logic later_reset_i,
    input logic restart_i,

    input logic [15:0] rdata_i,
    input logic        ready_i,
    input logic        hold_i,
    input logic        intr_i,
    input logic        nmi_i,
    input logic        busy_i,
    input logic        error_i,
    input logic        pereq_i
);
  logic started_q = 1'b0;
  always_ff @(posedge clk_i) started_q <= 1'b1;

  logic reset_i;
  assign reset_i = !started_q || later_reset_i;

  seg286_processor core (
      .clk_i,
      .ce_i,
      .reset_i,
      .restart_i,
      .rdata_i,
      .ready_i,
      .hold_i,
      .intr_i,
      .nmi_i,
      .busy_i,
      .error_i,
      .pereq_i
  );

  `RULES rules (
      .clk_i,
      .ce_i,
      .reset_i,
      .started_i(started_q)
  );
endmodule
