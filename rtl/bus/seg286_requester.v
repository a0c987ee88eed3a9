// SPDX-License-Identifier: MIT
// The core with its bus cycles as requests in one 32-bit address space, for the bus wrappers beside this file.
// A request that is done in its second clock costs no wait state. Interrupt acknowledge, halt and shutdown
// cycles make none. These files are Verilog-2005, so they go with either form of the core.
module seg286_requester #(
    parameter DATA_WIDTH = 32,  // 16 or 32
    parameter [31:0] MEMORY_BASE = 32'h0000_0000,
    parameter [31:0] IO_BASE = 32'h0100_0000
) (
    input wire clk_i,
    input wire reset_i,

    input  wire       intr_i,    // a level
    input  wire       nmi_i,     // a rising edge
    input  wire [7:0] vector_i,  // taken while inta_o is high
    output wire       inta_o,    // for one clock of each interrupt

    output wire                    valid_o,  // this and the next five hold until done_i
    output wire                    write_o,
    output wire                    fetch_o,
    output wire [            31:0] addr_o,   // in bytes, and aligned to the bus
    output wire [DATA_WIDTH/8-1:0] lanes_o,
    output wire [  DATA_WIDTH-1:0] wdata_o,
    output wire                    lock_o,   // from a locked group's first request through its last
    input  wire                    done_i,   // only with valid_o
    input  wire [  DATA_WIDTH-1:0] rdata_i   // with done_i
);
  localparam [1:0] Ts = 2'd1, Tc = 2'd2;
  localparam [3:0] Acknowledge = 4'h0, Halt = 4'h4, Write = 4'h6, IoRead = 4'h9, IoWrite = 4'hA, Fetch = 4'hD;
  localparam Words = DATA_WIDTH / 16;

  wire [1:0] tstate;
  wire [3:0] status;
  wire [23:0] addr;
  wire [15:0] wdata;
  wire bhe_n, lock_n;

  reg done_early_q;  // in Ts
  reg [15:0] early_word_q;
  reg follows_lock_q;  // the last cycle was locked, and LOCK# has not risen between cycles since
  reg second_inta_q;

  wire in_cycle = tstate == Ts || tstate == Tc;
  wire requests = status != Acknowledge && status != Halt;
  wire ready = !requests || done_early_q || done_i;
  wire ending = tstate == Tc && ready;
  wire [31:0] address = (status == IoRead || status == IoWrite ? IO_BASE : MEMORY_BASE) + {8'd0, addr};
  wire high_word = Words == 2 && address[1];
  wire [15:0] word = high_word ? rdata_i[DATA_WIDTH-1-:16] : rdata_i[15:0];

  assign valid_o = in_cycle && requests && !done_early_q && !reset_i;
  assign write_o = status == Write || status == IoWrite;
  assign fetch_o = status == Fetch;
  assign addr_o = address & ~(DATA_WIDTH / 8 - 1);
  assign wdata_o = {Words{wdata}};
  assign lock_o = (!lock_n || (in_cycle && follows_lock_q)) && !reset_i;
  assign inta_o = ending && status == Acknowledge && second_inta_q;

  genvar i;
  generate
    for (i = 0; i < Words; i = i + 1) begin : g_lanes
      assign lanes_o[2*i+:2] = high_word == (i == 1) ? {!bhe_n, !addr[0]} : 2'b00;
    end
  endgenerate

  always @(posedge clk_i) begin
    done_early_q <= tstate == Ts && done_i;
    early_word_q <= word;
    if (ending || !in_cycle) follows_lock_q <= !lock_n;
    if (ending && status == Acknowledge) second_inta_q <= !second_inta_q;
    if (reset_i) {done_early_q, follows_lock_q, second_inta_q} <= 3'b000;
  end

  /* verilator lint_off PINMISSING */  // The observation port and HLDA are not used.
  seg286_core u_core (
      .clk_i    (clk_i),
      .ce_i     (1'b1),
      .reset_i  (reset_i),
      .restart_i(1'b0),
      .tstate_o (tstate),
      .status_o (status),
      .addr_o   (addr),
      .bhe_n_o  (bhe_n),
      .lock_n_o (lock_n),
      .wdata_o  (wdata),
      .rdata_i  (!requests ? {8'hFF, vector_i} : done_early_q ? early_word_q : word),
      .ready_i  (ready),
      .hold_i   (1'b0),
      .intr_i   (intr_i),
      .nmi_i    (nmi_i),
      .busy_i   (1'b0),
      .error_i  (1'b0)
  );
  /* verilator lint_on PINMISSING */
endmodule
