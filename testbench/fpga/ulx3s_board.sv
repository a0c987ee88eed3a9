// SPDX-License-Identifier: MIT
// The FPGA on its board, for Verilator: the SDRAM's data lines as one port each way. With NETLIST defined the
// top level has no parameters left.
module ulx3s_board (
    input  logic        clk_i,
    input  logic        button_n_i,
    input  logic        serial_i,
    output logic        serial_o,
    output logic [ 7:0] leds_o,
    output logic        wifi_gpio0_o,
    output logic        sdram_clk_o,
    output logic        sdram_cke_o,
    output logic        sdram_cs_n_o,
    output logic [ 2:0] sdram_command_o,
    output logic [ 1:0] sdram_bank_o,
    output logic [12:0] sdram_address_o,
    output logic [ 1:0] sdram_mask_o,
    output logic [15:0] sdram_data_o,
    input  logic [15:0] sdram_data_i,
    input  logic        sdram_drives_i
);
  wire [15:0] sdram_data_io = sdram_drives_i ? sdram_data_i : 'z;
  assign sdram_data_o = sdram_data_io;

`ifdef NETLIST
  seg286_ulx3s u_fpga (.*);
`else
  seg286_ulx3s #(.SDRAM(1'b1)) u_fpga (.*);
`endif
endmodule
