// SPDX-License-Identifier: MIT
// Stands for your core in the examples of lockstep. It knows MOV of a constant, XCHG with AX, PUSH and POP, and
// runs one in each clock from 0000:0100. With bug_i, its PUSH SP is an 8086's.
module tiny_core (
    input  wire         clk_i,
    input  wire         bug_i,
    input  wire [ 23:0] code_i,   // the bytes at ip_o
    input  wire [ 15:0] stack_i,  // the word at SP
    output reg  [ 15:0] ip_o = 16'h0100,
    output reg  [127:0] regs_o = 0,  // from AX up
    output reg          pushed_o = 0,  // the last instruction wrote pushed_word_o at SP
    output reg  [ 15:0] pushed_word_o = 0
);
  wire [ 6:0] place = {code_i[2:0], 4'd0};
  wire [15:0] value = regs_o[place+:16];
  wire [15:0] sp = regs_o[64+:16];

  always @(posedge clk_i) begin
    ip_o <= ip_o + 16'd1;
    pushed_o <= 1'b0;
    if (code_i[7:0] >= 8'hB8) begin
      regs_o[place+:16] <= code_i[23:8];
      ip_o <= ip_o + 16'd3;
    end else if (code_i[7:0] >= 8'h90) begin
      regs_o[place+:16] <= regs_o[15:0];
      regs_o[15:0] <= value;
    end else if (code_i[7:0] >= 8'h58) begin
      regs_o[64+:16] <= sp + 16'd2;
      regs_o[place+:16] <= stack_i;
    end else begin
      regs_o[64+:16] <= sp - 16'd2;
      pushed_o <= 1'b1;
      pushed_word_o <= bug_i && place == 64 ? sp - 16'd2 : value;
    end
  end
endmodule
