// SPDX-License-Identifier: MIT
// The register file, the instruction pointer and the privilege registers, with the selection of the ALU's two
// operands and of its destination. A byte operand is in bits 7-0; the bits above it mean nothing.
module seg286_registers
  import seg286_uop_pkg::*;
  import seg286_pkg::*;
(
    input logic clk_i,
    input logic ce_i,
    input logic reset_i,

    // Each unit reads its own fields of these.
    /* verilator lint_off UNUSEDSIGNAL */
    input uop_t         uop_i,
    input instruction_t instruction_i,
    input descriptor_t  cache_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic         commit_i,       // the step takes effect at the end of this clock
    input logic         jump_i,         // and jumps to result_i
    input logic         end_i,          // and ends its routine
    input logic         dispatch_i,     // an instruction starts with the next clock
    input logic [ 3:0]  next_length_i,  // of that instruction
    input logic [15:0]  result_i,       // goes to the step's destination

    // Operands that live elsewhere
    input logic [15:0] buffers_i[Buffers],
    input logic [ 1:0] dpl_i,
    input flags_t      flags_i,
    input logic [15:0] msw_i,
    input logic        protected_i,
    input logic [15:0] q_i,
    input logic [ 7:0] vector_i,
    input logic [15:0] error_code_i,
    input logic        external_i,
    input logic [15:0] last_offset_i,

    output logic [15:0] a_o,  // the step's operands; the second only if it has an operation
    output logic [15:0] b_o,

    // The address unit
    input  logic [ 4:0] base_register_i,   // selects base_o, in the same clock
    input  logic [ 2:0] index_register_i,  // selects index_o
    output logic [15:0] base_o,
    output logic [15:0] index_o,
    output space_e      load_space_o,      // the destination's cache, if it is a selector

    output selector_t   sel_o,
    output logic [ 1:0] level_o = '0,  // CPL, unless the routine has set it
    output logic [ 1:0] cpl_o,
    output logic [15:0] start_ip_o     // of the running instruction, or between two of the next
);
  // A place in the register file.
  typedef struct packed {
    logic       narrow;
    logic       high;
    logic [4:0] index;
  } place_t;

  // RESET leaves the registers alone, as on the chip. They are 0 at power-up.
  logic [15:0] file_q[32] = '{default: '0};
  logic [15:0] start_ip_q = '0;  // the architectural IP: it moves when an instruction ends
  logic [15:0] return_ip_q = '0;
  logic [15:0] resume_ip_q = '0;  // the next instruction, or the target of this one's jump
  logic [1:0] cpl_q;

  function automatic place_t general(logic [2:0] number, logic wide);
    if (wide) return '{narrow: 1'b0, high: 1'b0, index: 5'(number)};
    return '{narrow: 1'b1, high: number[2], index: 5'(number[1:0])};
  endfunction

  function automatic place_t selector(logic [1:0] number);
    return '{narrow: 1'b0, high: 1'b0, index: 5'(OperandEs) | 5'(number)};
  endfunction

  function automatic place_t place_of(operand_e operand);
    if (is_numbered_register(operand)) return '{narrow: 1'b0, high: 1'b0, index: 5'(operand)};
    // Three bits tell the named registers apart.
    unique case (operand[2:0])
      3'(OperandReg): return general(instruction_i.modrm.regs, instruction_i.wide);
      3'(OperandRm): return general(instruction_i.modrm.rm, instruction_i.wide);
      3'(OperandSreg): return selector(instruction_i.modrm.regs[1:0]);
      3'(OperandOpcodeSreg): return selector(instruction_i.opcode[4:3]);
      3'(OperandAcc): return general(3'd0, instruction_i.wide);
      3'(OperandAccHigh): return general(instruction_i.wide ? 3'd2 : 3'd4, instruction_i.wide);
      3'(OperandSegSelector): return selector(instruction_i.segment);
      default: return general(3'd4, 1'b0);
    endcase
  endfunction

  function automatic logic [15:0] rare_value_of(operand_e operand);
    unique case (operand)
      OperandDisp: return instruction_i.disp;
      OperandIp: return return_ip_q;
      OperandStartIp: return start_ip_q;
      OperandFlags: return flags_i;
      OperandMsw: return msw_i;
      OperandSelAtLevel: return {sel_o.index, sel_o.in_ldt, level_o};
      OperandLevel: return 16'(level_o);
      OperandDpl: return 16'(dpl_i);
      OperandQ: return q_i;
      OperandVector: return 16'(vector_i);
      OperandErrorCode: return error_code_i;
      OperandExternal: return 16'(external_i);
      OperandLastOffset: return last_offset_i;
      OperandStep: return instruction_i.wide ? (flags_i.df ? -16'd2 : 16'd2) : (flags_i.df ? -16'd1 : 16'd1);
      OperandEscapeWord: return {instruction_i.modrm, instruction_i.opcode};
      OperandCacheLimit: return cache_i.limit;
      OperandCacheBase: return cache_i.base[15:0];
      OperandCacheRights: return {cache_i.access, cache_i.base[23:16]};
      OperandCacheEnd: return expands_down(cache_i.access) ? '1 : cache_i.limit;
      default: return '0;
    endcase
  endfunction

  function automatic logic [15:0] value_of(operand_e operand);
    place_t place;
    logic [15:0] word;
    if (is_register(operand)) begin
      place = place_of(operand);
      word  = file_q[place.index];
      return {word[15:8], place.narrow && place.high ? word[15:8] : word[7:0]};
    end
    if (is_buffer(operand)) return buffers_i[operand[2:0]];
    if (operand == OperandConstant) return uop_i.constant;
    if (operand == OperandImm) return instruction_i.imm;
    return rare_value_of(operand);
  endfunction

  always_comb a_o = value_of(uop_i.a);
  always_comb begin
    b_o = 'x;
    if (uop_i.alu != AluPass) b_o = value_of(uop_i.b);
  end

  assign base_o = file_q[base_register_i];
  assign index_o = file_q[5'(index_register_i)];
  assign sel_o = buffers_i[3'(OperandSel)];
  assign cpl_o = cpl_q;
  assign start_ip_o = start_ip_q;

  // A load's destination is a selector register. The caches are in the same order.
  always_comb begin
    load_space_o = space_e'('x);
    if (uop_i.action != ActionNone) begin
      if (uop_i.dst == OperandSreg) load_space_o = space_e'({2'b00, instruction_i.modrm.regs[1:0]});
      else if (uop_i.dst == OperandOpcodeSreg) load_space_o = space_e'({2'b00, instruction_i.opcode[4:3]});
      else load_space_o = space_e'(4'(uop_i.dst - OperandEs));
    end
  end

  always_ff @(posedge clk_i) begin : write_register
    place_t destination;
    if (ce_i && commit_i && is_register(uop_i.dst)) begin
      destination = place_of(uop_i.dst);
      if (!destination.high) file_q[destination.index][7:0] <= result_i[7:0];
      if (destination.high || !destination.narrow) begin
        file_q[destination.index][15:8] <= destination.high ? result_i[7:0] : result_i[15:8];
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (reset_i) begin
      cpl_q <= '0;
    end else if (ce_i) begin
      if (commit_i) begin
        if (uop_i.dst == OperandLevel) level_o <= result_i[1:0];
        if (uop_i.dst == OperandCpl || (uop_i.dst == OperandCs && uop_i.action == ActionLoad && protected_i)) begin
          cpl_q <= result_i[1:0];
        end
        if (uop_i.dst == OperandStartIp) start_ip_q <= result_i;
        if (jump_i) resume_ip_q <= result_i;
        if (uop_i.action == ActionRaise) begin
          return_ip_q <= start_ip_q;
          level_o     <= cpl_q;
        end
        if (end_i) begin
          start_ip_q  <= resume_ip_q;
          return_ip_q <= resume_ip_q;
          level_o     <= cpl_q;
        end
      end
      if (dispatch_i) begin
        return_ip_q <= resume_ip_q + 16'(next_length_i);
        resume_ip_q <= resume_ip_q + 16'(next_length_i);
      end
    end
  end
endmodule
