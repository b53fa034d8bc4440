# What the A8507's rows must allow for, beyond the datasheet's words.
version: 1

figures:
  V_OVP_HYS: {typ: 1 V, margin: 50 %, widest: "between(0 V, 3 V)", assumed: none is published}
  V_RELEASE: {min: V_OVP - V_OVP_HYS, max: V_OVP - V_OVP_HYS, source: Overvoltage Protection}
  t_SC: {min: 0 s, max: 10 us, assumed: no filter time is published}
  t_COMP:
    min: CCOMP * 0.3 V / 280 uA
    max: CCOMP * 3.4 V / 280 uA * 1.1
    source: "Overcurrent Protection: COMP rises to about 3.4 V"
    assumed: the amplifier current of the A8504
  t_FIND: {min: 0 s, max: 2 ms + CCOMP * 2 V / 280 uA, assumed: for the loop to settle}
  t_RISE: {min: 0 s, max: 10 ms + t_COMP.max, assumed: for the loop to raise VOUT to the strings or to OVP}

  # How far another's part may be from these typical values.
  V_OVP: {widest: "V_OVP.typ * between(0.85, 1.15)"}
  V_SC: {widest: "V_SC.typ * between(0.75, 1.25)"}
  t_OFF_MIN: {widest: "between(0 s, 144 ns)"}

terms:
  f_seen: sample(FSW, surely(rose(held(BOOST and frequency_known, 1 us)) and FSW in f_SW), f_SW)
  frequency_known: not fset_short and not fset_open
  dim_steady: "true"
  selection_steady: "true"
  detected: >-
    latch(held(doubted(enabled, overtemperature or before(led_short) or setting_fault), N_DETECT / f_seen) or
          maybe(enabled and setting_fault),
          not enabled or maybe(overtemperature))
  selected:
    each: channel
    about: a pin that is at ground when detection ends, or that a resistor holds near it, is left out
    is: >-
      fitted and not latch(pin_to_ground and not detected, not pin_to_ground and not detected) and
      (RBLEED > 1 MΩ or sample(VLED, surely(enabled and not detected)) > V_PIN_USED)
  sunk: {is: ILED if RBLEED > 1 MΩ else ILED - VLED / RBLEED}
  idles: enabled
  woken: >-
    latch(rose(PWM) and recently(before(settled), 2 ms) and held(no_faults and not changes(VBAT), 3 ms),
          not PWM or not no_faults or not enabled or shut_down or led_short or changes(VBAT))
  triggered: latch(doubted(PWM, not detected) and enabled, not enabled or maybe(shut_down))
  pwm_asks: held(PWM, t_ON) or soft_start_boost == continuous and triggered and before(soft)
  converting: detected and pwm_asks and not shut_down and not led_short
  starts_anew: not detected or shut_down or comp_must_trip or maybe(comp_high and not seen_unflagged)
  forgets: not enabled or maybe(overtemperature)
  seen_unflagged: held(FAULT, 18 us + t_FLAG.max)
  overshoots:
    about: COMP winds up while the stage cannot hold its pins, and lifts VOUT far past them once it can
    is: recently(overload or setting_fault, t_RISE.max)
  sunk_high:
    each: channel
    about: a pin floats up once its sink is off, so only one that was high while lit is a cause
    is: >-
      selected and VLED > V_SC and
      (leds_shorted or recently(any(cut_off), t_RISE.max) or VBAT > V_SC.min or VOUT > V_OVP.min * 0.9 or
       maybe(overshoots)) and
      recently(VLED > V_SC and not dark or changes(leds_shorted.count) or rose(PWM) or changes(VBAT.slope) or
               maybe(setting_fault), 20 us)
  pushing: converting and (any(steers and VLED < V_LED.min) or not no_faults or VBAT < V_enough)
  too_low_to_light: all(not fitted or not leds_shorted and VOUT < series * (vf - rd * at))
  comp_must_trip: >-
    held(latch(before(settled), not before(converting) or not supply_suits or hard_fault or setting_fault or any(broken)) and
         overload and too_low_to_light, t_COMP.max)
  comp_high: >-
    maybe(latch(not before(soft), not detected or shut_down) and
          recently(pushing, 20 us) and
          held(recently(stage_fault or any(broken) or VBAT < V_enough or setting_fault, 100 ms), t_COMP.min))
  pin_too_high: >-
    held(any(sunk_high) and detected and (PWM or maybe(before(soft))) and not shut_down, t_SC + t_ON) or
    held(detected and PWM and not shut_down and supply_suits and not stage_fault and not setting_fault and
         any(in_service and min(leds_shorted.count, series) * vf * 0.95 > V_SC.max and not broken) and
         any(in_service and intact), t_RISE.max)
  soft_start_over: not before(soft) and not comp_high
  met_limit: latch(peak_current >= I_LIMIT.min * 0.985, not overload)
  mistreated: latch(not no_faults or enabled and not supply_suits or VBAT > V_RELEASE.min or TJ > T_TSD.min, false)
  ovp_trips: >-
    count_rises(ovp_stop, changes(sum(1 if cut_off else 0)) or not driving or
                recently(stage_fault or setting_fault or any(pin_to_ground) or not supply_suits, t_FIND.max))
  lights_on_time: (any(at_level) or not held(woken, t_LIGHT)) and (held(woken, t_LIGHT) or not any(at_level))

allowances:
  overcurrent:
    also_ends: maybe(shut_down or led_short or not too_low_to_light)
    ruled_out_by: seen_unflagged
    because: another fault may end it, and so may light
  led_short: {ruled_out_by: seen_unflagged}
  limit_before_overcurrent:
    only_if: latch(rose(overload) and recently(before(settled), 10 ns), not overload or not supply_suits or inductor_open or diode_open)
    because: the overload must meet a converter that was running
  turn_on_delay:
    only_if: RBLEED > 1 MΩ or all(not in_service or VLED >= V_HEADROOM)
    because: bleeders drain the output while PWM is low
  one_trip:
    only_if: held(driving and any(steers and intact) and all(not pin_to_ground) and VBAT.slope == 0, 1 us)
    because: another fault may take VOUT to OVP again
