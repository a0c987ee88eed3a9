# SPDX-License-Identifier: MIT
# Timing constraints for seg286_system at 25 MHz. Change the period together with CLOCK_HZ.
create_clock -name clk -period 40.0 [get_ports clk_i]

# The serial input is synchronized inside, and the outputs are slow.
set_false_path -from [get_ports serial_i]
set_false_path -to [get_ports {serial_o status_o*}]
