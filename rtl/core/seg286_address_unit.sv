// SPDX-License-Identifier: MIT
// The address unit: offset arithmetic, the descriptor caches, and the limit and rights checks. It turns the
// present micro-instruction's transfer into a request for the bus unit, marked refused if it breaks a rule.
// The same checks run in real mode, where every load leaves a writable 64 KiB segment.
module seg286_address_unit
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
    input selector_t    sel_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input logic         running_i,
    input logic         commit_i,

    // The execution unit's registers
    output logic [ 4:0] base_register_o,
    output logic [ 2:0] index_register_o,
    input  logic [15:0] base_i,
    input  logic [15:0] index_i,
    input  logic [15:0] result_i,
    input  logic [ 3:0] load_space_i,  // the cache that belongs to the step's destination
    input  descriptor_t descriptor_i,  // m0-m2
    input  logic [ 7:0] vector_i,
    input  logic        protected_i,
    input  logic [ 1:0] cpl_i,

    output logic        adding_o,  // the extra clock of base + index + displacement
    output logic        issue_o,
    output request_t    request_o,
    output descriptor_t cache_o,   // of the step's space
    output logic [15:0] last_offset_o,
    output space_e      last_space_o,
    output logic        null_selector_o,
    output logic [23:0] cs_base_o,
    output logic [15:0] cs_limit_o
);
  localparam access_t RealModeAccess = 8'h93;

  descriptor_t caches_q[16];
  logic        half_added_q;  // last_offset_o holds base + index

  logic [1:0] mode;
  logic [2:0] rm;
  space_e      space;
  logic [15:0] offset;

  assign mode = instruction_i.modrm.mode;
  assign rm = instruction_i.modrm.rm;
  assign cache_o = caches_q[space];
  assign cs_base_o = caches_q[SpaceCs].base;
  assign cs_limit_o = caches_q[SpaceCs].limit;
  assign null_selector_o = sel_i.index == '0 && !sel_i.in_ldt;
  assign adding_o = uop_i.offset == OffsetEa && ^mode && !rm[2] && !half_added_q;

  always_comb begin
    if (uop_i.space == SpaceSeg) space = space_e'({2'b00, instruction_i.segment});
    else if (uop_i.space == SpaceTable) space = sel_i.in_ldt ? SpaceLdtr : SpaceGdtr;
    else space = uop_i.space;
  end

  always_comb begin
    base_register_o  = uop_i.base;
    index_register_o = 3'(OperandAx);
    if (uop_i.offset == OffsetEa) begin
      index_register_o = rm[0] ? 3'(OperandDi) : 3'(OperandSi);
      unique case (rm)
        3'd0, 3'd1, 3'd7: base_register_o = 5'(OperandBx);
        3'd4: base_register_o = 5'(OperandSi);
        3'd5: base_register_o = 5'(OperandDi);
        default: base_register_o = 5'(OperandBp);
      endcase
    end
  end

  // One adder with two inputs forms every offset, which is why three parts take a second clock.
  always_comb begin : add_offset
    logic [15:0] x, y;
    x = base_i;
    y = uop_i.constant;
    unique case (uop_i.offset)
      OffsetBase: ;
      OffsetEa: begin
        if (half_added_q) x = last_offset_o;
        else if (mode == 2'd0 && rm == 3'd6) x = '0;
        y = rm[2] || half_added_q ? instruction_i.disp : index_i;
      end
      OffsetLast: x = last_offset_o;
      OffsetImm: {x, y} = {instruction_i.imm, 16'd0};
      OffsetXlat: y = {8'h00, index_i[7:0]};
      OffsetDescriptor: x = {sel_i.index, 3'd0};
      OffsetAccessByte: {x, y} = {sel_i.index, 3'd0, 16'd5};
      OffsetGate: x = protected_i ? {5'd0, vector_i, 3'd0} : {6'd0, vector_i, 2'd0};
      default: x = '0;
    endcase
    offset = x + y;
  end

  function automatic logic permitted(logic word, logic write);
    logic [16:0] last = 17'(offset) + 17'(word);
    logic inside_limit = last <= 17'(cache_o.limit);
    if (space > SpaceDs && space != SpaceNewSs) return inside_limit;
    if (!cache_o.access.present) return 1'b0;
    if (cache_o.access.code) return inside_limit && !write && cache_o.access.readable_or_writable;
    if (write && !cache_o.access.readable_or_writable) return 1'b0;
    return cache_o.access.conforming_or_down ? offset > cache_o.limit && !last[16] : inside_limit;
  endfunction

  function automatic status_e status_of(transfer_e transfer);
    unique case (transfer)
      TransferWrite, TransferCheckWrite: return space == SpaceIo ? StatusIoWrite : StatusWrite;
      TransferAcknowledge: return StatusAcknowledge;
      TransferHalt: return StatusHalt;
      default: return space == SpaceIo ? StatusIoRead : StatusRead;
    endcase
  endfunction

  always_comb begin : form_request
    logic word, segmented, refused;
    request_o = 'x;
    issue_o   = 1'b0;
    word      = 'x;
    segmented = 'x;
    refused   = 'x;
    if (uop_i.transfer != TransferNone) begin
      word = uop_i.size == SizeWord || (uop_i.size == SizeOperand && instruction_i.wide);
      segmented = space <= SpaceNewSs;
      refused = segmented && !permitted(word, uop_i.transfer inside {TransferWrite, TransferCheckWrite});
      issue_o = commit_i && (uop_i.transfer > TransferCheckWrite || (uop_i.transfer >= TransferCheck && refused));
      request_o = '{
          after_data: uop_i.after_data,
          refused: refused,
          word: word,
          lock: uop_i.lock == LockLocked || (uop_i.lock == LockLockable && instruction_i.lock),
          forwarded: uop_i.data == DataForwarded,
          buffer: uop_i.buffer,
          system: uop_i.system,
          cpl: cpl_i,
          status: status_of(uop_i.transfer),
          data: uop_i.data == DataResult ? result_i : index_i,
          address: (segmented ? cache_o.base : 24'd0) + 24'(offset)
      };
    end
  end

  function automatic descriptor_t loaded_cache();
    descriptor_t loaded = descriptor_i;
    if (uop_i.action == ActionLoadRaw) return loaded;
    if (uop_i.action == ActionInvalidate || (protected_i && null_selector_o)) return '0;
    // Intel's LOADALL paper says that a real-mode load resets the limit and the rights too.
    if (!protected_i) return '{access: RealModeAccess, base: {4'h0, result_i, 4'h0}, limit: 16'hFFFF};
    loaded.access.accessed |= loaded.access.segment;
    return loaded;
  endfunction

  always_ff @(posedge clk_i) begin
    if (reset_i) begin
      half_added_q <= 1'b0;
    end else if (ce_i) begin
      if (running_i && adding_o) begin
        half_added_q  <= 1'b1;
        last_offset_o <= offset;
      end else if (commit_i || uop_i.offset != OffsetEa) begin
        half_added_q <= 1'b0;
      end
      if (commit_i) begin
        if (uop_i.transfer == TransferJump) begin
          last_offset_o <= result_i;
          last_space_o  <= SpaceCs;
        end else if (uop_i.transfer != TransferNone) begin
          last_offset_o <= offset;
          last_space_o  <= space;
        end
        if (uop_i.action inside {ActionLoad, ActionLoadRaw, ActionInvalidate}) begin
          caches_q[load_space_i] <= loaded_cache();
        end
      end
    end
  end
endmodule
