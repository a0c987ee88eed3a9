// SPDX-License-Identifier: MIT
// A test bench for any Verilog simulator: the core, 256 KiB of RAM and a ROM. Port E9h prints a byte and port
// F4h ends the run, as on the SystemC board. It fails if an output of the core is ever X after reset.
//
//     +rom=FILE     32,768 little-endian words in hexadecimal; without it, a few bytes that print "Hi"
//     +clocks=N     the limit, 100,000 by default
module seg286_bench;
  localparam [1:0] Ts = 2'd1;
  localparam [3:0] Write = 4'h6, IoWrite = 4'hA;
  // mov al,'H'; out 0E9h,al; mov al,'i'; out 0E9h,al; mov al,10; out 0E9h,al; mov al,0; out 0F4h,al
  localparam [127:0] Greeting = 128'hF4E6_00B0_E9E6_0AB0_E9E6_69B0_E9E6_48B0;

  reg clk = 1'b0, reset = 1'b1;
  reg [15:0] ram[0:131071];
  reg [15:0] rom[0:32767];
  reg [15:0] rdata = 16'hFFFF;
  reg [8*1024-1:0] rom_file;
  integer clocks = 0, limit, i;

  wire [1:0] tstate;
  wire [3:0] status;
  wire [23:0] addr;
  wire [15:0] wdata;
  wire bhe_n, lock_n, hlda;

  /* verilator lint_off PINMISSING */  // The observation port is not used.
  seg286_core u_core (
      .clk_i    (clk),
      .ce_i     (1'b1),
      .reset_i  (reset),
      .restart_i(1'b0),
      .tstate_o (tstate),
      .status_o (status),
      .addr_o   (addr),
      .bhe_n_o  (bhe_n),
      .lock_n_o (lock_n),
      .wdata_o  (wdata),
      .hlda_o   (hlda),
      .rdata_i  (rdata),
      .ready_i  (1'b1),
      .hold_i   (1'b0),
      .intr_i   (1'b0),
      .nmi_i    (1'b0),
      .busy_i   (1'b0),
      .error_i  (1'b0)
  );
  /* verilator lint_on PINMISSING */

  initial begin
    for (i = 0; i < 131072; i = i + 1) ram[i] = 16'h0000;
    for (i = 0; i < 32768; i = i + 1) rom[i] = i < 32760 ? 16'hF4F4 : Greeting[16*(i%8)+:16];
    if ($value$plusargs("rom=%s", rom_file)) $readmemh(rom_file, rom);
    if (!$value$plusargs("clocks=%d", limit)) limit = 100000;
    forever #1 clk = !clk;
  end

  wire in_memory = status[3:2] == 2'b01 || status[3:2] == 2'b11;
  wire in_ram = in_memory && addr[23:18] == 6'd0;
  wire in_rom = in_memory && (addr[23:16] == 8'h0F || addr[23:16] == 8'hFF);

  always @(posedge clk) begin
    reset <= 1'b0;
    if (!reset) begin
      clocks <= clocks + 1;
      if (^{tstate, status, addr, wdata, bhe_n, lock_n, hlda} === 1'bx) $fatal(1, "X on a pin at clock %0d", clocks);
      if (clocks == limit) begin
        $display("stopped at the limit of %0d clocks", limit);
        $finish;
      end
    end
    if (!reset && tstate == Ts) begin
      rdata <= in_rom ? rom[addr[15:1]] : in_ram ? ram[addr[17:1]] : 16'hFFFF;
      if (status == Write && in_ram && !addr[0]) ram[addr[17:1]][7:0] <= wdata[7:0];
      if (status == Write && in_ram && !bhe_n) ram[addr[17:1]][15:8] <= wdata[15:8];
      if (status == IoWrite && addr == 24'hE9) $write("%c", wdata[15:8]);
      if (status == IoWrite && addr == 24'hF4) begin
        // The cycle takes this clock and the next.
        $display("status %0d after %0d clocks", wdata[7:0], clocks + 2);
        $finish;
      end
    end
  end
endmodule
