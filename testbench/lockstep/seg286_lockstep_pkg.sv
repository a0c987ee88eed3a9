// SPDX-License-Identifier: MIT
// The lockstep library for SystemVerilog, by DPI. seg286_lockstep.h describes each function. Link the
// simulation with libseg286_lockstep.so.
package seg286_lockstep_pkg;
  import "DPI-C" function chandle seg286_lockstep_new();
  import "DPI-C" function void seg286_lockstep_free(chandle model);
  import "DPI-C" function void seg286_lockstep_reset(chandle model);

  import "DPI-C" function int seg286_lockstep_poke(chandle model, int unsigned address, byte unsigned value);
  import "DPI-C" function int seg286_lockstep_load(chandle model, int unsigned address, string path);
  import "DPI-C" function int seg286_lockstep_set(chandle model, string name, int unsigned value);
  import "DPI-C" function byte unsigned seg286_lockstep_peek(chandle model, int unsigned address);
  import "DPI-C" function int unsigned seg286_lockstep_get(chandle model, string name);
  import "DPI-C" function int unsigned seg286_lockstep_bits(string name);

  import "DPI-C" function int seg286_lockstep_step(chandle model);
  import "DPI-C" function int seg286_lockstep_repeat(chandle model, int unsigned elements);
  import "DPI-C" function int seg286_lockstep_interrupt(chandle model, byte unsigned number);
  import "DPI-C" function int seg286_lockstep_nmi(chandle model);
  import "DPI-C" function int seg286_lockstep_input(chandle model, byte unsigned value);

  import "DPI-C" function int seg286_lockstep_check(chandle model, string name, int unsigned value);
  import "DPI-C" function int seg286_lockstep_ignore(chandle model, string name, int unsigned bits);
  import "DPI-C" function int seg286_lockstep_wrote(chandle model, int unsigned address, byte unsigned value);
  import "DPI-C" function int seg286_lockstep_wrote_port(chandle model, int unsigned port, byte unsigned value);
  import "DPI-C" function int seg286_lockstep_check_writes(chandle model);

  import "DPI-C" function string seg286_lockstep_difference(chandle model);
endpackage
