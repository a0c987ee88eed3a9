// SPDX-License-Identifier: MIT
// The top level that Verilator builds: the core and its counters, one processor clock to each edge of clk_i.
module seg286_sim (
    input logic clk_i,
    input logic reset_i,
    input logic restart_i,

    output logic [ 1:0] tstate_o,
    output logic [ 3:0] status_o,
    output logic [23:0] addr_o,
    output logic        bhe_n_o,
    output logic        lock_n_o,
    output logic [15:0] wdata_o,
    output logic        hlda_o,
    input  logic [15:0] rdata_i,
    input  logic        ready_i,
    input  logic        hold_i,
    input  logic        intr_i,
    input  logic        nmi_i,
    input  logic        busy_i,
    input  logic        error_i,
    input  logic        pereq_i,
    output logic        peack_o,
    output logic [ 3:0] next_status_o,
    output logic [23:0] next_addr_o,

    output logic [11:0] obs_events_o,
    output logic [ 2:0] obs_activity_o,
    output logic [15:0] obs_ip_o,
    output logic [15:0] obs_offset_o,
    output logic [15:0] obs_error_o,
    output logic [ 3:0] obs_length_o,
    output logic [ 2:0] obs_segment_o,
    output logic [23:0] obs_descriptor_o,
    output logic [ 7:0] obs_vector_o,
    output logic [ 1:0] obs_cpl_o,
    output logic [ 1:0] obs_bus_cpl_o,
    output logic        obs_bus_system_o,
    output logic [10:0] obs_upc_o,

    output logic [63:0] selected_counter_o
);
  seg286_processor u_core (
      .ce_i(1'b1),
      .*
  );

  seg286_counters #(
      .WIDTH(64)
  ) u_counters (
      .clk_i,
      .ce_i          (1'b1),
      .reset_i,
      .tstate_i      (tstate_o),
      .status_i      (status_o),
      .addr_i        (addr_o[15:0]),
      .wdata_i       (wdata_o[5:0]),
      .obs_events_i  (obs_events_o),
      .obs_activity_i(obs_activity_o),
      .obs_segment_i (obs_segment_o),
      .obs_vector_i  (obs_vector_o),
      .selected_o    (selected_counter_o)
  );
endmodule
