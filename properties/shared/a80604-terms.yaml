# The words in which the A80604's fault table and rules are written.
version: 1
include: [allowances/a80604]
parts: {RCS: Ω, RSC: Ω, RADJ: Ω, RPEB: Ω, CG: F, RUNUSED: Ω, RPT: {unit: Ω, default: open}}

pins:
  EN: {low: 0.4 V, high: 1.5 V}
  PWM: {low: 0.4 V, high: 1.5 V}
  SYNC: {low: 0.4 V, high: 1.5 V, default: open, clockable: true}
  ADIM: {unit: V, clockable: true}
  FAULT_EXT: {low: 0.8 V, high: 1.5 V, default: 1}

signals:
  FAULT: {}
  INPUT_SWITCH: {}
  VDD: {unit: V}
  CLKOUT: {unit: Hz}

terms:
  supply: VIN
  supply_nominal: VIN.nominal
  has_input_switch: RSC > 0
  VIN_low: not latch(VIN > V_start, held(VIN < V_stop, t_UVLO))
  EN_low: held(not EN, t_EN_OFF)
  awake: latch(EN and not VIN_low, VIN_low or EN_low)
  go: awake and EN and PWM
  flags: says(FAULT, low)
  in_service: {each: channel, is: fitted and not open_string and not partial_short}

words:
  VIN_low: VIN is below {V_UVLO_FALL} for {t_UVLO}
  EN_low: EN is low for {t_EN_OFF}
  PWM_low: PWM is low for {t_EN_OFF}
  awake: the chip is awake
  go: the chip is told to light, by EN and PWM
  reset: the chip is reset
  FAULT_EXT: the FAULT line is released by other devices
  INPUT_SWITCH: the input switch is on
  unflagged: the chip is free of any fault that is flagged
  gate_on: the input switch is fully on
  switch_asked: the chip is awake with no fault that opens the input switch
  switch_opened: a fault is holding the input switch open
  probing: detection is started, by PWM with the input switch nearly on
  detecting: the pins are being checked
  detected: detection is over, after {t_LEDSTG}
  grounded: the LED pin is below {V_PIN_GROUNDED}
  pins_rechecked: every pin is free of the short for {t_LEDSTG}
  overloaded: the load is more than the switch can feed at {I_LIMIT}
  switch_overcurrent: the switch current is above {I_LIMIT2}
  found_open: VOUT is at OVP, {V_OVP}, and the string is not in regulation
  found_short: the LED pin is above {V_LEDSD} for {t_SHORT}, while another is regulating below {V_QUALIFY}
  second_clean_pulse: PWM is high for the second time since the short went
  iset_high: the ISET current is above {I_ISET_SHORT}
  setting_is_open: ISET or FSET is open
  fset_low: FSET is held low for {t_SYNC_LOW}, or set above {f_FSET_SHORT}
  over_ovp: VOUT is above {V_OVP}
  output_low: VOUT is sensed below {V_UVP}
  output_back: VOUT is sensed above {V_UVP} again
  pulled_down: the FAULT line is held low from outside for 8 cycles
  all_out: a string is open or shorted
  boost_asked: the chip is started and told to light
  sinks_asked: EN and PWM are high, as of {t_PEB} ago
  sink_due: the sink is due to be on
  has_headroom: its pin is at the regulation voltage or above
  mistreated: the board is faulty, or driven beyond its design
  lone_pulse: a PWM pulse is over, on a settled board
  legal_burst: a burst of legal PWM pulses is over
  each_pulse_lit: the number of pulses of light is that of PWM pulses
  light_width: the width of the light
  pwm_width: the width of the PWM pulse
  pin_lifted: the pin is lifted above {V_PIN_USED}
  ramping: soft start is under way
  climbing: VOUT is on the soft-start ramp
  ramp_unbroken: soft start is under way with PWM high
  ramp_line: the ramp from the precharged output
  climbed: the rise of VOUT
  ramp_rise: what a ramp to {V_OVP} in {t_SSRU} gives
  first_ramp: VOUT is rising from cold towards the strings' voltage
  on_first_ramp: its slope is that of a ramp to {V_OVP} in {t_SSRU}
  sync_lost: the sync clock is gone and FSET floats
  sync_just_lost: the sync clock is gone for less than {t_SYNC_LOST}
  sync_then: the sync frequency
  clock_lost: the APWM clock is stopped high
  clock_just_lost: the APWM clock is stopped for less than {t_APWM_LOST}
  current_then: the current that APWM gave
  lowest_pin: the lowest pin in the loop
  next_pulse: PWM is high again
  tried_again: the string is switched on again
  not go: EN or PWM is low
  not recently(go, t_PEB.max): EN or PWM has been low for longer than the PEB delay, {t_PEB}
  not sinks_asked: EN or PWM was low a PEB delay, {t_PEB}, ago
  not detected: detection, which takes {t_LEDSTG}, is not over
  not probing: detection has not begun
  not FAULT_EXT: another device pulls the FAULT line low
  not mistreated: the board is sound and driven within its design
  not converter_started: the converter has not started
  SYNC.open: no clock drives FSET
  quiescent: the supply current is at most {I_Q}, but for brief top-ups of the output
