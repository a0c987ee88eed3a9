// SPDX-License-Identifier: MIT
// The microcode ROM and its sequencer. One micro-instruction runs per clock unless it waits for a read
// buffer, for the bus unit or for the address adder. The step that ends an instruction also fetches the
// first step of the next, or of an interrupt.
module seg286_sequencer
  import seg286_uop_pkg::*;
  import seg286_pkg::*;
(
    input logic clk_i,
    input logic ce_i,
    input logic reset_i,
    input logic restart_i,  // goes to the entry `restart`

    // The instruction unit
    input  logic         head_valid_i,
    input  instruction_t head_i,
    output logic         dispatch_o,  // takes head_i, whose first step runs in the next clock

    // What a step may wait for
    input logic [Buffers-1:0] awaited_i,      // read buffers that have not arrived
    input logic               occupied_i,     // the last request has not begun
    input logic               unsettled_i,    // or not ended
    input logic               adding_i,       // the address needs another clock
    input logic               refused_i,      // the last request was refused
    input logic               refusal_due_i,  // and its exception begins with the next clock
    input logic               past_limit_i,   // the prefetcher stands outside its segment

    input logic condition_i,   // the step's own
    input logic protected_i,   // chooses between an instruction's two entries
    input logic io_allowed_i,  // a LOCK prefix needs it

    input pending_e pending_i,  // the interrupt to take at a boundary
    input logic     asleep_i,   // no instruction may start

    output uop_t         uop_o,               // the present step
    output logic [10:0]  upc_o,               // its address
    output instruction_t instruction_o = '0,  // the latest to be dispatched
    output logic         running_o,           // uop_o is live, and no refusal holds it back
    output logic         commit_o,            // uop_o takes effect at the end of this clock
    output logic         jump_o,              // and it empties the queues
    output logic         end_o,               // and it is its routine's last
    output logic         interrupt_o,         // an interrupt's routine starts with the next clock
    output logic         refusal_o,           // the routine for a refused access does
    output logic         stop_prefetch_o,     // the routine will jump, so there is no use in fetching
    output activity_e    activity_o
);
  (* rom_style = "block" *) uop_t rom[2048];
  `include "seg286_microcode.svh"

  logic live_q;  // a routine is running
  logic jumped_q;  // the last step was a jump, whose target is checked in this clock
  logic [10:0] return_q[2] = '{default: '0};

  logic jump_refused, waits_for_read, waits_for_bus, steps, at_boundary;
  assign jump_refused = jumped_q && past_limit_i;
  assign refusal_o = refusal_due_i || jump_refused;
  assign running_o = live_q && !jump_refused && (!refused_i || uop_o.ahead);
  assign waits_for_read = (uop_o.awaits & awaited_i) != '0;
  always_comb begin
    waits_for_bus = 1'b0;
    if (unsettled_i) begin
      waits_for_bus = uop_o.action == ActionSettle ||
          (occupied_i && (is_cycle(uop_o.transfer) || is_check(uop_o.transfer) || uop_o.action == ActionDrain));
    end
  end
  assign steps = running_o && !waits_for_read && !waits_for_bus && !adding_i;
  assign commit_o = steps && (condition_i || !uop_o.guard);
  assign jump_o = commit_o && uop_o.transfer == TransferJump;
  assign end_o = commit_o && uop_o.flow == FlowEnd;

  // HLT's end is a boundary only from the next clock on, when asleep_i shows it.
  always_comb begin
    at_boundary = !live_q;
    if (end_o) at_boundary = !sleeps(uop_o.action);
  end
  assign interrupt_o = at_boundary && pending_i != PendingNothing;
  assign dispatch_o = at_boundary && !interrupt_o && head_valid_i && !asleep_i;

  always_comb begin
    if (steps) activity_o = ActivityWork;
    else if (!live_q) activity_o = asleep_i ? ActivityHalted : ActivityWaitInstruction;
    else if (!running_o) activity_o = ActivityWaitBus;
    else if (waits_for_read) activity_o = ActivityWaitRead;
    else activity_o = adding_i ? ActivityWork : ActivityWaitBus;
  end

  function automatic logic [10:0] next_upc();
    if (reset_i) return EntryReset;
    if (restart_i) return EntryRestart;
    if (refusal_o) return EntryRefused;
    if (interrupt_o) begin
      unique case (pending_i)
        PendingStep: return EntrySingleStep;
        PendingNmi: return EntryNmi;
        PendingOverrun: return EntryOverrun;
        default: return EntryIntr;
      endcase
    end
    if (dispatch_o) begin
      if (!protected_i) return head_i.routine.real_entry;
      return head_i.lock && !io_allowed_i ? EntryLockForbidden : head_i.routine.protected_entry;
    end
    if (!commit_o || uop_o.flow == FlowCall || (uop_o.flow == FlowBranch && condition_i)) return uop_o.target;
    return uop_o.flow == FlowReturn ? return_q[0] : upc_o + 11'd1;
  endfunction

  always_ff @(posedge clk_i) begin : fetch_step
    logic [10:0] upc;
    if (reset_i || (ce_i && (restart_i || refusal_o || interrupt_o || dispatch_o || (steps && !end_o)))) begin
      upc = next_upc();
      upc_o <= upc;
      uop_o <= rom[upc];
    end
  end

  always_ff @(posedge clk_i) begin
    if (reset_i || (ce_i && restart_i)) begin
      live_q          <= 1'b1;
      jumped_q        <= 1'b0;
      stop_prefetch_o <= 1'b1;
    end else if (ce_i) begin
      jumped_q <= jump_o;
      if (commit_o) begin
        if (uop_o.flow == FlowCall) begin
          return_q[0] <= upc_o + 11'd1;
          return_q[1] <= return_q[0];
        end else if (uop_o.flow == FlowReturn) begin
          return_q[0] <= return_q[1];
        end
        if (end_o) live_q <= 1'b0;
        if (jump_o || (end_o && at_boundary)) stop_prefetch_o <= 1'b0;
        if (uop_o.action == ActionStopPrefetch) stop_prefetch_o <= 1'b1;
      end
      if (dispatch_o) begin
        live_q          <= 1'b1;
        instruction_o   <= head_i;
        stop_prefetch_o <= head_i.routine.stops;
      end else if (interrupt_o || refusal_o) begin
        live_q          <= 1'b1;
        stop_prefetch_o <= 1'b1;
      end
    end
  end
endmodule
