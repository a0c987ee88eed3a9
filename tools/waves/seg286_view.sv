// SPDX-License-Identifier: MIT
// The signals that the GTKWave layouts show, under steady names and with states spelt as text. Only the
// traced model has this module; nothing reads its signals.
/* verilator lint_off UNUSEDSIGNAL */
module seg286_view
  import seg286_pkg::*;
(
    input logic        clk,
    input logic [ 1:0] tstate_code,
    input logic [ 3:0] status,
    input logic [23:0] address,
    input logic [15:0] read_data,
    input logic [15:0] write_data,
    input logic        bhe_n,
    input logic        lock_n,
    input logic        system,
    input logic        ready,
    input logic        hold,
    input logic        hlda,
    input events_t     events,
    input logic [ 2:0] activity_code,
    input logic [10:0] upc,
    input logic        protected_mode,
    input logic [ 1:0] ring,
    input logic [15:0] ip,
    input logic [15:0] flags
);
  /* verilator lint_off UNDRIVEN */  // The host sets these two.
  logic [63:0] clock  /*verilator public_flat_rw*/;
  logic [32*8-1:0] function_name  /*verilator public_flat_rw*/;
  /* verilator lint_on UNDRIVEN */
  logic [2*8-1:0] tstate;
  logic [5*8-1:0] cycle, activity, happening;
  logic [15:0] data, ax, cx, dx, bx, sp, bp, si, di;

  always_comb begin
    unique case (tstate_e'(tstate_code))
      Ti: tstate = "Ti";
      Ts: tstate = "Ts";
      Tc: tstate = "Tc";
      Th: tstate = "Th";
    endcase

    case (status_e'(status))
      StatusAcknowledge: cycle = "inta ";
      StatusHalt: cycle = "halt ";
      StatusRead: cycle = "read ";
      StatusWrite: cycle = "write";
      StatusIoRead: cycle = "in   ";
      StatusIoWrite: cycle = "out  ";
      default: cycle = "fetch";
    endcase
    if (tstate_code == Ti || tstate_code == Th) cycle = "     ";

    case (activity_e'(activity_code))
      ActivityWork: activity = "work ";
      ActivityWaitInstruction: activity = "queue";
      ActivityWaitRead: activity = "data ";
      ActivityWaitBus: activity = "bus  ";
      default: activity = "halt ";
    endcase

    // The rarest event of the clock.
    happening = "     ";
    if (events.retire) happening = "done ";
    if (events.entered) happening = "enter";
    if (events.descriptor_fetch) happening = "desc ";
    if (events.segment_load) happening = "load ";
    if (events.accessed_write) happening = "A=1  ";
    if (events.gate) happening = "gate ";
    if (events.task_switch) happening = "task ";
    if (events.interrupted) happening = "intr ";
    if (events.access_refused) happening = "deny ";
    if (events.fault) happening = "fault";
  end

  assign data = status[1:0] == 2'b10 ? write_data : read_data;

  `define SEG286_FILE(index) seg286_sim.u_core.u_execution.u_registers.file_q[index]
  `define SEG286_SEGMENT(index) \
      .selector(`SEG286_FILE(8 + index)), .cache(seg286_sim.u_core.u_address.caches_q[index])
  assign {ax, cx, dx, bx} = {`SEG286_FILE(0), `SEG286_FILE(1), `SEG286_FILE(2), `SEG286_FILE(3)};
  assign {sp, bp, si, di} = {`SEG286_FILE(4), `SEG286_FILE(5), `SEG286_FILE(6), `SEG286_FILE(7)};
  seg286_segment_view es (`SEG286_SEGMENT(0));
  seg286_segment_view cs (`SEG286_SEGMENT(1));
  seg286_segment_view ss (`SEG286_SEGMENT(2));
  seg286_segment_view ds (`SEG286_SEGMENT(3));
  seg286_segment_view ldtr (`SEG286_SEGMENT(4));
  seg286_segment_view tr (`SEG286_SEGMENT(5));

  // Software writes into the LDT or the GDT. The slot and the limit of the latest such write stay on show.
  logic descriptor_write  /*verilator public_flat_rd*/;
  logic [15:0] written_selector = '0, written_limit = '0;

  // The offset of the bus cycle in a table; bit 16 is set if it lies outside.
  function automatic logic [16:0] offset_in(descriptor_t table_cache);
    logic [23:0] offset;
    offset = address - table_cache.base;
    offset_in = {offset > 24'(table_cache.limit), offset[15:0]};
  endfunction

  always_ff @(posedge clk) begin
    descriptor_write <= 1'b0;
    if (tstate_code == Ts && status == StatusWrite && !system && protected_mode) begin
      logic [16:0] in_ldt, in_gdt, offset;
      logic is_local;
      in_ldt   = offset_in(ldtr.cache);
      in_gdt   = offset_in(seg286_sim.u_core.u_address.caches_q[6]);
      is_local = ldtr.cache.access.present && !in_ldt[16];
      offset   = is_local ? in_ldt : in_gdt;
      if (!offset[16]) begin
        descriptor_write <= 1'b1;
        written_selector <= {offset[15:3], {3{is_local}}};
        if (offset[2:0] == '0) written_limit <= write_data;
      end
    end
  end
endmodule

bind seg286_sim seg286_view view (
    .clk          (clk_i),
    .tstate_code  (tstate_o),
    .status       (status_o),
    .address      (addr_o),
    .read_data    (rdata_i),
    .write_data   (wdata_o),
    .bhe_n        (bhe_n_o),
    .lock_n       (lock_n_o),
    .system       (obs_bus_system_o),
    .ready        (ready_i && tstate_o == seg286_pkg::Tc),
    .hold         (hold_i),
    .hlda         (hlda_o),
    .events       (obs_events_o),
    .activity_code(obs_activity_o),
    .upc          (obs_upc_o),
    .protected_mode(u_core.protected_mode),
    .ring         (obs_cpl_o),
    .ip           (u_core.u_execution.u_registers.start_ip_q),
    .flags        (u_core.u_execution.u_flags.flags_q)
);
