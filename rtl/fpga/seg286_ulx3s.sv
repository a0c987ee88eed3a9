// SPDX-License-Identifier: MIT
// The top level for the ULX3S, with the pins of ulx3s.lpf.
module seg286_ulx3s #(
    parameter ROM_FILE = "",
    parameter bit SDRAM = 1'b0,  // 16 MiB there, in place of 256 KiB of block RAM, which only the 85F has
    parameter int CLOCK_MHZ = 25  // a multiple of 5; 25 needs no PLL
) (
    input  logic       clk_i,
    input  logic       button_n_i,   // PWR: reset
    input  logic       serial_i,
    output logic       serial_o,
    output logic [7:0] leds_o,       // the last program's exit status
    output logic       wifi_gpio0_o, // high, or the board's ESP32 may load another bitstream

    output logic        sdram_clk_o,
    output logic        sdram_cke_o,
    output logic        sdram_cs_n_o,
    output logic [ 2:0] sdram_command_o,  // RAS#, CAS#, WE#
    output logic [ 1:0] sdram_bank_o,
    output logic [12:0] sdram_address_o,
    output logic [ 1:0] sdram_mask_o,
    inout  wire  [15:0] sdram_data_io
);
  localparam int ClockHz = 1_000_000 * CLOCK_MHZ;

  logic clk, locked;
  seg286_ecp5_pll #(
      .MHZ(CLOCK_MHZ)
  ) u_pll (
      .clk_i,
      .clk_o   (clk),
      .locked_o(locked)
  );

  // Both synchronize, and start out in reset when the FPGA is configured. The button leaves the SDRAM alone.
  logic [1:0] steady_q = '0;
  logic [7:0] released_q = '0;
  always_ff @(posedge clk) begin
    steady_q   <= {steady_q[0], locked};
    released_q <= {released_q[6:0], button_n_i && steady_q[1]};
  end

  assign wifi_gpio0_o = 1'b1;
  assign sdram_clk_o  = !clk;
  assign sdram_cke_o  = 1'b1;
  assign sdram_cs_n_o = !(SDRAM && steady_q[1]);

  logic ram_start, ram_write, ram_busy;
  logic [23:1] ram_addr;
  logic [1:0] ram_lanes;
  logic [15:0] ram_wdata, ram_rdata;

  seg286_computer #(
      .CLOCK_HZ(ClockHz),
      .ROM_FILE(ROM_FILE)
  ) u_computer (
      .clk_i      (clk),
      .reset_i    (!released_q[7]),
      .serial_i,
      .serial_o,
      .status_o   (leds_o),
      .ram_start_o(ram_start),
      .ram_write_o(ram_write),
      .ram_addr_o (ram_addr),
      .ram_lanes_o(ram_lanes),
      .ram_wdata_o(ram_wdata),
      .ram_busy_i (ram_busy),
      .ram_rdata_i(ram_rdata)
  );

  if (SDRAM) begin : g_sdram
    logic drive;
    logic [15:0] data;
    assign sdram_data_io = drive ? data : 'z;

    seg286_sdram #(
        .CLOCK_HZ(ClockHz)
    ) u_memory (
        .clk_i   (clk),
        .reset_i (!steady_q[1]),
        .start_i (ram_start),
        .write_i (ram_write),
        .addr_i  (ram_addr),
        .lanes_i (ram_lanes),
        .wdata_i (ram_wdata),
        .rdata_o (ram_rdata),
        .busy_o  (ram_busy),

        .command_o(sdram_command_o),
        .bank_o   (sdram_bank_o),
        .address_o(sdram_address_o),
        .mask_o   (sdram_mask_o),
        .data_o   (data),
        .drive_o  (drive),
        .data_i   (sdram_data_io)
    );
  end else begin : g_block_ram
    assign ram_busy = 1'b0;
    assign {sdram_command_o, sdram_bank_o, sdram_address_o, sdram_mask_o} = '1;
    assign sdram_data_io = 'z;

    seg286_block_memory u_memory (
        .clk_i   (clk),
        .start_i (ram_start),
        .write_i (ram_write),
        .addr_i  (ram_addr),
        .lanes_i (ram_lanes),
        .wdata_i (ram_wdata),
        .rdata_o (ram_rdata)
    );
  end
endmodule
