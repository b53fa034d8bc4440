// Bare signals for cocotb_wires.py. The test sets the precision.
module wires;
  reg en, pwm, sync, fault_n;
  reg [3:0] bus;
  real vin, iled;
  wire [7:0] keep = {en, pwm, sync, fault_n, bus};
  initial if (vin + iled > 1) $display(keep);  // Icarus drops what nothing uses
endmodule
