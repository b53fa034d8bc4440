# The A80604's sequencing, dimming and invariants.
version: 1
include: [allowances/a80604]

recovery:
  expect: FAULT and all(not fitted or at_level)

rules:
  sleep:
    title: Nothing switches or sinks in UVLO or sleep
    source: Shutdown; Input UVLO
    when: not awake
    within: t_PROMPT
    expect: all(dark) and not INPUT_SWITCH and CLKOUT <= 0 Hz and (not first_chip or not BOOST)
  sleep_current:
    title: In sleep VDD decays and the supply current all but stops
    source: Figure 33; Electrical Characteristics, VIN Pin Sleep Current
    when: not awake and not VIN_low
    within: t_DECAY
    expect: VDD <= V_DECAYED and (not has_input_switch or IIN <= I_SLEEP.max)
  bias:
    title: VDD is up from EN until sleep
    source: Enabling the IC; Shutdown
    when: awake and VIN > 6 V
    within: t_WAKE
    expect: VDD in V_DD
  clock_out:
    title: CLKOUT runs from EN until sleep
    source: Clock Out Function; Shutdown
    when: awake
    within: t_WAKE
    expect: CLKOUT in f_now
  frequency_clamp:
    title: The oscillator never runs faster than its clamp
    source: Frequency Selection
    applies: not SYNC.wired
    when: awake and SYNC.open
    expect: CLKOUT <= f_CLAMP.max
  quiescent_current:
    title: With PWM low the chip draws its quiescent current
    source: Electrical Characteristics, VIN Pin Quiescent Current
    applies: chips == 1
    when: gate_on and not go
    within: t_DECAY / 2
    expect: quiescent
  input_switch:
    title: The input switch is on unless a row turns it off
    source: Soft Start Function, event A; Table 6
    when: switch_asked
    within: t_WAKE
    expect: INPUT_SWITCH
  input_isolated:
    title: With the input switch open, the supply feeds only the chip
    source: Input Overcurrent Protection and Disconnect Switch
    applies: has_input_switch and stage == boost
    when: switch_opened
    within: 5 * t_WAKE
    expect: IIN <= I_OP.max * chips
  flag_only_with_cause:
    title: FAULT is high unless a row pulls it low
    source: Table 6; FAULT Status
    applies: first_chip
    when: unflagged
    within: t_AT_ONCE
    expect: FAULT
  flag_not_early:
    title: FAULT does not fall before its cause
    source: Table 6; FAULT Status
    applies: first_chip
    when: unflagged
    expect: FAULT
  healthy:
    title: A healthy board never flags under legal stimuli
    source: Functional Description
    applies: first_chip
    out_of_reach: misdesigned
    because: the board has a part outside the range that the datasheet allows
    when: not mistreated
    expect: FAULT
  detection_first:
    title: No switching and no light before LED detection ends
    source: "Powering Up: LED Detection Phase; Soft Start Function, events A to D"
    when: not detected
    within: t_PROMPT
    expect: all(dark) and (not first_chip or not BOOST)
  boost_runs:
    title: The converter runs while PWM is high, and for the PEB delay after
    source: PWM Dimming; Pre-Emptive Boost
    applies: first_chip
    when: boost_asked and not overvoltage
    within: t_CYCLE
    expect: BOOST
  pwm_low:
    title: With EN or PWM low the converter rests
    source: PWM Dimming; Pre-Emptive Boost
    applies: first_chip
    when: not recently(go, t_PEB.max)
    within: t_CYCLE
    expect: not BOOST
  sinks_wait:
    title: The sinks are off until the PEB delay has passed, and again after it
    source: PWM Dimming; Pre-Emptive Boost
    when: not sinks_asked
    within: t_EDGE
    expect: all(dark)
  led_current:
    title: A sink with headroom carries the set current, dimmed by ADIM or APWM
    source: LED Current Setting; Analog Dimming
    each: channel
    applies: fitted
    when: sink_due and has_headroom
    within: t_EDGE
    expect: near_level
  pulse_width:
    title: A pulse of light is as long as its PWM pulse
    source: Pre-Emptive Boost
    when: lone_pulse and pwm_width >= 400 ns
    expect: light_width in pwm_width + t_WIDTH_ERROR
  pulse_count:
    title: Pulses closer than the PEB delay each give light
    source: Pre-Emptive Boost; Electrical Characteristics, Minimum PWM On-Time and Off-Time
    when: legal_burst
    expect: each_pulse_lit
  pin_detection:
    title: During detection a pin that is in use is lifted, not sunk
    source: Table 1
    each: channel
    applies: fitted
    when: probing and not detected
    within: t_WAKE
    expect: VLED >= V_PIN_USED.min
  detection_begins:
    title: Detection begins once the input switch is nearly on and PWM is high
    source: "Powering Up: LED Detection Phase"
    each: channel
    applies: fitted
    when: probing
    within: t_WAKE
    expect: pin_lifted
  detection_waits:
    title: No pin is lifted before the input switch is nearly on and PWM is high
    source: "Powering Up: LED Detection Phase"
    assumed: a pin rests near ground until its string conducts
    each: channel
    applies: fitted
    when: not probing and not detected
    within: t_AT_ONCE
    expect: VLED < V_PIN_GROUNDED.max
  pins_float:
    title: Until the converter starts, no sink pulls its pin down
    source: Soft Start Function, events A to D
    out_of_reach: stage == sepic
    because: a SEPIC's output has drained before the next start
    assumed: a dark pin floats, as our model of the LEDs has it
    each: channel
    applies: fitted and chips == 1
    when: intact and not converter_started
    within: t_AT_ONCE
    expect: dark and VLED >= 1 V
  soft_start_keeps_up:
    title: The ramp starts from the voltage that the output already has
    source: Soft Start Function
    assumed: the datasheet does not say where the ramp starts
    applies: first_chip
    when: ramp_unbroken
    expect: VOUT >= ramp_line.min - 1.5 V
  sync_falls_back:
    title: Without a sync clock the frequency returns to that of RFSET
    source: Loss of External Sync Signal
    applies: not SYNC.wired
    when: held(sync_lost, t_SYNC_LOST.max)
    expect: CLKOUT in f_SW
  regulation:
    title: The lowest LED pin is held at the regulation voltage
    source: Electrical Characteristics, LEDx Regulation Voltage
    applies: first_chip
    when: settled
    within: t_FIND
    expect: lowest_pin in V_LED
  one_out_continue:
    title: One out, the others continue
    source: Selection Guide; Table 6
    applies: strings > 1
    when: settled and any(open_string or partial_short)
    expect: all(not in_service or not intact or at_level)
  partial_short_retry:
    title: A shorted string is tried again on each pulse
    source: Partial-Short Detection in One-Out-Continue mode, event E
    each: channel
    applies: fitted and strings > 1
    when: partial_short and next_pulse
    within: t_PEB
    expect: tried_again
  soft_start:
    title: After a reset or a restart VOUT rises no faster than the soft-start ramp
    source: Soft Start Function
    applies: first_chip
    when: ramping
    expect: VOUT <= ramp_line.max + V_RAMP_ERROR.max
  soft_start_slope:
    title: The ramp would reach OVP in the soft-start time
    source: Soft Start Function; Electrical Characteristics, Soft-Start Ramp-Up Time
    applies: first_chip
    when: climbing
    expect: climbed in ramp_rise + V_RAMP_ERROR / 10
  soft_start_time:
    title: From cold, VOUT climbs at the slope of the soft-start time
    source: Soft Start Function; Electrical Characteristics, Soft-Start Ramp-Up Time tSSRU
    applies: first_chip
    when: first_ramp
    expect: on_first_ramp
  sync_holds:
    title: The sync frequency lasts a few microseconds after the clock floats
    source: Loss of External Sync Signal
    applies: not SYNC.wired
    when: sync_just_lost
    expect: CLKOUT in sync_then * between(0.99, 1.01)
  apwm_holds:
    title: APWM lasts about 50 µs after its clock stops
    source: APWM Mode
    each: channel
    applies: fitted
    when: clock_just_lost
    expect: ILED in current_then * between(0.99, 1.01)
  apwm_falls_back:
    title: Without a clock, ADIM is read as a voltage again
    source: APWM Mode
    each: channel
    applies: fitted
    when: held(clock_lost, t_APWM_LOST.max + 6 us)
    expect: ILED >= current_then * 1.01
  current_limit:
    title: The switch current stays under the cycle-by-cycle limit
    source: Electrical Characteristics, Primary Current Sense Limit
    applies: first_chip
    when: BOOST
    within: 5 * t_AT_ONCE
    expect: IIN <= I_LIMIT.max + I_OP.max * chips
