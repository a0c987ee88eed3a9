// SPDX-License-Identifier: MIT
// The core in the 80286's package: the data sheet's pins, three-state where the chip's are.
module seg286_chip (
    input  logic        CLK,
    input  logic        RESET,
    output wire  [23:0] A,
    inout  wire  [15:0] D,
    output wire         BHE_N,
    output wire         S1_N,
    output wire         S0_N,
    output wire         M_IO,
    output wire         COD_INTA,
    output wire         LOCK_N,
    input  logic        READY_N,
    input  logic        HOLD,
    output logic        HLDA,
    input  logic        INTR,
    input  logic        NMI,
    input  logic        PEREQ,
    output wire         PEACK_N,
    input  logic        BUSY_N,
    input  logic        ERROR_N
);
  logic ce, ready, busy, error, hold, peack;
  logic [1:0] tstate;
  logic [3:0] status, next_status;
  logic [23:0] cycle_address, next_address, address;
  logic [15:0] wdata, data;
  logic cycle_bhe_n, bhe_n, lock_n, s1_n, s0_n, m_io, cod_inta;
  logic control_enable, address_enable, data_enable;

  /* verilator lint_off PINMISSING */  // The observation port has no pins, and HLDA comes from u_pins.
  seg286_processor u_core (
      .clk_i        (!CLK),
      .ce_i         (ce),
      .reset_i      (RESET),
      .restart_i    (1'b0),
      .tstate_o     (tstate),
      .status_o     (status),
      .addr_o       (cycle_address),
      .bhe_n_o      (cycle_bhe_n),
      .lock_n_o     (lock_n),
      .wdata_o      (wdata),
      .next_status_o(next_status),
      .next_addr_o  (next_address),
      .rdata_i      (D),
      .ready_i      (ready),
      .hold_i       (hold),
      .intr_i       (INTR),
      .nmi_i        (NMI),
      .busy_i       (busy),
      .error_i      (error),
      .pereq_i      (PEREQ),
      .peack_o      (peack)
  );
  /* verilator lint_on PINMISSING */

  seg286_pin_timing u_pins (
      .clk_i             (CLK),
      .reset_i           (RESET),
      .ready_n_i         (READY_N),
      .busy_n_i          (BUSY_N),
      .error_n_i         (ERROR_N),
      .hold_i            (HOLD),
      .hlda_o            (HLDA),
      .s1_n_o            (s1_n),
      .s0_n_o            (s0_n),
      .m_io_o            (m_io),
      .cod_inta_o        (cod_inta),
      .bhe_n_o           (bhe_n),
      .control_enable_o  (control_enable),
      .address_o         (address),
      .address_enable_o  (address_enable),
      .data_o            (data),
      .data_enable_o     (data_enable),
      .core_ce_o         (ce),
      .core_ready_o      (ready),
      .core_busy_o       (busy),
      .core_error_o      (error),
      .core_hold_o       (hold),
      .core_tstate_i     (tstate),
      .core_status_i     (status),
      .core_addr_i       (cycle_address),
      .core_bhe_n_i      (cycle_bhe_n),
      .core_wdata_i      (wdata),
      .core_next_status_i(next_status),
      .core_next_addr_i  (next_address)
  );

  assign A = address_enable ? address : 'z;
  assign D = data_enable ? data : 'z;
  assign BHE_N = control_enable ? bhe_n : 1'bz;
  assign S1_N = control_enable ? s1_n : 1'bz;
  assign S0_N = control_enable ? s0_n : 1'bz;
  assign M_IO = control_enable ? m_io : 1'bz;
  assign COD_INTA = control_enable ? cod_inta : 1'bz;
  assign LOCK_N = control_enable ? lock_n : 1'bz;
  assign PEACK_N = control_enable ? !peack : 1'bz;
endmodule
