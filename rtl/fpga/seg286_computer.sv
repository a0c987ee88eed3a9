// SPDX-License-Identifier: MIT
// A small computer but for its RAM: the core, a ROM, a serial port, a timer and the counters, at the addresses
// that they have on the SystemC board. While the RAM is busy the processor's clock is held, so every count is
// that of a memory with no wait state. A break on the serial line resets the computer and is echoed, so the
// other end can tell that it has. docs/integrate/fpga.md has the map.
module seg286_computer
  import seg286_pkg::*;
#(
    parameter int CLOCK_HZ = 25_000_000,
    parameter int BAUD = 500_000,  // the kernel needs 32 clocks a bit or more
    parameter ROM_FILE = ""  // for $readmemh: a little-endian word a line
) (
    input  logic       clk_i,
    input  logic       reset_i,   // synchronous; needed once after power-up
    input  logic       serial_i,
    output logic       serial_o,
    output logic [7:0] status_o,  // the byte last written to port F4h

    output logic        ram_start_o,  // for one clock, in which the next four are valid
    output logic        ram_write_o,
    output logic [23:1] ram_addr_o,
    output logic [ 1:0] ram_lanes_o,  // of the even byte in bit 0, of the odd one in bit 1
    output logic [15:0] ram_wdata_o,
    input  logic        ram_busy_i,   // may be high from the clock after a start
    input  logic [15:0] ram_rdata_i   // valid in the first clock after that which is not busy
);
  localparam int ClocksPerBit = (CLOCK_HZ + BAUD / 2) / BAUD;
  localparam logic [15:0] ConsolePort = 16'h00E9, ExitPort = 16'h00F4, CounterPort = 16'h0320;
  localparam logic [15:0] SerialDataPort = 16'h03F8, SerialStatusPort = 16'h03FD;
  localparam logic [15:0] TimerPort = 16'h0310;
  localparam logic [15:0] TimerVector = 16'h0020;

  logic reset_q = 1'b1;
  logic [1:0] tstate;
  logic [3:0] status;
  logic [23:0] addr;
  logic [15:0] wdata, rdata, port_word_q;
  logic bhe_n, ready;

  logic [11:0] events;
  logic [2:0] activity, segment;
  logic [7:0] vector_number;
  logic [63:0] counter;

  logic timer_selected, timer_interrupt;
  logic [15:0] timer_word;

  logic received, line_break, can_send, transmitted;
  logic [7:0] received_byte;

  // Whether the cycle carries this port's byte.
  function automatic logic reaches(logic [15:0] port);
    return addr[15:1] == port[15:1] && (port[0] ? !bhe_n : !addr[0]);
  endfunction

  logic starts, sends;
  assign starts = tstate == Ts && !reset_q && !ram_busy_i;
  always_comb sends = status == StatusIoWrite && (reaches(SerialDataPort) || reaches(ConsolePort));
  assign timer_selected = addr[15:3] == TimerPort[15:3];
  assign ready = !sends || can_send;

  logic [15:0] rom[32768];
  initial if (ROM_FILE != "") $readmemh(ROM_FILE, rom);

  logic in_rom, in_memory, from_rom_q, from_ram_q;
  logic [15:0] rom_word_q;
  assign in_rom = addr[23:16] == 8'h0F || addr[23:16] == 8'hFF;
  assign in_memory = status == StatusRead || status == StatusWrite || status == StatusFetch;
  assign rdata = from_rom_q ? rom_word_q : from_ram_q ? ram_rdata_i : port_word_q;

  assign ram_start_o = starts && in_memory && !in_rom;
  assign ram_write_o = status == StatusWrite;
  assign ram_addr_o = addr[23:1];
  assign ram_lanes_o = {!bhe_n, !addr[0]};
  assign ram_wdata_o = wdata;

  always_ff @(posedge clk_i) begin
    if (starts) begin
      rom_word_q <= rom[addr[15:1]];
      from_rom_q <= in_memory && in_rom;
      from_ram_q <= in_memory && !in_rom;
    end
  end

  always_ff @(posedge clk_i) begin
    reset_q  <= reset_i || line_break;
    serial_o <= reset_i || (transmitted && !line_break);
    if (reset_q) status_o <= '0;
    else if (starts && status == StatusIoWrite && reaches(ExitPort)) status_o <= wdata[7:0];

    if (starts && status == StatusAcknowledge) port_word_q <= TimerVector;
    if (starts && status == StatusIoRead) begin
      port_word_q <= '1;
      if (timer_selected) port_word_q <= timer_word;
      if (addr[15:3] == CounterPort[15:3]) port_word_q <= counter[16*addr[2:1]+:16];
      if (reaches(SerialDataPort)) port_word_q[7:0] <= received_byte;
      if (reaches(SerialStatusPort)) port_word_q[15:8] <= {1'b0, can_send, can_send, 4'd0, received};
    end
  end

  /* verilator lint_off PINCONNECTEMPTY */  // There is no other bus master, and no tracer.
  seg286_core u_core (
      .clk_i,
      .ce_i            (!ram_busy_i),
      .reset_i         (reset_q),
      .restart_i       (1'b0),
      .tstate_o        (tstate),
      .status_o        (status),
      .addr_o          (addr),
      .bhe_n_o         (bhe_n),
      .lock_n_o        (),
      .wdata_o         (wdata),
      .hlda_o          (),
      .rdata_i         (rdata),
      .ready_i         (ready),
      .hold_i          (1'b0),
      .intr_i          (timer_interrupt),
      .nmi_i           (1'b0),
      .busy_i          (1'b0),
      .error_i         (1'b0),
      .obs_events_o    (events),
      .obs_activity_o  (activity),
      .obs_ip_o        (),
      .obs_offset_o    (),
      .obs_error_o     (),
      .obs_length_o    (),
      .obs_segment_o   (segment),
      .obs_descriptor_o(),
      .obs_vector_o    (vector_number),
      .obs_cpl_o       (),
      .obs_bus_cpl_o   (),
      .obs_bus_system_o(),
      .obs_upc_o       ()
  );
  /* verilator lint_on PINCONNECTEMPTY */

  seg286_counters #(
      .WIDTH(64),
      .PORT (CounterPort)
  ) u_counters (
      .clk_i,
      .ce_i          (!ram_busy_i),
      .reset_i       (reset_q),
      .tstate_i      (tstate),
      .status_i      (status),
      .addr_i        (addr[15:0]),
      .wdata_i       (wdata[5:0]),
      .obs_events_i  (events),
      .obs_activity_i(activity),
      .obs_segment_i (segment),
      .obs_vector_i  (vector_number),
      .selected_o    (counter)
  );

  seg286_timer #(
      .CLOCK_HZ(CLOCK_HZ)
  ) u_timer (
      .clk_i,
      .reset_i    (reset_q),
      .write_i    (starts && status == StatusIoWrite && timer_selected),
      .register_i (addr[2:1]),
      .wdata_i    (wdata),
      .rdata_o    (timer_word),
      .interrupt_o(timer_interrupt)
  );

  seg286_serial_receiver #(
      .CLOCKS_PER_BIT(ClocksPerBit)
  ) u_receiver (
      .clk_i,
      .reset_i(reset_q),
      .line_i (serial_i),
      .valid_o(received),
      .byte_o (received_byte),
      .take_i (starts && status == StatusIoRead && reaches(SerialDataPort)),
      .break_o(line_break)
  );

  seg286_serial_transmitter #(
      .CLOCKS_PER_BIT(ClocksPerBit)
  ) u_transmitter (
      .clk_i,
      .reset_i(reset_q),
      .send_i (tstate == Tc && sends),
      .byte_i (addr[15:1] == ConsolePort[15:1] ? wdata[15:8] : wdata[7:0]),
      .idle_o (can_send),
      .line_o (transmitted)
  );
endmodule
