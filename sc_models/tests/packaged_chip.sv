// SPDX-License-Identifier: MIT
// seg286_chip on a board of plain logic that knows only its pins: 1 MiB of memory and the exit port. Like real
// boards it decodes the address before Ts, and it notes a wrong level in reset or in an idle clock.
module packaged_chip (
    input  logic       clk_i,
    input  logic       reset_i,
    input  logic [7:0] wait_states_i,
    input  logic       hold_i,
    output logic [7:0] wrong_levels_o,
    output logic       done_o,
    output logic [7:0] status_o
);
  logic [7:0] memory[1<<20]  /* verilator public_flat_rd */;
  wire [23:0] a;
  wire [15:0] d;
  wire bhe_n, s1_n, s0_n, m_io, cod_inta, lock_n, peack_n, hlda;

  // CLK cycles to go in this bus cycle, counted from the middle of Ts.
  logic [9:0] left_q;
  logic [19:0] address_q;
  logic high_q, reading_q, writing_q, memory_q;
  // A CLK ago
  logic [19:0] early_address_q;
  logic early_memory_q, was_reset_q, was_idle_q;

  logic idle;
  assign idle = left_q == 0 && s1_n && s0_n && !hlda;

  seg286_chip u_chip (
      .CLK(clk_i), .RESET(reset_i), .A(a), .D(d), .BHE_N(bhe_n), .S1_N(s1_n), .S0_N(s0_n), .M_IO(m_io),
      .COD_INTA(cod_inta), .LOCK_N(lock_n), .READY_N(left_q != 1), .HOLD(hold_i), .HLDA(hlda), .INTR(1'b0), .NMI(1'b0),
      .PEREQ(1'b0), .PEACK_N(peack_n), .BUSY_N(1'b1), .ERROR_N(1'b1)
  );

  assign d = reading_q && left_q == 1 ? {memory[address_q|20'd1], memory[address_q&~20'd1]} : 'z;

  always_ff @(negedge clk_i) begin
    {early_address_q, early_memory_q, was_reset_q, was_idle_q} <= {a[19:0], m_io, reset_i, idle};
    if (was_reset_q && {a, bhe_n, s1_n, s0_n, lock_n, peack_n, m_io, cod_inta, hlda} != {{29{1'b1}}, 3'b000}) begin
      wrong_levels_o <= wrong_levels_o | 8'd1;
    end
    if (idle && !bhe_n) wrong_levels_o <= wrong_levels_o | 8'd2;
    // Without HOLD, an address is shown early for one CLK only.
    if (idle && was_idle_q && !hold_i && early_address_q != '1) wrong_levels_o <= wrong_levels_o | 8'd4;
    if (reset_i) begin
      left_q <= 0;
    end else if (left_q != 0) begin
      left_q <= left_q - 1;
    end else if (!hlda && (!s1_n || !s0_n)) begin
      left_q <= 3 + 2 * 10'(wait_states_i);
      {address_q, high_q, reading_q, writing_q, memory_q} <= {early_address_q, !bhe_n, s0_n, s1_n, early_memory_q};
    end
    if (writing_q && left_q == 1) begin
      if (memory_q && !address_q[0]) memory[address_q] <= d[7:0];
      if (memory_q && high_q) memory[address_q|20'd1] <= d[15:8];
      if (!memory_q && address_q == 20'hF4) {done_o, status_o} <= {1'b1, d[7:0]};
    end
  end
endmodule

bind seg286_processor seg286_bus_assertions u_assertions (.*);
