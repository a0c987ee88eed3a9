// SPDX-License-Identifier: MIT
// The data sheet's bus states as assertions, on the ports of seg286_core or seg286_processor alone. They are proved
// of this core; bind them to it, or to a core of your own with the same ports:
//
//     bind seg286_core seg286_bus_assertions u_assertions (.*);
//
// Nothing is checked before the first reset. A simulator checks at each rising edge. Define FORMAL for a model
// checker, which then has no further state to reason about.
module seg286_bus_assertions (
    input logic clk_i,
    input logic ce_i,
    input logic reset_i,
    input logic ready_i,
    input logic hold_i,

    // The core's outputs
    input logic [ 1:0] tstate_o,
    input logic [ 3:0] status_o,
    input logic [23:0] addr_o,
    input logic        bhe_n_o,
    input logic        lock_n_o,
    input logic [15:0] wdata_o,
    input logic        hlda_o
);
  localparam logic [1:0] TI = 2'd0, TS = 2'd1, TC = 2'd2, TH = 2'd3;
  localparam logic [3:0] INTERRUPT_ACK = 4'h0, HALT = 4'h4, READ = 4'h5, WRITE = 4'h6;
  localparam logic [3:0] IO_READ = 4'h9, IO_WRITE = 4'hA, FETCH = 4'hD;

  logic [45:0] cycle;
  assign cycle = {status_o, addr_o, bhe_n_o, lock_n_o, wdata_o};

  // At the last edge
  logic started_q = 1'b0;
  logic [1:0] was;
  logic [45:0] was_cycle;
  logic was_reset, was_enabled, was_ready, was_hold;

  always_ff @(posedge clk_i) begin
    if (reset_i) started_q <= 1'b1;
    was         <= tstate_o;
    was_cycle   <= cycle;
    was_reset   <= reset_i;
    was_enabled <= ce_i;
    was_ready   <= ready_i;
    was_hold    <= hold_i;
  end

`ifdef FORMAL
  always_comb
`else
  always @(posedge clk_i)
`endif
  begin
    if (started_q) begin
      hlda_means_th : assert (hlda_o == (tstate_o == TH));
      if (tstate_o == TH) no_lock_in_th : assert (lock_n_o);

      if (tstate_o == TS) begin
        status_is_a_cycle : assert (status_o inside {INTERRUPT_ACK, HALT, READ, WRITE, IO_READ, IO_WRITE, FETCH});
        some_lane_is_used : assert (!(addr_o[0] && bhe_n_o));
        if (status_o == FETCH) fetch_is_not_locked : assert (lock_n_o);
      end

      if (was_reset) begin
        reset_leaves_the_bus_idle : assert (tstate_o == TI && lock_n_o);
      end else if (!was_enabled) begin
        nothing_moves_without_ce : assert (tstate_o == was && cycle == was_cycle);
      end else begin
        tc_lasts_from_ts_to_ready : assert ((tstate_o == TC) == (was == TS || (was == TC && !was_ready)));
        if (tstate_o == TC) cycle_holds_still : assert (cycle == was_cycle);
        if (tstate_o == TH) th_needs_hold_and_a_ti_before : assert (was_hold && was inside {TI, TH});
        if (was == TH && was_hold) th_lasts_as_long_as_hold : assert (tstate_o == TH);
      end
    end
  end
endmodule
