// An A80604 backlight: the generated chip, and a rough boost stage of the bench's own.
`timescale 1ns / 1ns

module board (
    input wire en,
    input wire pwm,
    input wire [3:0] broken,  // strings that are open
    output wire fault_n,
    output wire [3:0] lit
);
  localparam real VIN = 12.0, STRING_VOLTS = 22.4, HEADROOM = 0.9, STEP_NS = 1000;

  reg boost = 0, input_switch = 0, flag = 0;
  reg [3:0] sink_on = 0;
  real sink_current, probe_current, ramp_rate, wait_ns;
  real vout = 0, vgate = 0, vled1 = 0, vled2 = 0, vled3 = 0, vled4 = 0;

  assign fault_n = !flag;
  assign lit = sink_on & ~broken & {4{vout > STRING_VOLTS}};

  // The chip steps when a pin or VOUT moves, and at its own deadline. Only the last alarm counts.
  integer alarm = 0, last_alarm = 0;
  event due;
  always @(alarm) if (alarm == last_alarm) ->due;

  always @(en, pwm, broken, vout, due) begin
    wait_ns = 0;
    while (wait_ns == 0) begin
      vgate = input_switch ? 7.0 : 0.0;
      vled1 = pin_volts(0);
      vled2 = pin_volts(1);
      vled3 = pin_volts(2);
      vled4 = pin_volts(3);
      $a80604_step(en, pwm, VIN, vout, vgate, vled1, vled2, vled3, vled4, boost, input_switch, flag,
                   sink_on, sink_current, probe_current, ramp_rate, wait_ns);
    end
    last_alarm = last_alarm + 1;
    if (wait_ns > 0) alarm <= #(wait_ns) last_alarm;
  end

  function real pin_volts(input integer channel);
    if (probe_current > 0) pin_volts = 2.0;
    else pin_volts = broken[channel] || vout < STRING_VOLTS ? 0.0 : vout - STRING_VOLTS;
  endfunction

  // VOUT rises while a string that is on lacks headroom, and else the strings draw it down.
  always #(STEP_NS) begin
    if (boost && ((sink_on & broken) || vout < STRING_VOLTS + HEADROOM))
      vout = vout + (ramp_rate > 0 ? ramp_rate : 1e4) * STEP_NS * 1e-9;
    else if (lit && vout > STRING_VOLTS + HEADROOM + 0.1) vout = vout - 0.02;
    else if (!input_switch && vout > 0) vout = vout - 0.002;
    if (input_switch && vout < VIN) vout = VIN;
  end
endmodule
