// SPDX-License-Identifier: MIT
// Turns the core's ports into the data sheet's pins on the double-rate CLK. Each processor clock is two CLK
// cycles, phase 1 and phase 2, and everything changes on CLK's falling edge. Phase 1 follows the last edge at
// which RESET was high. Three-state pins are split into a value and an enable.
//
// seg286_pins goes with seg286_core, and so shows M/IO# and COD/INTA# only from the start of Ts.
// seg286_pin_timing, below, goes with seg286_processor and has the chip's timing. It describes the ports.
module seg286_pins (
    input  logic        clk_i,
    input  logic        reset_i,
    input  logic        ready_n_i,
    input  logic        busy_n_i,
    input  logic        error_n_i,
    output logic        s1_n_o,
    output logic        s0_n_o,
    output logic        m_io_o,
    output logic        cod_inta_o,
    output logic        control_enable_o,
    output logic        address_enable_o,
    output logic [15:0] data_o,
    output logic        data_enable_o,

    output logic        core_ce_o,
    output logic        core_ready_o,
    output logic        core_busy_o,
    output logic        core_error_o,
    input  logic [ 1:0] core_tstate_i,
    input  logic [ 3:0] core_status_i,
    input  logic [15:0] core_wdata_i
);
  /* verilator lint_off UNUSEDSIGNAL */
  logic [23:0] address_o;
  logic bhe_n_o, hlda_o, core_hold_o;
  /* verilator lint_on UNUSEDSIGNAL */

  seg286_pin_timing u_timing (
      .hold_i            (1'b1),
      .core_addr_i       ('1),
      .core_bhe_n_i      (1'b1),
      .core_next_status_i('1),
      .core_next_addr_i  ('1),
      .*
  );
endmodule

// A cycle's address, M/IO# and COD/INTA# appear in phase 2 of the clock before its Ts, and last through phase 1 of
// its first Tc. With no cycle to come, the address and BHE# are high and the other two keep their levels, as the
// traces show. During RESET those two are low, as the data sheet says.
/* verilator lint_off DECLFILENAME */  // A design may name these files one by one, so their list is fixed.
module seg286_pin_timing (
    input  logic        clk_i,
    input  logic        reset_i,
    input  logic        ready_n_i,
    input  logic        busy_n_i,
    input  logic        error_n_i,
    input  logic        hold_i,
    output logic        hlda_o,
    output logic        s1_n_o,
    output logic        s0_n_o,
    output logic        m_io_o,
    output logic        cod_inta_o,
    output logic        bhe_n_o,
    output logic        control_enable_o,  // of those five, LOCK# and PEACK#
    output logic [23:0] address_o,
    output logic        address_enable_o,
    output logic [15:0] data_o = '0,
    output logic        data_enable_o,

    // To and from the ports of the same names on the core, whose clock is the inverse of clk_i
    output logic        core_ce_o,
    output logic        core_ready_o,
    output logic        core_busy_o,
    output logic        core_error_o,
    output logic        core_hold_o,
    input  logic [ 1:0] core_tstate_i,
    input  logic [ 3:0] core_status_i,
    input  logic [23:0] core_addr_i,
    input  logic        core_bhe_n_i,
    input  logic [15:0] core_wdata_i,
    input  logic [ 3:0] core_next_status_i,
    input  logic [23:0] core_next_addr_i
);
  localparam logic [1:0] TS = 2'd1, TC = 2'd2, TH = 2'd3;
  localparam logic [3:0] INTERRUPT_ACK = 4'h0, PASSIVE = 4'hF;
  localparam logic [1:0] WRITE = 2'b10;  // S1# and S0#

  logic phase2_q = 1'b0, driving_q = 1'b0;
  logic released_q = 1'b0;  // phase 2 of the last Th
  logic [23:0] address_q = '1;
  logic [1:0] kind_q = '0;  // COD/INTA# and M/IO#
  logic in_cycle;

  assign in_cycle = core_tstate_i == TS || core_tstate_i == TC;

  assign core_ce_o = phase2_q || reset_i;
  assign core_ready_o = !ready_n_i;
  assign core_busy_o = !busy_n_i;
  assign core_error_o = !error_n_i;
  // The end of HOLD is sampled a phase early, so that the next address can be early too.
  assign core_hold_o = core_tstate_i == TH ? !released_q : hold_i;

  assign hlda_o = core_tstate_i == TH && !released_q;
  assign {s1_n_o, s0_n_o} = core_tstate_i == TS ? core_status_i[1:0] : 2'b11;
  assign {cod_inta_o, m_io_o} = core_tstate_i == TS ? core_status_i[3:2] : kind_q;
  assign address_o = core_tstate_i == TS ? core_addr_i : address_q;
  assign bhe_n_o = core_bhe_n_i || !in_cycle;
  assign control_enable_o = !hlda_o;
  assign address_enable_o = control_enable_o && !(in_cycle && core_status_i == INTERRUPT_ACK);
  assign data_enable_o = control_enable_o && driving_q;

  always_ff @(negedge clk_i) begin
    phase2_q   <= !reset_i && !phase2_q;
    released_q <= 1'b0;
    if (reset_i) begin
      driving_q <= 1'b0;
      address_q <= '1;
      kind_q    <= '0;
    end else if (!phase2_q) begin
      released_q <= core_tstate_i == TH && !hold_i;
      // Write data runs a phase behind the cycle: from phase 2 of Ts to one CLK past the last Tc.
      driving_q  <= in_cycle && core_status_i[1:0] == WRITE;
      data_o     <= core_wdata_i;
      if (core_tstate_i == TS) begin
        address_q <= core_addr_i;
        kind_q    <= core_status_i[3:2];
      end else begin
        address_q <= core_next_addr_i;
        if (core_next_status_i != PASSIVE) kind_q <= core_next_status_i[3:2];
      end
    end
  end
endmodule
/* verilator lint_on DECLFILENAME */
