// SPDX-License-Identifier: MIT
// As much of the ECP5's PLL as seg286_ecp5_pll uses, for Yosys's read_slang. A vendor's tool knows the cell.
(* blackbox *)
module EHXPLLL #(
    parameter CLKI_DIV = 1,
    parameter CLKFB_DIV = 1,
    parameter CLKOP_DIV = 8,
    parameter CLKOP_CPHASE = 0,
    parameter CLKOP_ENABLE = "ENABLED",
    parameter FEEDBK_PATH = "CLKOP"
) (
    input  CLKI,
    input  CLKFB,
    input  RST,
    input  STDBY,
    output CLKOP,
    output LOCK
);
endmodule
