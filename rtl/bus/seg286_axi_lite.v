// SPDX-License-Identifier: MIT
// The processor as a 32-bit AXI4-Lite manager, with one transaction at a time. A read that is answered with an
// error gives all ones. AXI4-Lite has no locked access, so an arbiter has to heed lock_o.
module seg286_axi_lite #(
    parameter [31:0] MEMORY_BASE = 32'h0000_0000,
    parameter [31:0] IO_BASE = 32'h0100_0000
) (
    input wire aclk,
    input wire aresetn,

    input  wire       intr_i,    // a level
    input  wire       nmi_i,     // a rising edge
    input  wire [7:0] vector_i,  // taken while inta_o is high
    output wire       inta_o,    // for one clock of each interrupt
    output wire       lock_o,    // from a locked group's first transaction through its last

    output wire [31:0] m_axi_awaddr,
    output wire [ 2:0] m_axi_awprot,
    output wire        m_axi_awvalid,
    input  wire        m_axi_awready,
    output wire [31:0] m_axi_wdata,
    output wire [ 3:0] m_axi_wstrb,
    output wire        m_axi_wvalid,
    input  wire        m_axi_wready,
    /* verilator lint_off UNUSEDSIGNAL */  // The chip knows of no bus error.
    input  wire [ 1:0] m_axi_bresp,
    /* verilator lint_on UNUSEDSIGNAL */
    input  wire        m_axi_bvalid,
    output wire        m_axi_bready,
    output wire [31:0] m_axi_araddr,
    output wire [ 2:0] m_axi_arprot,   // bit 2 is high for a fetch
    output wire        m_axi_arvalid,
    input  wire        m_axi_arready,
    input  wire [31:0] m_axi_rdata,
    input  wire [ 1:0] m_axi_rresp,
    input  wire        m_axi_rvalid,
    output wire        m_axi_rready
);
  localparam [1:0] Okay = 2'b00;

  wire valid, write, fetch;
  wire done = valid && (write ? m_axi_bvalid : m_axi_rvalid);
  reg address_taken_q, data_taken_q;

  assign m_axi_awvalid = valid && write && !address_taken_q;
  assign m_axi_wvalid = valid && write && !data_taken_q;
  assign m_axi_arvalid = valid && !write && !address_taken_q;
  assign m_axi_araddr = m_axi_awaddr;
  assign m_axi_awprot = 3'b000;
  assign m_axi_arprot = {fetch, 2'b00};
  assign m_axi_bready = 1'b1;
  assign m_axi_rready = 1'b1;

  always @(posedge aclk) begin
    if ((m_axi_awvalid && m_axi_awready) || (m_axi_arvalid && m_axi_arready)) address_taken_q <= 1'b1;
    if (m_axi_wvalid && m_axi_wready) data_taken_q <= 1'b1;
    if (done || !aresetn) {address_taken_q, data_taken_q} <= 2'b00;
  end

  seg286_requester #(
      .DATA_WIDTH (32),
      .MEMORY_BASE(MEMORY_BASE),
      .IO_BASE    (IO_BASE)
  ) u_requester (
      .clk_i   (aclk),
      .reset_i (!aresetn),
      .intr_i  (intr_i),
      .nmi_i   (nmi_i),
      .vector_i(vector_i),
      .inta_o  (inta_o),
      .valid_o (valid),
      .write_o (write),
      .fetch_o (fetch),
      .addr_o  (m_axi_awaddr),
      .lanes_o (m_axi_wstrb),
      .wdata_o (m_axi_wdata),
      .lock_o  (lock_o),
      .done_i  (done),
      .rdata_i (m_axi_rdata | {32{m_axi_rresp != Okay}})
  );
endmodule
