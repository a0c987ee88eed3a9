// SPDX-License-Identifier: MIT
// A small computer for any FPGA: seg286_computer with block RAM. clk_i is the processor clock.
module seg286_system #(
    parameter int CLOCK_HZ = 25_000_000,
    parameter int BAUD = 500_000,  // the kernel needs 32 clocks a bit or more
    parameter int RAM_KIB = 256,
    parameter ROM_FILE = ""
) (
    input  logic       clk_i,
    input  logic       reset_i,   // synchronous; needed once after power-up
    input  logic       serial_i,
    output logic       serial_o,
    output logic [7:0] status_o   // the byte last written to port F4h
);
  logic ram_start, ram_write;
  logic [23:1] ram_addr;
  logic [1:0] ram_lanes;
  logic [15:0] ram_wdata, ram_rdata;

  seg286_computer #(
      .CLOCK_HZ(CLOCK_HZ),
      .BAUD    (BAUD),
      .ROM_FILE(ROM_FILE)
  ) u_computer (
      .clk_i,
      .reset_i,
      .serial_i,
      .serial_o,
      .status_o,
      .ram_start_o(ram_start),
      .ram_write_o(ram_write),
      .ram_addr_o (ram_addr),
      .ram_lanes_o(ram_lanes),
      .ram_wdata_o(ram_wdata),
      .ram_busy_i (1'b0),
      .ram_rdata_i(ram_rdata)
  );

  seg286_block_memory #(
      .RAM_KIB(RAM_KIB)
  ) u_memory (
      .clk_i,
      .start_i (ram_start),
      .write_i (ram_write),
      .addr_i  (ram_addr),
      .lanes_i (ram_lanes),
      .wdata_i (ram_wdata),
      .rdata_o (ram_rdata)
  );
endmodule
