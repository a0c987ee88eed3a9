// SPDX-License-Identifier: MIT
// One segment register for the GTKWave layouts: selector, base, limit, and the rights as text.
/* verilator lint_off UNUSEDSIGNAL */
module seg286_segment_view
  import seg286_pkg::*;
(
    input logic [15:0] selector,
    input descriptor_t cache
);
  logic [23:0] base;
  logic [15:0] limit;
  logic [7:0] access;
  logic [13*8-1:0] rights;

  assign {access, base, limit} = cache;

  always_comb begin
    logic [7*8-1:0] kind;
    unique casez (access[4:1])
      4'b0???: kind = "system ";
      4'b1000: kind = "data r ";
      4'b1001: kind = "data rw";
      4'b1010: kind = "down r ";
      4'b1011: kind = "down rw";
      4'b1100: kind = "code x ";
      4'b1101: kind = "code rx";
      4'b1110: kind = "conf x ";
      4'b1111: kind = "conf rx";
    endcase
    rights = cache.access.present ? {kind, " DPL ", "0" + 8'(cache.access.dpl)} : "invalid      ";
  end
endmodule
