# The words in which the A80604's fault table and rules are written.
version: 1
parts: {RCS: Ω, RSC: Ω, RADJ: Ω, RPEB: Ω, CG: F, RUNUSED: Ω}

pins:
  EN: {low: 0.4 V, high: 1.5 V}
  PWM: {low: 0.4 V, high: 1.5 V}
  SYNC: {low: 0.4 V, high: 1.5 V, default: open, clockable: true}
  ADIM: {unit: V, clockable: true}
  FAULT_EXT: {low: 0.8 V, high: 1.5 V, default: 1}

signals:
  FAULT: {}
  VOUT: {unseen: "between(0 V, 1000 V if may_reach_ovp else V_RELEASE.min - 1 V)"}
  INPUT_SWITCH: {}
  VDD: {unit: V}
  CLKOUT: {unit: Hz}

terms:
  supply: VIN
  supply_nominal: VIN.nominal
  has_input_switch: RSC > 0
  alive: CLKOUT > 1 kHz
  heated_alive: FAULT
  commanded: EN and PWM and FAULT_EXT and SYNC.open

  # Power and the three resets
  VIN_low: not latch(VIN > V_start, held(VIN < V_stop, t_UVLO))
  EN_low: held(not EN, t_EN_OFF)
  awake: latch(EN and not VIN_low, VIN_low or EN_low)
  go: awake and EN and PWM
  pwm_idle: surely(held(awake and EN and not PWM, t_EN_OFF))
  pwm_reset:
    about: it acts once, at some moment between the limits of t_EN_OFF
    is: rose(pwm_idle) or maybe(held(not PWM, t_EN_OFF) and not pwm_idle)
  PWM_low:
    about: a cause that was there after the reset may have latched again
    is: doubted(pwm_reset, recently(stage_fault or changes(VIN), t_EN_OFF.max - t_EN_OFF.min + 1 ms))
  reset: not awake or pwm_reset

  # What stops the chip
  flags: says(FAULT, low)
  unflagged: FAULT_EXT and not board(any(flags))
  seen_unflagged: held(FAULT, 20 us)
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
  in_service: {each: channel, is: fitted and not open_string and not partial_short}
  sink_due: {each: channel, is: ready and not halted and sinks_asked and in_service and not broken and dim_steady}
  has_headroom: {each: channel, is: VLED >= V_LED.min or settled}
  boost_asked: ready and not halted and (go or sinks_asked) and board(any(in_service))
  adim_level: >-
    1 - ADIM.duty if ADIM.clocked else 10 % if ADIM.open else min(max(ADIM / 2 V, 10 %), 1)
  level: I_LED if not ADIM.clocked and not ADIM.open and ADIM > 2.1 V else I_LED * min(adim_level + K_DIM, 1)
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
    held(driving and not halted and dim_steady and not changes(VIN) and
         board(all(not broken or open_string)) and board(any(in_service and intact)), t_FIND.max)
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
         maybe((hard_fault or overload and uncontrolled or inrush or inductor_overloaded) and recently(BOOST, 1 us)),
         between(t_CSDELAY.min, 1 us))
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
         gate_on and VIN > 6 V, between(20 us, 50 us))
  output_low: >-
    held(gate_on and (ovp_open or VOUT < V_UVP and recently(stage_fault or VIN < V_UVP.max + 1 V, 1 ms)),
         t_AT_ONCE)
  fset_low: >-
    doubted(held(not SYNC.open and not SYNC.clocked and not SYNC, t_SYNC_LOW), SYNC.wired)
    or maybe(SYNC.wired and recently(board(any(fset_short or fset_open)) or not SYNC.open and not SYNC.clocked, 20 us))
    or held(fset_short, between(0 s, t_SYNC_LOW.max))
    or maybe(not SYNC.open and not SYNC.clocked and SYNC)
    or doubted(21.5 MHz * 1 kΩ / (RFSET + 200 Ω) > f_FSET_SHORT, not SYNC.open)
