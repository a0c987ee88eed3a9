// SPDX-License-Identifier: MIT
// Takes a byte a clock and spends one more clock on each byte that it sign-extends. In the clock after an
// instruction's last step, done_o is high and instruction_o is that instruction with its microcode entries.
// The two tables come from the `opcode` lines of the microcode.
module seg286_decoder
  import seg286_uop_pkg::*;
  import seg286_pkg::*;
(
    input logic clk_i,
    input logic ce_i,
    input logic reset_i,
    input logic flush_i,  // drops the instruction being decoded

    input  logic [7:0] byte_i,
    input  logic       byte_valid_i,
    input  logic       exhausted_i,  // the code segment has no more bytes
    output logic       take_o,       // byte_i is used in this clock

    input  logic         room_i,  // the queue can take the instruction being decoded
    output logic         done_o,
    output instruction_t instruction_o
);
  localparam logic [3:0] MaxLength = 4'd10;
  localparam logic [1:0] Ss = 2'(SpaceSs), Ds = 2'(SpaceDs);
  localparam logic [7:0] Lock = 8'hF0, IcePrefix = 8'hF1, Repne = 8'hF2, Repe = 8'hF3, TwoByteOpcode = 8'h0F;
  localparam logic [7:0] SegmentPrefix = 8'b001?_?110;  // with the register in the two open bits

  typedef enum logic [3:0] {
    Opcode, SecondOpcode, Modrm, DispLow, DispHigh, ImmLow, ImmHigh, DispSign, ImmSign, Done
  } state_e;

  format_t  formats [512];
  routine_t routines[512];
  `include "seg286_decode_tables.svh"

  state_e state_q;
  logic fresh_q;  // the next byte is an instruction's first
  logic [8:0] routine_q = '0;
  logic by_reg_q = 1'b0, has_modrm_q = 1'b0, wide_q = 1'b0, short_disp_q = 1'b0;
  logic [7:0] immediate_regs_q = '0;
  immediate_e immediate_q = ImmediateNone;
  logic lock_q = 1'b0, rep_q = 1'b0, rep_while_zero_q = 1'b0, overridden_q = 1'b0;
  logic [1:0] segment_q = '0;
  logic [3:0] length_q = '0;
  logic [7:0] opcode_q = '0;
  modrm_t modrm_q = '0;
  logic [15:0] disp_q = '0, imm_q = '0;

  logic extending;
  assign extending = state_q == DispSign || state_q == ImmSign;
  assign take_o = room_i && byte_valid_i && !extending;

  always_comb begin
    instruction_o = 'x;
    if (done_o) begin
      instruction_o = '{
          routine: routines[routine_q],
          has_modrm: has_modrm_q,
          wide: wide_q,
          lock: lock_q,
          rep: rep_q,
          rep_while_zero: rep_while_zero_q,
          segment: segment_q,
          length: length_q,
          opcode: opcode_q,
          modrm: modrm_q,
          disp: disp_q,
          imm: imm_q
      };
    end
  end

  function automatic state_e first_of(immediate_e immediate);
    return immediate == ImmediateNone ? Done : ImmLow;
  endfunction

  always_ff @(posedge clk_i) begin : step
    state_e next;
    format_t format;
    modrm_t modrm;
    immediate_e immediate;

    if (reset_i || (ce_i && flush_i)) begin
      state_q <= Opcode;
      fresh_q <= 1'b1;
      done_o  <= 1'b0;
    end else if (ce_i) begin
      next = state_q;
      if (fresh_q) begin
        lock_q       <= 1'b0;
        rep_q        <= 1'b0;
        overridden_q <= 1'b0;
        wide_q       <= 1'b1;
        segment_q    <= Ds;
        imm_q        <= '0;
      end

      if (take_o) begin
        fresh_q  <= 1'b0;
        length_q <= fresh_q ? 4'd1 : length_q + 4'd1;
        unique case (state_q)
          Opcode, SecondOpcode: begin
            if (state_q == Opcode && byte_i ==? SegmentPrefix) begin
              overridden_q <= 1'b1;
              segment_q    <= byte_i[4:3];
            end else if (state_q == Opcode && byte_i inside {Lock, IcePrefix, Repne, Repe}) begin
              // Only an in-circuit emulator notices its prefix.
              if (byte_i == Lock) lock_q <= 1'b1;
              if (byte_i inside {Repne, Repe}) begin
                rep_q            <= 1'b1;
                rep_while_zero_q <= byte_i == Repe;
              end
            end else if (state_q == Opcode && byte_i == TwoByteOpcode) begin
              next = SecondOpcode;
            end else begin
              format = formats[{state_q==SecondOpcode, byte_i}];
              opcode_q         <= byte_i;
              has_modrm_q      <= format.modrm;
              wide_q           <= format.wide;
              by_reg_q         <= format.by_reg;
              immediate_q      <= format.immediate;
              immediate_regs_q <= format.immediate_regs;
              routine_q        <= format.first_routine + 9'(!format.modrm && rep_q && !fresh_q);
              // Without ModRM, the register is in the opcode and an address is direct.
              modrm_q          <= '{mode: 2'd0, regs: byte_i[2:0], rm: 3'd6};
              short_disp_q     <= 1'b0;
              disp_q           <= '0;
              next = format.modrm ? Modrm : format.disp16 ? DispLow : first_of(format.immediate);
            end
          end
          Modrm: begin
            modrm     = byte_i;
            immediate = immediate_regs_q[modrm.regs] ? immediate_q : ImmediateNone;
            modrm_q      <= modrm;
            immediate_q  <= immediate;
            short_disp_q <= modrm.mode == 2'd1;
            routine_q    <= routine_q + 9'({by_reg_q ? modrm.regs : 3'd0, names_register(modrm)});
            if (!overridden_q && uses_bp(modrm)) segment_q <= Ss;
            next = is_displaced(modrm) || is_direct(modrm) ? DispLow : first_of(immediate);
          end
          DispLow: begin
            disp_q[7:0] <= byte_i;
            next = short_disp_q ? DispSign : DispHigh;
          end
          DispHigh: begin
            disp_q[15:8] <= byte_i;
            next = first_of(immediate_q);
          end
          ImmLow: begin
            imm_q[7:0] <= byte_i;
            next = immediate_q == ImmediateWord ? ImmHigh : immediate_q == ImmediateByte ? Done : ImmSign;
          end
          default: begin
            imm_q[15:8] <= byte_i;
            next = Done;
          end
        endcase
        if (!fresh_q && length_q == MaxLength) begin
          routine_q <= RoutineBadInstruction;
          next = Done;
        end
      end else if (state_q == DispSign) begin
        disp_q[15:8] <= {8{disp_q[7]}};
        next = first_of(immediate_q);
      end else if (state_q == ImmSign) begin
        imm_q[15:8] <= {8{imm_q[7]}};
        next = Done;
      end else if (room_i && exhausted_i) begin
        // Running off the end of CS faults only if execution gets here.
        routine_q <= RoutineBadInstruction;
        wide_q    <= 1'b1;
        next = Done;
      end

      done_o  <= next == Done;
      state_q <= next == Done ? Opcode : next;
      if (next == Done) fresh_q <= 1'b1;
    end
  end
endmodule
