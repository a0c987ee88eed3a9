// SPDX-License-Identifier: MIT
// The ECP5's PLL, from 25 MHz to a multiple of 5 MHz. It is the project's only vendor primitive.
module seg286_ecp5_pll #(
    parameter int MHZ = 25
) (
    input  logic clk_i,
    output logic clk_o,
    output logic locked_o
);
  if (MHZ == 25) begin : g_none
    assign clk_o = clk_i;
    assign locked_o = 1'b1;
  end else begin : g_pll
    localparam int ReferenceMhz = 5, OscillatorMhz = 600;

    // The attributes set the loop filter.
    (* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
    EHXPLLL #(
        .CLKI_DIV    (25 / ReferenceMhz),
        .CLKFB_DIV   (MHZ / ReferenceMhz),
        .CLKOP_DIV   (OscillatorMhz / MHZ),
        .CLKOP_CPHASE(OscillatorMhz / MHZ - 1),
        .CLKOP_ENABLE("ENABLED"),
        .FEEDBK_PATH ("CLKOP")
    ) u_pll (
        .CLKI (clk_i),
        .CLKFB(clk_o),
        .RST  (1'b0),
        .STDBY(1'b0),
        .CLKOP(clk_o),
        .LOCK (locked_o)
    );
  end
endmodule
