# The A80604's sequencing, dimming and invariants.
version: 1

recovery:
  expect: FAULT and all(not fitted or at_level)

terms:
  ramp_owed: >-
    latch(reset or not possibly(detected) or held(board(any(restarts)), 30 us),
          BOOST and (VOUT > K_SS_END * V_OVP or
                     board(all(not fitted or open_string or partial_short or ILED > level.min * 0.5)) or
                     held(latch(BOOST, stopped or reset), t_SSRU)) or
          maybe(BOOST and changes(VIN)))
  boost_withheld: not (EN and PWM) and soft_start_boost == follows_pwm
  ramp_ran_ahead:
    about: the ramp may begin while the pins still hold the boost back
    is: latch(possibly(ready) and boost_withheld and not possibly(before(ramping)), not ready)
  ramping: >-
    latch(doubted(BOOST and ramp_owed, ramp_ran_ahead),
          not ramp_owed or stopped or all_out or reset or maybe(changes(VIN) or stage_fault))
  ramps_regardless: soft_start_boost == continuous and probing and not started
  ramp_rate: V_stopped_at * between(0.995, 1.005) / t_SSRU
  ramp_origin: sample(max(VOUT, VIN) if stage == boost else VOUT, rose(ramping))
  climbing: latch(rose(ramp_unbroken and VOUT > ramp_origin + 0.3 V), not ramp_unbroken)
  climbed: VOUT - sample(VOUT, rose(climbing))
  any_lit: any(not dark)
  pwm_width: sample(time, fell(go)) - sample(time, rose(go))
  light_width: sample(time, fell(any_lit)) - sample(time, rose(any_lit))
  lone_pulse: >-
    latch(rose(go) and recently(before(settled), t_EN_OFF.min) and recently(before(long_low), 10 ns) and
          held(no_faults and not reset and not halted and not changes(VIN), t_EN_OFF.min),
          rose(go) and not recently(before(long_low), 10 ns) or not no_faults or halted or reset or
          not EN or changes(VIN) or not dim_steady)
  legal_burst: >-
    latch(rose(lone_pulse),
          fell(go) and not recently(held(go, 400 ns), 10 ns) or rose(go) and not recently(held(not go, 990 ns), 10 ns) or
          not no_faults or halted or reset or not EN or changes(VIN) or not dim_steady)
  ramp_unbroken: latch(rose(ramping), not ramping or boost_withheld or not supply_suits)
  long_low: held(not go, t_PEB.max + 1 us)
  clock_lost: latch(fell(ADIM.clocked) and recently(fast_apwm, 10 ns) and ADIM > 2.1 V, ADIM.clocked or changes(VIN) or not sinks_asked or halted or not no_faults or not ADIM > 2.1 V)
  fast_apwm: ADIM.frequency >= 500 kHz and ADIM.duty >= 40 % and before(settled)
  current_then: {each: channel, is: "sample(ILED, fell(ADIM.clocked))"}
  sync_lost: latch(fell(SYNC.clocked) and SYNC.open and recently(held(awake and SYNC.frequency >= 1 MHz, 1 ms), 10 ns), not SYNC.open or not awake or halted)
  sync_then: sample(CLKOUT, fell(SYNC.clocked))
  mistreated: >-
    latch(not no_faults or not FAULT_EXT or not (SYNC.open or SYNC.clocked) or board(any(TJ > T_TSD.min)) or
          inrush or awake and VIN < max(V_UVP.max + 1 V, V_enough) or too_long_for_ovp and VOUT > V_OVP.min or
          misdesigned, false)
  misdesigned: >-
    0.985 V / RISET > 144 uA or RFSET < 9 kΩ or
    any(not fitted and (V_PIN_UNUSED < V_PIN_GROUNDED.max or V_PIN_UNUSED > V_PIN_USED.min)) or
    max(series * vf) - min(series * vf if fitted else 999 V) > V_LEDSD.min - V_QUALIFY.max

