# What the A80604's rows must allow for beyond the datasheet's words: our assumptions, the doubt
# where faults overlap, and how the circuit shows a cause that no pin does.
version: 1

ignored_parts:
  RDAC: {value: open, because: the rows take the LED current to be set by RISET alone}
  RNTC: {value: open, because: the rows take the LED current not to change with temperature}

signals:
  VOUT: {unseen: "between(0 V, 1000 V if may_reach_ovp else V_RELEASE.min - 1 V)"}

figures:
  t_AT_ONCE: {min: 0 s, max: 10 us, assumed: what "immediately" allows}
  t_WAKE: {min: 0 s, max: 100 us, assumed: no wake-up time is published}
  t_UVP_BLANK: {typ: 100 us, margin: 20 %, assumed: the output is not judged sooner after waking}
  I_DARK: {min: 0 A, max: 1 mA, assumed: room for the detection current}
  t_FIND:
    min: 0 s
    max: 2 ms + COUT * max(V_OVP.max - board(max(series * vf)), 0 V) / (I_LED.min * max(strings - 1, 1))
    assumed: for the loop to reach OVP, or to settle once the strings have drained the output
  t_DIM: {min: 0 s, max: 1 ms, source: "Figure 27: about 0.5 ms to settle", assumed: the maximum}
  t_DECAY: {min: 0 s, max: 2 ms, assumed: no time is published for the supply current to fall}
  V_DECAYED: {min: 0 V, max: 0.5 V, widest: "between(0 V, 4 V)", assumed: VDD is only said to decay}
  t_CYCLE: {min: 0 s, max: 200 ns, widest: "between(0 s, 5 us)", assumed: a response may wait for the next switching cycle}
  t_EDGE: {min: 0 s, max: 50 ns, widest: "between(0 s, 400 ns)", assumed: no rise time is published for a sink}
  t_WIDTH_ERROR: {min: -100 ns, max: 100 ns, widest: "between(-400 ns, 400 ns)", assumed: the width is only said to be preserved}
  V_RAMP_ERROR: {min: -0.3 V, max: 0.3 V, widest: "between(-1 V, 1 V)", assumed: how closely VOUT follows the ramp is not published}
  K_DIM_ELSEWHERE: {min: -2 %, max: 2 %, widest: "between(-10 %, 10 %)", assumed: the accuracy of dimming is published only at 25 %}

  # How far another's part may be from these typical values, where the rest of the datasheet bounds them.
  V_PIN_GROUNDED: {widest: "between(50 mV, 200 mV)"}
  V_PIN_UNUSED: {widest: "V_PIN_UNUSED.typ * between(0.9, 1.1)"}
  V_PIN_USED: {widest: "between(260 mV, 600 mV)"}
  V_QUALIFY: {widest: "between(V_LED.max, 2.4 V)"}
  K_SS_END: {widest: "between(80 %, 100 %)"}
  f_FSET_SHORT: {widest: "between(2.35 MHz, 7 MHz)"}
  I_ISET_SHORT: {widest: "between(160 uA, 430 uA)"}
  I_LIMIT2: {widest: "between(I_LIMIT.max, 600 mV / RCS)"}
  t_PEB: {widest: "between(3.2 us if I_PEB.min > 66 uA else 0 s, 10.5 us * max(I_PEB.max / 90 uA, 1))"}

