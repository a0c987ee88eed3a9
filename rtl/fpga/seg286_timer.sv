// SPDX-License-Identifier: MIT
// The kernel's timer: a count of ticks, 50 a second from reset, and a deadline. While a deadline is set, the
// interrupt is high from that tick on, until the deadline is moved or cleared. syscalls/timer_ports.hpp names
// the registers, and sc_models/devices/tick_timer.hpp is the same device on the SystemC board.
module seg286_timer #(
    parameter int CLOCK_HZ = 25_000_000
) (
    input logic clk_i,
    input logic reset_i,

    input  logic        write_i,     // for one clock
    input  logic [ 1:0] register_i,  // bits 2 and 1 of the port
    input  logic [15:0] wdata_i,
    output logic [15:0] rdata_o,     // that register, at once
    output logic        interrupt_o
);
  localparam int TicksPerSecond = 50;
  localparam int ClocksPerTick = (CLOCK_HZ + TicksPerSecond / 2) / TicksPerSecond;
  localparam logic [1:0] CountLow = 2'd0, CountHigh = 2'd1, SetDeadline = 2'd2, ClearDeadline = 2'd3;

  typedef logic [$clog2(ClocksPerTick)-1:0] divider_t;

  divider_t divider_q;
  logic [31:0] count_q;
  logic [15:0] deadline_q;  // the low word of its tick
  logic armed_q;

  // The deadline may lie up to half the range of a word ahead of the count, or behind it.
  logic reached;
  assign reached = $signed(16'(count_q[15:0] - deadline_q)) >= 0;

  assign rdata_o = register_i == CountLow ? count_q[15:0] : register_i == CountHigh ? count_q[31:16] : '1;

  always_ff @(posedge clk_i) begin
    if (reset_i) begin
      divider_q <= '0;
      count_q   <= '0;
    end else if (divider_q == divider_t'(ClocksPerTick - 1)) begin
      divider_q <= '0;
      count_q   <= count_q + 1'b1;
    end else begin
      divider_q <= divider_q + 1'b1;
    end

    if (write_i && register_i == SetDeadline) begin
      deadline_q <= wdata_i;
      armed_q    <= 1'b1;
    end
    if (reset_i || (write_i && register_i == ClearDeadline)) armed_q <= 1'b0;
    interrupt_o <= !reset_i && armed_q && reached;
  end
endmodule
