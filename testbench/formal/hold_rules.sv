// SPDX-License-Identifier: MIT
// Each data request becomes its own bus cycles and no others, and no HOLD, prefetch or coprocessor comes
// between the halves of an odd word or the members of a locked group. The model here follows the requests that go
// into the bus unit and the cycles that come out.
module hold_rules
  import seg286_pkg::*;
(
    input logic clk_i,
    input logic ce_i,
    input logic reset_i,
    input logic started_i
);
  request_t request_q;  // the latest
  logic [1:0] owed_q, owed;  // its cycles that have not begun: before this clock, and counting this clock
  logic abandoned_q;  // the execution unit has left the group since that request, or has been refused
  logic chained_q, chained;  // the latest cycle was locked to a next one that is still to come
  logic asked_q;  // HOLD was high in an idle clock, with nothing to tie the bus

  logic data_ts, odd_word, second_half, between_halves, intruded;
  assign data_ts = core.tstate_o == Ts && core.status_o != StatusFetch && !core.channel_cycle;
  assign odd_word = request_q.word && request_q.address[0];
  assign second_half = odd_word && owed_q == 2'd1;
  assign owed = owed_q - 2'(data_ts);
  assign between_halves = odd_word && owed == 2'd1;
  assign chained = data_ts ? request_q.lock && !abandoned_q : chained_q;
  assign intruded = core.hlda_o || core.channel_cycle || (core.tstate_o == Ts && core.status_o == StatusFetch);

  always_ff @(posedge clk_i) begin
    if (reset_i) begin
      owed_q    <= '0;
      chained_q <= 1'b0;
      asked_q   <= 1'b0;
    end else if (ce_i) begin
      owed_q    <= owed;
      chained_q <= chained;
      asked_q   <= core.hold_i && core.tstate_o == Ti && core.lock_n_o;
      if (core.issue && !core.restart_i) begin
        request_q   <= core.request;
        owed_q      <= core.request.refused ? 2'd0 : core.request.word && core.request.address[0] ? 2'd2 : 2'd1;
        abandoned_q <= 1'b0;
        if (core.request.refused) chained_q <= 1'b0;
      end else if (core.unlock || core.restart_i) begin
        abandoned_q <= 1'b1;
        // A request that is already made still belongs to the group.
        if (owed == '0) chained_q <= 1'b0;
      end
    end
  end

  always_comb begin
    if (started_i) begin
      if (core.issue) no_request_is_overwritten : assert (owed == '0);
      if (data_ts) begin
        every_cycle_was_requested : assert (owed_q != '0);
        cycle_is_the_request :
        assert (core.status_o == request_q.status && core.addr_o == request_q.address + 24'(second_half));
        lanes_are_the_request :
        assert (core.bhe_n_o == (second_half || !(request_q.word || request_q.address[0])));
        if (request_q.lock) locked_request_drives_lock : assert (!core.lock_n_o);
      end
      if (between_halves) odd_word_is_not_split : assert (!intruded);
      if (chained) locked_group_is_not_split : assert (!intruded);
      if (asked_q) hold_is_granted_otherwise : assert (core.hlda_o);

      hold_waits_in_an_odd_word : cover (between_halves && core.tstate_o == Tc && core.hold_i && core.ready_i);
      hold_waits_in_a_locked_group : cover (chained && core.tstate_o == Ti && core.hold_i);
      locked_group_ends : cover (chained_q && data_ts && core.lock_n_o);
      hold_delays_a_request : cover (core.hlda_o && owed != '0);
      request_is_refused : cover (core.refusal_due);
    end
  end

  // For the induction
  always_comb begin
    if (started_i) begin
      assert (owed_q <= (odd_word ? 2'd2 : 2'd1));
      assert ((owed != '0) == (core.occupied && !core.u_bus.request_q.refused));
      assert (core.u_bus.second_next_q == between_halves);
      if (between_halves) assert (core.tstate_o inside {Ts, Tc});
      if (core.channel.tied) assert (core.channel_cycle);
      if (core.channel_cycle) assert (core.tstate_o inside {Ts, Tc} && core.lock_n_o && !between_halves);
      if (owed_q != '0) begin
        assert (core.u_bus.request_q == request_q && !(request_q.status inside {StatusFetch, StatusPassive}));
        assert (core.group_open == (request_q.lock && !abandoned_q));
      end
      if (chained) assert (!core.lock_n_o && (core.group_open || owed != '0));
    end
  end
endmodule