terms:
  heats_at_once: {is: "false", about: the switches are outside the chip}
  switch_overworked: "false"
  alive: CLKOUT > 1 kHz
  heated_alive: FAULT
  commanded: EN and PWM and FAULT_EXT and SYNC.open

  # The PWM-low reset
  pwm_idle: surely(held(awake and EN and not PWM, t_EN_OFF))
  pwm_reset:
    about: it acts once, at some moment between the limits of t_EN_OFF; a blip of EN may or may not time it anew
    is: doubted(rose(pwm_idle), latch(not EN, PWM or not awake)) or maybe(held(not PWM, t_EN_OFF) and not pwm_idle)
  PWM_low:
    about: a cause that was there after the reset may have latched again
    is: doubted(pwm_reset, recently(stage_fault or changes(VIN), t_EN_OFF.max - t_EN_OFF.min + 1 ms))
  reset: not awake or pwm_reset

  # What stops the chip
  unflagged: FAULT_EXT and not board(any(flags))
  seen_unflagged: held(FAULT, 18 us + t_FLAG.max)
  pulled_down: "false"
  all_out: "false"
  restarts: >-
    overtemperature or fset_shorted or fset_shorted_opens or undervoltage_retries or pulled_down
  stopped_hard: >-
    board(any(restarts or secondary_limit or input_overcurrent or undervoltage or setting_open))
  stopped: stopped_hard or board(any(iset_shorted))
  halted: stopped or all_out or board(any(pin_short))
  interrupted:
    about: after an ISET short a running chip regulates again at once; after the rest it starts anew
    is: >-
      (stopped_hard or stopped and (chips > 1 or not before(started))) and (not FAULT or surely(stopped))

  # Start-up
  switch_in_doubt: fset_open and fset_short_input_switch == opened
  switch_asked: doubted(awake, switch_in_doubt) and not says(input_switch, off) and (first_chip or has_input_switch)
  gate_driven: doubted(awake, switch_in_doubt) and not overtemperature and not fset_shorted_opens
  gate_falling: doubted(gate_driven, pwm_reset)
  gate_ready: >-
    held(gate_falling or maybe(recently(gate_falling, 20 us)),
         t_WAKE + CG * V_GATE_READY / I_GSINK)
  gate_on: >-
    held(gate_falling or maybe(recently(gate_falling, 20 us)),
         max(t_UVP_BLANK, t_WAKE + CG * V_GS / I_GSINK))
  grounded:
    each: channel
    about: too small a resistor on an unused pin reads as a short, and too large a one as an open string
    is: pin_to_ground or not fitted and V_PIN_UNUSED < V_PIN_GROUNDED
  looks_used: {each: channel, is: not fitted and V_PIN_UNUSED > V_PIN_USED}
  broken: {is: string_open or pin_to_ground or looks_used}
  probing: latch(doubted(go and gate_ready, stopped), reset or maybe(interrupted))
  detected: >-
    latch(held(probing, t_LEDSTG) and doubted(true, stopped) and not before(pin_short) and
          held(not any(grounded), between(0 s, t_LEDSTG.max)),
          reset or maybe(interrupted))
  ever_detected: detected
  opened_late: latch((rose(iset_open) or rose(fset_open)) and possibly(before(probing)), reset)
  ready:
    about: soft start may wait for the undervoltage check, and so for a slow input switch
    is: board(all(detected and doubted(true, not gate_on))) and not stopped
  started:
    about: soft start is over
    is: >-
      latch(held(ready, t_SSRU.max + 100 us) or held(ready and (all_regulating or before(ramp_topped)), 100 us),
            not board(all(detected)))
  ramp_topped: VOUT > K_SS_END.max * V_stopped_at.max

  # Running
  sinks_asked: doubted(delayed(go, t_PEB), recently(not EN, t_PEB.max))
  sink_due: {each: channel, is: ready and not halted and sinks_asked and in_service and not broken and dim_steady}
  has_headroom: {each: channel, is: VLED >= V_LED.min or settled}
  boost_asked: ready and not halted and (go or sinks_asked) and board(any(in_service))
  adim_level: >-
    1 - ADIM.duty if ADIM.clocked else 10 % if ADIM.open else min(max(ADIM / 2 V, 10 %), 1)
  level: I_LED if not ADIM.clocked and not ADIM.open and ADIM > 2.1 V else I_LED * min(adim_level + (K_DIM if adim_level in between(24.9 %, 25.1 %) else K_DIM_ELSEWHERE), 1)
  dim_steady: >-
    held(not changes(adim_level) and not changes(ADIM.set_at) and (not ADIM.clocked or ADIM.frequency in between(40 kHz, 1 MHz)), t_DIM.max)
  f_now: SYNC.frequency * between(0.99, 1.01) if SYNC.clocked else f_SW
  frequency_known: >-
    held(not changes(SYNC.set_at) and not changes(SYNC.frequency) and board(all(not fset_short and not fset_open)) and not fset_low and
         (SYNC.open or SYNC.frequency in between(260 kHz, 2.3 MHz)), t_SYNC_LOST.max + 3 us)
  all_regulating: board(all(not fitted and not looks_used or before(open_string) or at_level and VLED >= V_LED.min))
  starved: board(any(in_service and VLED < V_LED.min))
  only_overloaded: >-
    not hard_fault and not diode_open and not inductor_open and not setting_fault and VIN >= V_enough and
    board(all(not broken)) and VOUT > (VIN + 1 V if stage == boost else 4 V)
  dropped: {each: channel, is: 1 if possibly(before(open_string) or before(partial_short)) else 0}
  other_chip_out: board(sum(dropped)) > sum(dropped)
  driving:
    about: nothing but this chip's strings can keep the loop from its work
    is: >-
      doubted(started and ready and go and supply_suits and not stage_fault and frequency_known, other_chip_out)
  settled: >-
    held(driving and not halted and dim_steady and not changes(VIN) and not left_at_ovp and
         board(all(not broken or open_string)) and board(any(in_service and intact)), t_FIND.max) and not load_stepped
  left_at_ovp:
    about: the strings cannot drain the output to a release level that lies under their knee
    is: V_RELEASE.min < board(max(series * (vf - rd * at))) + 0.5 V and before(overvoltage)
  may_reach_ovp: >-
    too_long_for_ovp or recently(not no_faults or VIN > V_RELEASE.min or fell(go), 5 ms)

  # Causes, as the pins show them and as the circuit makes them certain
  too_long_for_ovp: board(max(series * (vf + rd * (I_LED.max * sinks - at)))) + V_LED.max > V_OVP.min
  capped: VOUT > V_OVP.min and board(any(intact and VLED < V_LED.min))
  near_ovp: VOUT > V_ovp_now.min or possibly(overvoltage)
  found_open:
    each: channel
    is: >-
      maybe((broken or too_long_for_ovp) and before(near_ovp) and VLED < V_LED.min and
            recently(sinks_asked and detected, 5 us))
      or held(broken and driving and not before(partial_short), t_FIND.max)
      or held(broken and ready and sinks_asked and VOUT > V_OVP.max and not ovp_open and not before(partial_short),
              t_AT_ONCE.max) and recently(not possibly(before(all_out)), t_AT_ONCE.max + 1 us)
  regulating:
    each: channel
    is: >-
      fitted and not broken and VLED < V_QUALIFY and
      doubted(ILED > 5 % * I_LED.min, ILED < level.min or VLED < V_LED.min)
  shorter: {each: channel, is: leds_shorted or series * vf + 3 V < max(series * vf)}
  found_short:
    each: channel
    is: >-
      held(shorter and not broken and sinks_asked and detected and not stopped and
           not before(open_string) and VLED > V_LEDSD and
           (any(regulating) or recently(any(regulating), 1 us) and not FAULT), t_SHORT)
      or held(driving and not broken and not before(open_string) and
              min(leds_shorted.count, series) * vf * 0.85 > V_LEDSD.max and
              board(all(not broken)) and any(intact and not before(open_string) and not before(partial_short)),
              t_FIND.max)
  pulses_since_short: {each: channel, is: "count_rises(rose(go), found_short)"}
  clean_pulse:
    each: channel
    is: latch(held(go and sink_due and not leds_shorted, 5 us) and pulses_since_short >= 1, found_short)
  second_clean_pulse:
    each: channel
    is: >-
      held(latch(rose(go) and before(clean_pulse), found_short), between(0 s, t_PEB.max + t_SHORT.max))
      or maybe(pulses_since_short >= 2 and not found_short)
      or maybe((pulses_since_short < 1 and not dark or stopped) and not found_short)
  switch_shorted:
    about: another short or an open path may keep the current from the switch
    is: doubted(diode_short or inductor_short, switch_short or input_switch_short or inductor_open or diode_open or fset_open)
  switch_overcurrent: >-
    held(switch_shorted and (recently(switch_shorted and BOOST, 2 us) or before(boost_was_due)) or
         maybe((hard_fault or overload and uncontrolled or inrush or inductor_overloaded) and recently(BOOST, 1 us)) or
         maybe(switch_shorted and before(boost_asked)),
         t_PROMPT)
    or held(overload and not hard_fault and BOOST and VOUT < VIN and IIN > I_LIMIT2.max + chips * I_OP.max, t_FIND.max)
  inductor_overloaded:
    about: the switch closes on whatever a fault has left in the inductor
    is: recently(hard_fault or overload, 1 ms) and recently(IIN > I_LIMIT.max, 1 us)
  boost_was_due: recently(surely(held(before(settled) and not switch_shorted, 1 us)), 2 us) and go
  uncontrolled: VOUT < (VIN + 1 V if stage == boost else 3 V) and IIN > I_LIMIT2.min * 0.5
  inrush: recently(changes(VIN), 200 us) and IIN > I_LIMIT.min
  I_precharge:
    about: what a SEPIC's output takes from VDD does not pass through RSC
    is: between(0 A, 1 A) if stage == sepic and VOUT < V_DD.max else 0 A
  input_loaded: recently(stage_fault or changes(VIN), 1 ms) or VIN < V_enough or board(any(broken))
  input_shorted: >-
    held((input_switch_short or doubted(switch_short or vout_short and stage == boost, inductor_open or diode_open)) and
         gate_on and VIN > 4.5 V, between(20 us, 50 us + 2 * L * min(I_TRIP.max, 100 A) / 4.5 V))
  judges_output_early: {is: "true", assumed: the datasheet does not say how soon in start-up the output is judged}
  output_low: >-
    held(gate_on and (judges_output_early or latch(before(detected), reset)) and (ovp_open or VOUT < V_UVP and recently(stage_fault or VIN < V_UVP.max + 1 V, 1 ms)),
         t_AT_ONCE)
  fset_low: >-
    doubted(held(not SYNC.open and not SYNC.clocked and not SYNC, t_SYNC_LOW), SYNC.wired)
    or maybe(SYNC.wired and recently(board(any(fset_short or fset_open)) or not SYNC.open and not SYNC.clocked, 20 us))
    or held(fset_short, between(0 s, t_SYNC_LOW.max))
    or maybe(not SYNC.open and not SYNC.clocked and SYNC)
    or held(doubted(21.5 MHz * 1 kΩ / (RFSET + 200 Ω) > f_FSET_SHORT, not SYNC.open or fset_open), between(0 s, t_SYNC_LOW.max))
  overloaded: held(overload and started and BOOST and starved and only_overloaded and not changes(overload.resistance), t_FIND.max)
  input_tripped: held(IIN > I_TRIP + I_precharge and input_loaded, t_GATEFAULT)
  detecting: held(probing, between(0 s, t_LEDSTG.max)) and not detected
  pins_rechecked: held(doubted(not any(grounded), stopped), t_LEDSTG)
  iset_high: iset_short or doubted(0.985 V / RISET > I_ISET_SHORT, iset_open)
  setting_is_open: doubted(iset_open, iset_short) or doubted(fset_open, fset_short or not SYNC.open or SYNC.wired)
  over_ovp: VOUT > V_ovp_now or ovp_stop
  output_back: not ovp_open and VOUT > V_UVP.max * 1.1
  I_PEB:
    about: RPT takes from the pin's current, by more as VIN rises to its 40 V
    is: 0.83 V / RPEB - between(-0.83 V, 40 V) / RPT

  # Soft start and dimming
  restarts_softly: {is: "true", assumed: only the restart after an FSET short is said to be a soft start}
  ramp_owed: >-
    latch(reset or not possibly(detected) or held(board(any(restarts and (fset_shorted or fset_shorted_opens or restarts_softly))), 30 us),
          BOOST and (VOUT > K_SS_END * V_OVP or
                     all(not fitted or open_string or partial_short or ILED > level.min * 0.5) or
                     held(latch(BOOST, stopped or reset), t_SSRU)) or
          maybe(BOOST and changes(VIN)))
  boost_withheld: not (EN and PWM) and soft_start_boost == follows_pwm
  ramp_ran_ahead:
    about: the ramp may begin while the pins still hold the boost back, and VOUT may pass it when an overload ends
    is: >-
      latch(possibly(ready) and boost_withheld and not possibly(before(ramping)) or
            overload and possibly(before(ramping)), not ready)
  ramping: >-
    latch(doubted(BOOST and ramp_owed, ramp_ran_ahead),
          not ramp_owed or stopped or all_out or reset or maybe(changes(VIN) or stage_fault))
  ramps_regardless: soft_start_boost == continuous and probing and not started
  ramp_rate: V_stopped_at * between(0.995, 1.005) / t_SSRU
  ramp_origin: sample(max(VOUT, VIN) if stage == boost else VOUT, rose(ramping))
  # A slow stage starts late, and has caught up with the ramp by then.
  climbing: latch(rose(ramp_unbroken and VOUT > ramp_origin + 0.6 V), not ramp_unbroken)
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
  clock_lost: latch(fell(ADIM.clocked) and recently(fast_apwm, 10 ns) and last_period_whole and ADIM > 2.1 V, ADIM.clocked or changes(VIN) or not sinks_asked or halted or not no_faults or not ADIM > 2.1 V)
  fast_apwm: ADIM.frequency >= 500 kHz and ADIM.duty >= 40 % and before(settled)
  # Raised in its low phase, the clock ends on a short period, which a part may take for a new duty.
  apwm_period: 1 / sample(ADIM.frequency, ADIM.clocked)
  last_period_whole: mod(ADIM.set_at - sample(ADIM.set_at, ADIM.clocked) + 2 ns, apwm_period) < sample(ADIM.duty, ADIM.clocked) * apwm_period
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
  ramp_line: ramp_origin + ramp_rate * (time - sample(time, rose(ramping)))
  ramp_rise: ramp_rate * (time - sample(time, rose(climbing)))
  quiescent:
    about: a brief current may top up the output capacitor
    is: not held(IIN > I_Q.max + 0.4 mA, 200 us)
  switch_opened: says(input_switch, off)
  converter_started: latch(BOOST, not possibly(detected))
  pin_lifted: {each: channel, is: "latch(VLED >= V_PIN_USED.min, not possibly(probing))"}
  each_pulse_lit: count_rises(rose(any_lit), before(long_low) and go) == count_rises(fell(go), before(long_low) and go)
  next_pulse: latch(rose(go) and recently(before(long_low), 10 ns) and started, not go or halted or changes(VIN))
  tried_again: {each: channel, is: "latch(not dark, not go)"}
  sync_just_lost: sync_lost and not held(sync_lost, t_SYNC_LOST.min - (0.5 us if sync_then >= 2 MHz else 1 us))
  clock_just_lost: clock_lost and not held(clock_lost, t_APWM_LOST.min - 2 us)
  lowest_pin: board(min(VLED if in_service else 99 V))

  # Soft start as VOUT alone shows it: from a volt above the precharged output, until a string could light.
  V_ramp_top: min(board(max(series * (vf - rd * at))), K_SS_END.min * V_OVP.min)
  clean_start: >-
    surely(held(go and not changes(VIN), 0.5 ms) and supply_suits and
           not latch(fell(go) or not no_faults or surely(halted and awake) or possibly(VOUT > V_ramp_top or too_hot) or
                     not FAULT_EXT or not (SYNC.open or SYNC.clocked), not awake))
  V_precharged: max(sample(VOUT, rose(clean_start)), VIN if stage == boost else V_DD.max)
  first_ramp: latch(surely(VOUT > V_precharged + 1 V), not clean_start)
  on_first_ramp: >-
    VOUT - sample(VOUT, rose(first_ramp)) in V_OVP / t_SSRU * (time - sample(time, rose(first_ramp))) + V_RAMP_ERROR

