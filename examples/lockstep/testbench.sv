// SPDX-License-Identifier: MIT
// Runs tiny_core in lockstep with seg286 through DPI. +bug turns its bug on.
module testbench;
  import seg286_lockstep_pkg::*;

  // MOV SP,800h; MOV AX,1234h; PUSH AX; PUSH SP; POP BX; POP CX; XCHG AX,BX; PUSH AX
  localparam logic [95:0] Program = 96'hBC0008_B83412_50_54_5B_59_93_50;
  localparam int Steps = 8;
  string names[8] = '{"ax", "cx", "dx", "bx", "sp", "bp", "si", "di"};

  logic [7:0] memory[65536];
  logic clk_i = 0, bug_i, pushed_o;
  logic [23:0] code_i;
  logic [15:0] stack_i, ip_o, pushed_word_o, sp;
  logic [127:0] regs_o;
  tiny_core u_core (.*);
  assign sp = regs_o[64+:16];

  chandle model;

  function automatic void require(int agrees);
    if (agrees == 0) $fatal(1, "%s", seg286_lockstep_difference(model));
  endfunction

  initial begin
    bug_i = $test$plusargs("bug") != 0;
    model = seg286_lockstep_new();
    for (int i = 0; i < 12; i++) begin
      memory['h100+i] = Program[88-8*i+:8];
      require(seg286_lockstep_poke(model, 'h100 + i, memory['h100+i]));
    end
    require(seg286_lockstep_set(model, "cs", 0));
    require(seg286_lockstep_set(model, "ip", 'h100));

    repeat (Steps) begin
      #1 clk_i = 0;
      code_i  = {memory[ip_o+2], memory[ip_o+1], memory[ip_o]};
      stack_i = {memory[sp+1], memory[sp]};
      #1 clk_i = 1;
      #1 require(seg286_lockstep_step(model));
      for (int i = 0; pushed_o && i < 2; i++) begin
        memory[int'(sp)+i] = pushed_word_o[8*i+:8];
        require(seg286_lockstep_wrote(model, int'(sp) + i, pushed_word_o[8*i+:8]));
      end
      for (int i = 0; i < 8; i++) require(seg286_lockstep_check(model, names[i], int'(regs_o[16*i+:16])));
      require(seg286_lockstep_check(model, "ip", int'(ip_o)));
      require(seg286_lockstep_check_writes(model));
    end
    $display("%0d steps agree", Steps);
    seg286_lockstep_free(model);
    $finish;
  end
endmodule
