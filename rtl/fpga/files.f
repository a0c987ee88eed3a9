../counters/seg286_counters.sv
seg286_block_memory.sv
seg286_serial_receiver.sv
seg286_serial_transmitter.sv
seg286_timer.sv
seg286_system.sv
seg286_ulx3s.sv