silences:
  grounded_while_running:
    when: any(rose(pin_to_ground)) and possibly(detected)
    assumed: Table 6 looks for a grounded pin only at start-up; later we take it to read as an open string
  string_reconnected:
    when: any(fell(string_open) and open_string) and not all_out
    assumed: Table 6 calls an open string auto-restart but describes no retry; we take it to wait for a reset
  faults_overlap:
    when: >-
      (1 if hard_fault else 0) + (1 if diode_open or inductor_open or ovp_open else 0) +
      (1 if setting_fault else 0) + (1 if any(broken or leds_shorted) else 0) > 1
    assumed: the datasheet gives no priorities among faults

allowances:
  secondary_limit: &flagged {ruled_out_by: seen_unflagged}
  open_string: *flagged
  undervoltage: *flagged
  partial_short_flag_clears: *flagged
  partial_short_flag_latches: *flagged
  overtemperature: *flagged
  input_overcurrent:
    also: input_shorted
    only_if: input_tripped or input_shorted
    ruled_out_by: seen_unflagged
    because: a hard short is a cause even if IIN is not shown, and a healthy board's current is none
  pin_short: {also_ends: maybe(stopped), because: another fault may restart detection}
  iset_shorted: {only_if: "doubted(true, not gate_ready)", because: ISET is enabled only once the input switch is nearly on}
  setting_open:
    only_if: doubted(true, not gate_ready or before(ever_detected) or opened_late)
    because: once it is running, the chip may or may not notice
  overvoltage:
    only_if: not ovp_open
    also_ends: ovp_open or maybe(not awake)
    ruled_out_by: held(BOOST, 100 ns)
    because: with ROVP open the chip cannot see VOUT
  undervoltage_retries: {also_ends: maybe(not output_low), because: no hysteresis is published}
  partial_short:
    also_ends: maybe(stopped)
    ruled_out_by: held(at_level and not found_short, 1 us)
    because: another fault may restart the chip
  sleep_current: {only_if: no_faults and not changes(VIN), because: &load a fault or a step of VIN draws current of its own}
  quiescent_current: {only_if: not ramps_regardless and no_faults and not changes(VIN) and not halted, because: *load}
  clock_out:
    only_if: frequency_known and (not SYNC.wired or held(awake and frequency_known, 20 us))
    because: a fault on FSET or a change of clock leaves the frequency open
  flag_not_early:
    only_if: latch(FAULT and held(unflagged, t_FLAG.max), not unflagged)
    because: the line must first have risen after the last fault
  boost_runs: {only_if: "held(not stopped and not overvoltage, t_AT_ONCE.max)", because: &restart a restart takes a moment}
  led_current: {only_if: "held(not halted, t_AT_ONCE.max)", because: *restart}
  pwm_low: {only_if: not ramps_regardless, because: on one reading soft start runs on while PWM is low}
  pulse_width: {only_if: long_low, because: &delayed the light ends a PEB delay after PWM does}
  pulse_count: {only_if: long_low, because: *delayed}
  pin_detection: {only_if: not pin_to_ground and not halted, because: &stops a fault may stop detection}
  detection_begins: {only_if: "not latch(not no_faults or halted, not awake)", because: *stops}
  detection_waits: {only_if: not leds_shorted and VOUT < 0.7 * series * vf, because: a charged output lifts the pin}
  pins_float:
    only_if: not latch(not no_faults, not awake) and VOUT > 0.8 * series * vf + 1 V and VOUT < V_RELEASE.min
    because: only a charged output lifts the pin
  soft_start_keeps_up: {only_if: no_faults, because: &behind a load may hold VOUT back}
  soft_start_slope:
    only_if: board(all(dark)) and L * f_now.min < 300 Ω
    because: a load may hold VOUT back, and so may an inductor that is far too large for the clock
  sync_falls_back: {only_if: "held(no_faults, t_SYNC_LOST.max)", because: a fault on FSET leaves the frequency open}
  regulation:
    only_if: not recently(VOUT > V_OVP.max or VIN > V_RELEASE.min, 5 ms) and held(settled, (t_FIND.max - 2 ms) / max(adim_level, 1 %))
    because: the strings must first drain an output that is too high, which takes longer when they are dimmed
  partial_short_retry:
    only_if: held(leds_shorted and not broken and not open_string and not stage_fault, 1 ms)
    because: another fault may keep the string dark
  current_limit:
    only_if: held(boosting, t_DISCHARGE) and not changes(VIN)
    because: the switch cannot limit a current that flows through the diode, or that a short left in the inductor
