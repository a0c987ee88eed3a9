// SPDX-License-Identifier: MIT
// FLAGS, the machine status word, and the zero and carry that microcode keeps for its own branches.
module seg286_flags
  import seg286_uop_pkg::*;
  import seg286_pkg::*;
(
    input logic clk_i,
    input logic ce_i,
    input logic reset_i,

    input logic       commit_i,     // the step takes effect at the end of this clock
    input operand_e   dst_i,        // FLAGS or MSW are written from result_i
    input logic       set_flags_i,  // FLAGS take the ALU's flags
    input logic       test_i,       // zero_o and carry_o do
    input logic [1:0] cpl_i,        // decides whether IF and IOPL may change

    // The ALU's outputs
    input logic        narrow_i,
    input logic [15:0] result_i,
    input logic [15:0] judged_i,
    input logic        carry_i,
    input logic        overflow_i,
    input logic        auxiliary_i,
    input logic        rotates_i,

    output flags_t      flags_o,
    output logic [15:0] msw_o,
    output logic        protected_o,
    output logic        io_allowed_o,  // CPL is at most IOPL
    output logic        zero_o = 1'b0,
    output logic        carry_o = 1'b0
);
  localparam logic [15:0] Arithmetic = 16'h00D5, Unprivileged = 16'h0DD5;
  localparam logic [15:0] If = 16'h0200, Iopl = 16'h3000, Nt = 16'h4000;

  flags_t flags_q;
  logic [3:0] msw_q;  // TS, EM, MP, PE

  assign flags_o = flags_q;
  assign msw_o = {12'hFFF, msw_q};
  assign protected_o = msw_q[0];
  assign io_allowed_o = cpl_i <= flags_q.iopl;

  function automatic logic is_zero();
    return narrow_i ? judged_i[7:0] == '0 : judged_i == '0;
  endfunction

  // NT and IOPL stay 0 in real mode.
  function automatic logic [15:0] writable();
    logic all = dst_i == OperandFlagsAll;
    if (dst_i == OperandFlagsLow) return Arithmetic;
    return Unprivileged | (all || io_allowed_o ? If : '0) | (protected_o ? Nt : '0) |
        (protected_o && (all || cpl_i == '0) ? Iopl : '0);
  endfunction

  always_ff @(posedge clk_i) begin : update
    flags_t flags;
    if (reset_i) begin
      flags_q <= 16'h0002;
      msw_q   <= '0;
    end else if (ce_i && commit_i) begin
      if (set_flags_i) begin
        flags    = flags_q;
        flags.cf = carry_i;
        flags.of = overflow_i;
        if (!rotates_i) begin
          flags.af = auxiliary_i;
          flags.sf = narrow_i ? judged_i[7] : judged_i[15];
          flags.zf = is_zero();
          flags.pf = ~^judged_i[7:0];  // an even number of ones
        end
        flags_q <= flags;
      end else if (dst_i inside {OperandFlags, OperandFlagsLow, OperandFlagsAll}) begin
        flags_q <= (flags_q & ~writable()) | (result_i & writable());
      end
      // Only RESET clears PE.
      if (dst_i == OperandMsw) msw_q <= result_i[3:0] | 4'(protected_o);
      if (test_i) begin
        zero_o  <= is_zero();
        carry_o <= carry_i;
      end
    end
  end
endmodule
