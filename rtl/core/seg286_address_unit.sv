// SPDX-License-Identifier: MIT
// The address unit: offset arithmetic, the descriptor caches, and the limit and rights checks. It turns the
// present micro-instruction's transfer into a request for the bus unit, marked refused if it breaks a rule.
// The same checks run in real mode, where a load sets the base, makes the segment writable and keeps its limit.
module seg286_address_unit
  import seg286_uop_pkg::*;
  import seg286_pkg::*;
(
    input logic clk_i,
    input logic ce_i,
    input logic reset_i,
    input logic restart_i,  // cancels the step, and aims the prefetcher at CS again

    // Each unit reads its own fields of these.
    /* verilator lint_off UNUSEDSIGNAL */
    input uop_t         uop_i,
    input instruction_t instruction_i,
    /* verilator lint_on UNUSEDSIGNAL */
    input selector_t    sel_i,
    input logic         running_i,  // uop_i is live, though it may be waiting
    input logic         commit_i,   // it takes effect at the end of this clock

    // The execution unit's registers
    output logic [ 4:0] base_register_o,   // selects base_i, in the same clock
    output logic [ 2:0] index_register_o,  // selects index_i
    input  logic [15:0] base_i,
    input  logic [15:0] index_i,
    input  logic [15:0] result_i,          // the ALU's: data to write, a jump's target or a selector
    input  space_e      load_space_i,      // the cache that belongs to the step's destination
    input  descriptor_t descriptor_i,      // m0-m2
    input  logic [ 7:0] vector_i,
    input  logic        protected_i,
    input  logic [ 1:0] cpl_i,

    // The bus unit
    input  logic     refused_i,     // the last request was refused, so no other may follow it
    input  logic     group_open_i,  // the last request was locked
    output logic     announce_o,    // a request will follow the extra clock of its address
    output logic     issue_o,
    output request_t request_o,     // valid in any step that has a transfer

    output logic        adding_o,       // the extra clock of base + index + displacement
    output descriptor_t cache_o,        // of the step's space
    output logic [15:0] last_offset_o = '0,      // of the latest transfer or jump
    output space_e      last_space_o = SpaceEs,
    output logic        last_pushed_o = 1'b0,    // it was a write at an offset from SP
    output logic [23:0] fetch_base_o = '0,       // where the prefetcher works: CS, or a far transfer's target
    output logic [15:0] fetch_limit_o = '0
);
  localparam access_t RealModeAccess = 8'h93;
  localparam logic [15:0] RightsOffset = 16'd4;

  descriptor_t caches_q[16] = '{default: '0};
  logic        half_added_q;  // last_offset_o holds base + index

  modrm_t      modrm;
  space_e      space;
  logic [15:0] offset;

  assign modrm = instruction_i.modrm;
  assign cache_o = caches_q[space];

  always_comb begin
    if (uop_i.space == SpaceSeg) space = space_e'({2'b00, instruction_i.segment});
    else if (uop_i.space == SpaceTable) space = sel_i.in_ldt ? SpaceLdtr : SpaceGdtr;
    else space = uop_i.space;
  end

  always_comb begin
    base_register_o  = uop_i.base;
    index_register_o = 3'(OperandAx);
    adding_o         = 1'b0;
    if (uop_i.offset == OffsetEa) begin
      adding_o = is_displaced(modrm) && is_indexed(modrm) && !half_added_q;
      index_register_o = modrm.rm inside {3'd1, 3'd3} ? 3'(OperandDi) : 3'(OperandSi);
      unique case (modrm.rm)
        3'd0, 3'd1, 3'd7: base_register_o = 5'(OperandBx);
        3'd4: base_register_o = 5'(OperandSi);
        3'd5: base_register_o = 5'(OperandDi);
        default: base_register_o = 5'(OperandBp);
      endcase
    end
  end

  // One adder with two inputs forms every offset, which is why three parts take a second clock.
  function automatic logic [15:0] added_offset();
    logic [15:0] x = base_i;
    logic [15:0] y = uop_i.constant;
    unique case (uop_i.offset)
      OffsetBase: ;
      OffsetEa: begin
        if (half_added_q) x = last_offset_o;
        else if (is_direct(modrm)) x = '0;
        y = is_indexed(modrm) && !half_added_q ? index_i : instruction_i.disp;
      end
      OffsetLast: x = last_offset_o;
      OffsetImm: {x, y} = {instruction_i.imm, 16'd0};
      OffsetXlat: y = {8'h00, index_i[7:0]};
      OffsetDescriptor: x = {sel_i.index, 3'd0};
      OffsetRights: {x, y} = {sel_i.index, 3'd0, RightsOffset};
      OffsetGate: x = protected_i ? {5'd0, vector_i, 3'd0} : {6'd0, vector_i, 2'd0};
      default: x = '0;
    endcase
    return x + y;
  endfunction

  always_comb begin
    offset = 'x;
    if (uop_i.transfer != TransferNone) offset = added_offset();
  end

  function automatic logic permitted(logic word, logic write);
    logic [16:0] last = 17'(offset) + 17'(word);
    logic inside_limit = last <= 17'(cache_o.limit);
    if (!is_segment(space)) return inside_limit;
    if (!cache_o.access.present) return 1'b0;
    if (cache_o.access.code) return inside_limit && !write && cache_o.access.readable_or_writable;
    if (write && !cache_o.access.readable_or_writable) return 1'b0;
    return expands_down(cache_o.access) ? offset > cache_o.limit && last <= 17'hFFFF : inside_limit;
  endfunction

  function automatic status_e status_of(transfer_e transfer);
    unique case (transfer)
      TransferWrite, TransferCheckWrite: return space == SpaceIo ? StatusIoWrite : StatusWrite;
      TransferAcknowledge: return StatusAcknowledge;
      TransferHalt: return StatusHalt;
      default: return space == SpaceIo ? StatusIoRead : StatusRead;
    endcase
  endfunction

  function automatic logic locks();
    return uop_i.lock == LockLocked || (uop_i.lock == LockLockable && instruction_i.lock) ||
        (uop_i.lock == LockHeld && group_open_i);
  endfunction

  always_comb begin : form_request
    logic word, segmented, refused;
    request_o  = 'x;
    issue_o    = 1'b0;
    announce_o = 1'b0;
    word       = 'x;
    segmented  = 'x;
    refused    = 'x;
    if (uop_i.transfer != TransferNone) begin
      word = uop_i.size == SizeWord || (uop_i.size == SizeOperand && instruction_i.wide);
      segmented = !(space inside {SpacePhysical, SpaceIo});
      refused = segmented && !permitted(word, uop_i.transfer inside {TransferWrite, TransferCheckWrite});
      announce_o = running_i && adding_o && is_cycle(uop_i.transfer);
      issue_o = commit_i && !refused_i && (is_cycle(uop_i.transfer) || (is_check(uop_i.transfer) && refused));
      request_o = '{
          after_data: uop_i.after_data,
          refused: refused,
          word: word,
          lock: locks(),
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

  always_ff @(posedge clk_i) begin : remember_transfer
    if (reset_i) begin
      half_added_q <= 1'b0;
    end else if (ce_i && !restart_i) begin
      if (running_i && adding_o) begin
        half_added_q  <= 1'b1;
        last_offset_o <= offset;
      end else if (commit_i || uop_i.offset != OffsetEa) begin
        half_added_q <= 1'b0;
      end
      if (commit_i && uop_i.transfer != TransferNone) begin
        last_offset_o <= uop_i.transfer == TransferJump ? result_i : offset;
        last_space_o  <= uop_i.transfer == TransferJump ? SpaceCs : space;
        last_pushed_o <= uop_i.transfer == TransferWrite && uop_i.offset == OffsetBase && uop_i.base == 5'(OperandSp);
      end
    end
  end

  logic loads;
  assign loads = uop_i.action inside {ActionAimPrefetch, ActionLoad, ActionLoadRaw, ActionInvalidate};

  function automatic logic loads_real();
    return uop_i.action == ActionLoad && !protected_i;
  endfunction

  function automatic logic loads_nothing();
    return uop_i.action == ActionInvalidate || (uop_i.action == ActionLoad && protected_i && is_null(sel_i));
  endfunction

  // A real-mode transfer fetches up to FFFFh, whatever limit the cache of CS keeps for data.
  function automatic descriptor_t loaded_cache();
    descriptor_t loaded = descriptor_i;
    if (loads_real()) return '{access: RealModeAccess, base: {4'h0, result_i, 4'h0}, limit: 16'hFFFF};
    if (loads_nothing()) return '0;
    if (uop_i.action == ActionLoadRaw) return loaded;
    loaded.access.accessed |= loaded.access.segment;
    return loaded;
  endfunction

  always_ff @(posedge clk_i) begin : load_cache
    descriptor_t loaded;
    if (ce_i && restart_i) begin
      fetch_base_o  <= caches_q[SpaceCs].base;
      fetch_limit_o <= caches_q[SpaceCs].limit;
    end else if (ce_i && !reset_i && commit_i && loads) begin
      loaded = loaded_cache();
      if (uop_i.action == ActionAimPrefetch || load_space_i == SpaceCs) begin
        fetch_base_o  <= loaded.base;
        fetch_limit_o <= loaded.limit;
      end
      if (loads_nothing() && is_segment(load_space_i)) begin
        // The other rights stay, and a return outwards judges the register by them.
        caches_q[load_space_i].access.present <= 1'b0;
      end else if (uop_i.action != ActionAimPrefetch) begin
        caches_q[load_space_i].access <= loaded.access;
        caches_q[load_space_i].base   <= loaded.base;
        if (!loads_real()) caches_q[load_space_i].limit <= loaded.limit;
      end
    end
  end
endmodule
