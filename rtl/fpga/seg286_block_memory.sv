// SPDX-License-Identifier: MIT
// RAM from address 0 for seg286_computer, written so that it becomes block RAM. It is never busy. Addresses
// beyond it read as ones, which is how the kernel finds its end.
module seg286_block_memory #(
    parameter int RAM_KIB = 256
) (
    input logic clk_i,

    input  logic        start_i,
    input  logic        write_i,
    input  logic [23:1] addr_i,
    input  logic [ 1:0] lanes_i,
    input  logic [15:0] wdata_i,
    output logic [15:0] rdata_o   // from the clock after start_i
);
  localparam int RamWords = 512 * RAM_KIB;

  logic [7:0] even_q[RamWords];
  logic [7:0] odd_q[RamWords];

  logic in_ram, was_ram_q;
  logic [$clog2(RamWords)-1:0] index;
  logic [15:0] word_q;

  assign in_ram = addr_i < 23'(RamWords);
  assign index = addr_i[$clog2(RamWords):1];
  assign rdata_o = was_ram_q ? word_q : '1;

  always_ff @(posedge clk_i) begin
    if (start_i && write_i) begin
      if (in_ram && lanes_i[0]) even_q[index] <= wdata_i[7:0];
      if (in_ram && lanes_i[1]) odd_q[index] <= wdata_i[15:8];
    end else if (start_i) begin
      word_q    <= {odd_q[index], even_q[index]};
      was_ram_q <= in_ram;
    end
  end
endmodule