rules:
  sleep:
    title: Nothing switches or sinks in UVLO or sleep
    source: Shutdown; Input UVLO
    when: not awake
    within: 1 us
    expect: all(dark) and not INPUT_SWITCH and CLKOUT <= 0 Hz and (not first_chip or not BOOST)
  sleep_current:
    title: In sleep VDD decays and the supply current all but stops
    source: Figure 33; Electrical Characteristics, VIN Pin Sleep Current
    when: not awake and not VIN_low and no_faults and not changes(VIN)
    within: 2 ms
    expect: VDD <= 0.5 V and (not has_input_switch or IIN in I_SLEEP)
  bias:
    title: VDD is up from EN until sleep
    source: Enabling the IC; Shutdown
    when: awake and VIN > 6 V
    within: t_WAKE
    expect: VDD in V_DD
  clock_out:
    title: CLKOUT runs from EN until sleep
    source: Clock Out Function; Shutdown
    when: awake and frequency_known and (not SYNC.wired or held(awake and frequency_known, 20 us))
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
    about: A brief current may top up the output capacitor.
    applies: chips == 1
    when: gate_on and not go and not ramps_regardless and no_faults and not changes(VIN) and not halted
    within: 1 ms
    expect: not held(not IIN in I_Q + between(0 A, 0.4 mA), 200 us)
  input_switch:
    title: The input switch is on unless a row turns it off
    source: Soft Start Function, event A; Table 6
    when: switch_asked
    within: t_WAKE
    expect: INPUT_SWITCH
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
    when: latch(FAULT and unflagged, not unflagged)
    expect: FAULT
  healthy:
    title: A healthy board never flags under legal stimuli
    source: Functional Description
    applies: first_chip
    out_of_reach: misdesigned
    when: not mistreated
    expect: FAULT
  detection_first:
    title: No switching and no light before LED detection ends
    source: "Powering Up: LED Detection Phase; Soft Start Function, events A to D"
    when: not detected
    within: 1 us
    expect: all(dark) and (not first_chip or not BOOST)
  boost_runs:
    title: The converter runs while PWM is high, and for the PEB delay after
    source: PWM Dimming; Pre-Emptive Boost
    applies: first_chip
    when: boost_asked and not overvoltage and held(not stopped and not overvoltage, t_AT_ONCE.max)
    within: 200 ns
    expect: BOOST
  pwm_low:
    title: With EN or PWM low the converter rests
    source: PWM Dimming; Pre-Emptive Boost
    applies: first_chip
    when: not recently(go, t_PEB.max) and not ramps_regardless
    within: 200 ns
    expect: not BOOST
  sinks_wait:
    title: The sinks are off until the PEB delay has passed, and again after it
    source: PWM Dimming; Pre-Emptive Boost
    when: not sinks_asked
    within: 50 ns
    expect: all(dark)
  led_current:
    title: A sink with headroom carries the set current, dimmed by ADIM or APWM
    source: LED Current Setting; Analog Dimming
    each: channel
    applies: fitted
    when: sink_due and has_headroom and held(not halted, t_AT_ONCE.max)
    within: 50 ns
    expect: near_level
  pulse_width:
    title: A pulse of light is as long as its PWM pulse
    source: Pre-Emptive Boost
    when: lone_pulse and long_low and pwm_width >= 400 ns
    expect: light_width - pwm_width in between(-100 ns, 100 ns)
  pulse_count:
    title: Pulses closer than the PEB delay each give light
    source: Pre-Emptive Boost; Electrical Characteristics, Minimum PWM On-Time and Off-Time
    when: legal_burst and long_low
    expect: count_rises(rose(any_lit), before(long_low) and go) == count_rises(fell(go), before(long_low) and go)
  pin_detection:
    title: During detection a pin that is in use is lifted, not sunk
    source: Table 1
    each: channel
    applies: fitted
    when: probing and not detected and not pin_to_ground and not halted
    within: t_WAKE
    expect: VLED >= V_PIN_USED.min
  detection_begins:
    title: Detection begins once the input switch is nearly on and PWM is high
    source: "Powering Up: LED Detection Phase"
    each: channel
    applies: fitted
    when: probing and not latch(not no_faults or halted, not awake)
    within: t_WAKE
    expect: latch(VLED >= V_PIN_USED.min, not possibly(probing))
  detection_waits:
    title: No pin is lifted before the input switch is nearly on and PWM is high
    source: "Powering Up: LED Detection Phase"
    each: channel
    applies: fitted
    when: not probing and not detected and not leds_shorted and VOUT < 0.7 * series * vf
    within: t_AT_ONCE
    expect: VLED < V_PIN_GROUNDED.max
  pins_float:
    title: Until the converter starts, no sink pulls its pin down
    source: Soft Start Function, events A to D
    each: channel
    applies: fitted and chips == 1
    when: >-
      intact and not latch(BOOST, not possibly(detected)) and not latch(not no_faults, not awake) and
      VOUT > 0.8 * series * vf + 1 V and VOUT < V_RELEASE.min
    within: t_AT_ONCE
    expect: dark and VLED >= 1 V
  soft_start_keeps_up:
    title: The ramp starts from the voltage that the output already has
    source: Soft Start Function
    about: The datasheet does not give the ramp's origin; the precharged output is assumed.
    applies: first_chip
    when: ramp_unbroken and no_faults
    expect: VOUT >= ramp_origin + ramp_rate.min * (time - sample(time, rose(ramping))) - 1.5 V
  sync_falls_back:
    title: Without a sync clock the frequency returns to that of RFSET
    source: Loss of External Sync Signal
    applies: not SYNC.wired
    when: held(sync_lost and no_faults, t_SYNC_LOST.max)
    expect: CLKOUT in f_SW
  regulation:
    title: The lowest LED pin is held at the regulation voltage
    source: Electrical Characteristics, LEDx Regulation Voltage
    applies: first_chip
    when: settled and not recently(VOUT > V_OVP.max or VIN > V_RELEASE.min, 5 ms)
    within: t_FIND
    expect: board(min(VLED if in_service else 99 V)) in V_LED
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
    when: >-
      partial_short and latch(rose(go) and recently(before(long_low), 10 ns) and started, not go or halted or changes(VIN))
      and held(leds_shorted and not broken and not open_string and not stage_fault, 1 ms)
    within: t_PEB
    expect: latch(not dark, not go)
  soft_start:
    title: After a reset or a restart VOUT rises no faster than the soft-start ramp
    source: Soft Start Function
    applies: first_chip
    when: ramping
    expect: VOUT <= ramp_origin + ramp_rate.max * (time - sample(time, rose(ramping))) + 0.3 V
  soft_start_slope:
    title: The ramp would reach OVP in the soft-start time
    source: Soft Start Function; Electrical Characteristics, Soft-Start Ramp-Up Time
    applies: first_chip
    when: climbing and board(all(dark))
    expect: climbed in ramp_rate * (time - sample(time, rose(climbing))) + between(-30 mV, 30 mV)
  sync_holds:
    title: The sync frequency lasts a few microseconds after the clock floats
    source: Loss of External Sync Signal
    applies: not SYNC.wired
    when: sync_lost and not held(sync_lost, t_SYNC_LOST.min - (0.5 us if sync_then >= 2 MHz else 1 us))
    expect: CLKOUT in sync_then * between(0.99, 1.01)
  apwm_holds:
    title: APWM lasts about 50 µs after its clock stops
    source: APWM Mode
    each: channel
    applies: fitted
    when: clock_lost and not held(clock_lost, t_APWM_LOST.min - 2 us)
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
    when: BOOST and not hard_fault and VOUT > VIN + 1 V and not changes(VIN)
    within: 50 us
    expect: IIN <= I_LIMIT.max + I_OP.max * chips
