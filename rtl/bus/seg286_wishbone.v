// SPDX-License-Identifier: MIT
// The processor as a Wishbone B4 master with classic cycles, little-endian, of 8-bit granularity. A locked
// group is one cycle, with LOCK_O high. A read that ends in ERR_I gives all ones.
module seg286_wishbone #(
    parameter DATA_WIDTH = 32,  // 16 or 32
    parameter [31:0] MEMORY_BASE = 32'h0000_0000,
    parameter [31:0] IO_BASE = 32'h0100_0000
) (
    input wire clk_i,
    input wire rst_i,

    input  wire       intr_i,    // a level
    input  wire       nmi_i,     // a rising edge
    input  wire [7:0] vector_i,  // taken while inta_o is high
    output wire       inta_o,    // for one clock of each interrupt

    output wire                    wb_cyc_o,
    output wire                    wb_stb_o,
    output wire                    wb_lock_o,
    output wire                    wb_we_o,
    output wire                    wb_fetch_o,  // an address tag: this read is of code
    output wire [            31:0] wb_adr_o,    // in bytes
    output wire [DATA_WIDTH/8-1:0] wb_sel_o,
    output wire [  DATA_WIDTH-1:0] wb_dat_o,
    input  wire [  DATA_WIDTH-1:0] wb_dat_i,
    input  wire                    wb_ack_i,
    input  wire                    wb_err_i
);
  assign wb_cyc_o = wb_stb_o || wb_lock_o;

  seg286_requester #(
      .DATA_WIDTH (DATA_WIDTH),
      .MEMORY_BASE(MEMORY_BASE),
      .IO_BASE    (IO_BASE)
  ) u_requester (
      .clk_i   (clk_i),
      .reset_i (rst_i),
      .intr_i  (intr_i),
      .nmi_i   (nmi_i),
      .vector_i(vector_i),
      .inta_o  (inta_o),
      .valid_o (wb_stb_o),
      .write_o (wb_we_o),
      .fetch_o (wb_fetch_o),
      .addr_o  (wb_adr_o),
      .lanes_o (wb_sel_o),
      .wdata_o (wb_dat_o),
      .lock_o  (wb_lock_o),
      .done_i  (wb_stb_o && (wb_ack_i || wb_err_i)),
      .rdata_i (wb_dat_i | {DATA_WIDTH{wb_err_i}})
  );
endmodule
