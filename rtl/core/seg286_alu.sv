// SPDX-License-Identifier: MIT
// The arithmetic and logic unit: one adder, a one-bit shifter and the decimal corrections. The flags that
// Intel calls undefined are what these paths leave, and agree with the silicon traces.
module seg286_alu
  import seg286_uop_pkg::*;
(
    input alu_e        op_i,
    input logic        narrow_i,  // the flags, and a shift, are those of bits 7-0
    input logic [15:0] a_i,
    input logic [15:0] b_i,
    input logic        cf_i,      // FLAGS before the step
    input logic        af_i,

    output logic [15:0] result_o,
    output logic [15:0] judged_o,  // SF, ZF and PF describe this
    output logic        carry_o,
    output logic        overflow_o,
    output logic        auxiliary_o,
    output logic        rotates_o   // only CF and OF change
);
  function automatic logic top(logic [15:0] value);
    return value[narrow_i?7 : 15];
  endfunction

  // A decimal correction is an ordinary addition or subtraction of 06h, 60h or both.
  function automatic logic corrects_low();
    return af_i || a_i[3:0] > 4'd9;
  endfunction

  function automatic logic packed_decimal();
    return op_i inside {AluDaa, AluDas};
  endfunction

  function automatic logic corrects_high();
    return packed_decimal() && (cf_i || a_i[7:0] > 8'h99);
  endfunction

  always_comb begin : operate
    logic [15:0] x, y;
    logic [16:0] sum, carries;
    logic subtracts, carry_in, shifted_in, decimal;

    result_o    = a_i;
    carry_o     = 1'b0;
    overflow_o  = 1'b0;
    auxiliary_o = 1'b0;
    rotates_o   = 1'b0;
    x           = a_i;
    y           = b_i;
    sum         = '0;
    carries     = '0;
    subtracts   = 1'b0;
    carry_in    = 1'b0;
    shifted_in  = 1'b0;
    decimal     = 1'b0;

    unique case (op_i)
      AluPass: ;
      AluOr: result_o = a_i | b_i;
      AluAnd: result_o = a_i & b_i;
      AluXor: result_o = a_i ^ b_i;
      AluNot: result_o = ~a_i;
      AluSignExtend: result_o = {{8{a_i[7]}}, a_i[7:0]};
      AluSign: result_o = {16{a_i[15]}};

      AluRol, AluRcl, AluShl, AluSal: begin
        shifted_in  = op_i == AluRol ? top(a_i) : op_i == AluRcl && cf_i;
        result_o    = {a_i[14:0], shifted_in};
        carry_o     = top(a_i);
        overflow_o  = top(a_i) != top(result_o);
        auxiliary_o = a_i[3];
        rotates_o   = op_i inside {AluRol, AluRcl};
      end

      AluRor, AluRcr, AluShr, AluSar: begin
        shifted_in = op_i == AluRor ? a_i[0] : op_i == AluRcr ? cf_i : op_i == AluSar && top(a_i);
        result_o = {shifted_in, a_i[15:9], narrow_i ? shifted_in : a_i[8], a_i[7:1]};
        carry_o = a_i[0];
        overflow_o = top(a_i) != shifted_in;
        auxiliary_o = 1'b1;
        rotates_o = op_i inside {AluRor, AluRcr};
      end

      default: begin
        subtracts = op_i inside {AluSbb, AluSub, AluDec, AluNeg, AluDas, AluAas};
        decimal   = op_i inside {AluDaa, AluDas, AluAaa, AluAas};
        if (op_i == AluAdc || op_i == AluSbb) carry_in = cf_i;
        else if (op_i == AluInc || op_i == AluDec) y = 16'd1;
        else if (op_i == AluNeg) {x, y} = {16'd0, a_i};
        else if (decimal) y = (corrects_low() ? 16'h0106 : '0) | (corrects_high() ? 16'h0060 : '0);

        y ^= {16{subtracts}};
        sum = 17'(x) + 17'(y) + 17'(carry_in != subtracts);
        result_o = sum[15:0];
        carries = sum ^ 17'(x) ^ 17'(y);  // bit n is the carry into bit n
        carry_o = carries[narrow_i?8 : 16] ^ subtracts;
        overflow_o = top(x) == top(y) && top(x) != top(result_o);
        auxiliary_o = carries[4] ^ subtracts;

        if (op_i == AluInc || op_i == AluDec) begin
          carry_o = cf_i;
        end else if (op_i == AluAad) begin
          overflow_o = carry_o;
        end else if (decimal) begin
          auxiliary_o = corrects_low();
          carry_o = packed_decimal() ? carry_o || corrects_high() : corrects_low();
        end
      end
    endcase

    // AAA and AAS clear the upper digit after the flags are taken.
    judged_o = result_o;
    if (op_i == AluAaa || op_i == AluAas) result_o[7:4] = '0;
  end
endmodule
