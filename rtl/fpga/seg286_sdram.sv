// SPDX-License-Identifier: MIT
// 16 MiB of RAM for seg286_computer in a 16-bit SDR SDRAM of four banks, at least 4,096 rows and 512 columns.
// Each access opens a row, moves one word and closes the row. The chip runs on the inverse of clk_i, so
// commands are steady around its edges, and read data is taken at clk_i's falling edge.
//
// The times are those of PC133 parts, such as the MT48LC16M16A2-75, with a CAS latency of 2.
module seg286_sdram #(
    parameter int CLOCK_HZ = 25_000_000  // up to 66 MHz
) (
    input logic clk_i,
    input logic reset_i,  // until the clock is steady; the contents are lost

    // As the RAM port of seg286_computer.
    input  logic        start_i,
    input  logic        write_i,
    input  logic [23:1] addr_i,
    input  logic [ 1:0] lanes_i,
    input  logic [15:0] wdata_i,
    output logic        busy_o,
    output logic [15:0] rdata_o,

    output logic [ 2:0] command_o,  // RAS#, CAS#, WE#; tie CKE high, and CS# low once reset
    output logic [ 1:0] bank_o,
    output logic [12:0] address_o,
    output logic [ 1:0] mask_o,     // DQM
    output logic [15:0] data_o,
    output logic        drive_o,    // of data_o
    input  logic [15:0] data_i
);
  function automatic int clocks_for(int nanoseconds);
    return int'((longint'(nanoseconds) * CLOCK_HZ + 999_999_999) / 1_000_000_000);
  endfunction

  function automatic int larger(int a, int b);
    return a > b ? a : b;
  endfunction

  localparam int CasLatency = 2;
  localparam int PowerUp = clocks_for(200_000);
  localparam int RefreshPeriod = clocks_for(7_500);  // 8,192 in 64 ms would be one in 7.8 us
  localparam int RowCycle = clocks_for(70);  // tRC and tRFC
  localparam int Precharge = clocks_for(20);  // tRP
  localparam int WriteRecovery = 2;  // tWR
  localparam int ModeDelay = 2;  // tMRD
  // tRCD, and late enough that the row, which closes a clock after a read, has been open for tRAS.
  localparam int RowToColumn = larger(clocks_for(20), clocks_for(45) - 1);
  localparam int ColumnToRow = larger(WriteRecovery + Precharge, RowCycle - RowToColumn);
  localparam int FirstRefreshes = 8;

  localparam logic [2:0] Nop = 3'b111, Activate = 3'b011, Read = 3'b101, Write = 3'b100;
  localparam logic [2:0] PrechargeBanks = 3'b010, Refresh = 3'b001, LoadMode = 3'b000;
  localparam logic [12:0] AllBanksOrAutoPrecharge = 13'h0400;  // A10
  localparam logic [12:0] SingleWords = 13'(CasLatency << 4);

  typedef enum logic [1:0] {
    PoweringUp,
    Starting,
    Idle,
    RowOpen
  } state_e;
  typedef logic [$clog2(PowerUp+1)-1:0] delay_t;
  typedef struct packed {
    logic [11:0] row;
    logic [1:0]  bank;
    logic [8:0]  column;
  } location_t;

  state_e state_q;
  delay_t delay_q;  // clocks until the next command is allowed
  logic [$clog2(RefreshPeriod)-1:0] refresh_timer_q;
  logic [3:0] refreshes_due_q;

  logic waiting_q;  // a request whose row has not been opened
  logic write_q;
  logic [1:0] lanes_q;
  location_t location_q;
  /* verilator lint_off UNUSEDSIGNAL */  // The column is needed only later.
  location_t location;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [CasLatency-1:0] reading_q;

  assign location = waiting_q ? location_q : addr_i;

  always_ff @(negedge clk_i) rdata_o <= data_i;

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      write_q    <= write_i;
      lanes_q    <= lanes_i;
      location_q <= addr_i;
      data_o     <= wdata_i;
      waiting_q  <= 1'b1;
      busy_o     <= 1'b1;
    end
    reading_q <= reading_q << 1;
    if (reading_q[CasLatency-1]) busy_o <= 1'b0;

    command_o <= Nop;
    drive_o <= 1'b0;
    mask_o <= state_q == PoweringUp ? '1 : '0;
    refresh_timer_q <= refresh_timer_q - 1'b1;

    if (delay_q != '0) begin
      delay_q <= delay_q - 1'b1;
    end else if (state_q == PoweringUp) begin
      command_o       <= PrechargeBanks;
      address_o       <= AllBanksOrAutoPrecharge;
      delay_q         <= delay_t'(Precharge - 1);
      refreshes_due_q <= 4'(FirstRefreshes);
      refresh_timer_q <= $bits(refresh_timer_q)'(RefreshPeriod - 1);
      state_q         <= Starting;
    end else if (state_q == RowOpen) begin
      command_o    <= write_q ? Write : Read;
      address_o    <= AllBanksOrAutoPrecharge | 13'(location_q.column);
      delay_q      <= delay_t'(ColumnToRow - 1);
      drive_o      <= write_q;
      reading_q[0] <= !write_q;
      state_q      <= Idle;
      if (write_q) begin
        mask_o <= ~lanes_q;
        busy_o <= 1'b0;
      end
    end else if (refreshes_due_q != '0) begin
      command_o       <= Refresh;
      delay_q         <= delay_t'(RowCycle - 1);
      refreshes_due_q <= refreshes_due_q - 1'b1;
    end else if (state_q == Starting) begin
      command_o <= LoadMode;
      bank_o    <= '0;
      address_o <= SingleWords;
      delay_q   <= delay_t'(ModeDelay - 1);
      state_q   <= Idle;
    end else if (start_i || waiting_q) begin
      command_o <= Activate;
      bank_o    <= location.bank;
      address_o <= 13'(location.row);
      delay_q   <= delay_t'(RowToColumn - 1);
      waiting_q <= 1'b0;
      state_q   <= RowOpen;
    end

    if (refresh_timer_q == '0 && state_q != PoweringUp) begin
      refresh_timer_q <= $bits(refresh_timer_q)'(RefreshPeriod - 1);
      refreshes_due_q <= 4'd1;
    end

    if (reset_i) begin
      state_q   <= PoweringUp;
      delay_q   <= delay_t'(PowerUp);
      command_o <= Nop;
      waiting_q <= 1'b0;
      busy_o    <= 1'b0;
      reading_q <= '0;
    end
  end
endmodule
