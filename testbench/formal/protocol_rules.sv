// SPDX-License-Identifier: MIT
// The data sheet's bus states, as seen at the core's ports alone: the assertions that users can bind, and that
// every cycle is announced a clock ahead.
module protocol_rules
  import seg286_pkg::*;
(
    input logic clk_i,
    input logic ce_i,
    input logic reset_i,
    input logic started_i
);
  seg286_bus_assertions bus (
      .clk_i,
      .ce_i,
      .reset_i,
      .ready_i (core.ready_i),
      .hold_i  (core.hold_i),
      .tstate_o(core.tstate_o),
      .status_o(core.status_o),
      .addr_o  (core.addr_o),
      .bhe_n_o (core.bhe_n_o),
      .lock_n_o(core.lock_n_o),
      .wdata_o (core.wdata_o),
      .hlda_o  (core.hlda_o)
  );

  logic [1:0] state;
  logic [27:0] announced_q;
  assign state = core.tstate_o;
  always_ff @(posedge clk_i) announced_q <= {core.next_status_o, core.next_addr_o};

  always_comb begin
    if (started_i && !bus.was_reset && bus.was_enabled) begin
      if (state == Ts) cycle_was_announced : assert ({core.status_o, core.addr_o} == announced_q);

      wait_state : cover (bus.was == Tc && state == Tc && bus.was_hold);
      back_to_back_cycles : cover (bus.was == Tc && state == Ts);
      cycle_straight_after_hold : cover (bus.was == Th && state == Ts);
      locked_odd_write : cover (state == Tc && core.status_o == StatusWrite && core.addr_o[0] && !core.lock_n_o);
    end
  end

  // For the induction
  always_comb begin
    assert (bus.started_q == started_i);
    if (started_i && core.occupied) begin
      assert (core.u_bus.request_q.status inside {StatusAcknowledge, StatusHalt, StatusRead, StatusWrite,
                                                  StatusIoRead, StatusIoWrite});
    end
    if (started_i && core.u_bus.second_next_q) begin
      assert (core.occupied && core.u_bus.request_q.address[0] && !core.u_bus.request_q.refused);
      assert (state inside {Ts, Tc});
    end
  end
endmodule
