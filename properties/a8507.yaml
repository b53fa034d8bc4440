# yaml-language-server: $schema=../spec/schemas/table.json
version: 1
table: A8507
title: Six channels, with a FAULT pin and a latch for shorted LEDs
datasheet: A8507
include: [shared/backlight]

readings:
  en_low: [clears_latch, keeps_latch]
  open_string_flag: [released, held]
  soft_start_boost: [continuous, follows_pwm]

parts: {RSC: Ω, CCOMP: F, RBLEED: Ω}

pins:
  EN: {low: 0.4 V, high: 1.5 V}

signals:
  FAULT: {}

figures:
  V_UVLO_HYS: {typ: 0.1 V, margin: 20 %, source: "Electrical Characteristics, Undervoltage Lockout Hysteresis"}
  f_SW: {min: 0.8 * 52 MHz * 1 kΩ / RFSET, max: 1.25 * 52 MHz * 1 kΩ / RFSET, source: "Equation 2; Electrical Characteristics, Switching Frequency"}
  t_OFF_MIN: {typ: 72 ns, margin: 20 %, source: "Electrical Characteristics, Minimum Switch Off-Time"}
  N_DETECT: {typ: 512, margin: 2 %, source: "Startup Sequence, in switching cycles"}
  I_LED: {typ: 1.235 V / RISET * 640, margin: 3 %, source: "Equation 1; Electrical Characteristics, LEDx Accuracy"}
  I_SOFT: {typ: I_LED.typ * 8 %, margin: 10 %, source: "Electrical Characteristics, Soft Start LEDx Current Limit"}
  V_LED: {typ: 1 V, margin: 10 %, source: "Electrical Characteristics, LEDx Pin Regulation Voltage"}
  I_LIMIT: {min: 80 mV / RSC, max: 110 mV / RSC, source: "Electrical Characteristics, Sense Overcurrent Threshold Voltage"}
  I_SOFT_LIMIT: {typ: 28.5 mV / RSC, margin: 17 %, source: "Electrical Characteristics, Soft Start Sense Threshold Voltage; Startup Sequence: 35 %"}
  V_SC: {typ: 18.7 V, margin: 5 %, source: "Electrical Characteristics, Short Circuit Detect Voltage"}
  V_OVP: {typ: 36 V + 240 uA * ROVP, margin: 5 %, source: Equation 3}
  V_OVP_HYS: {typ: 1 V, margin: 50 %, assumed: none is published}
  V_RELEASE: {min: V_OVP - V_OVP_HYS, max: V_OVP - V_OVP_HYS, assumed: none is published}
  t_SC: {min: 0 s, max: 10 us, assumed: no filter time is published}
  t_ON: {min: 0 s, max: 4 us, source: "PWM Dimming: about 3 µs"}
  t_LIGHT: {typ: 3 us, margin: 20 %, source: PWM Dimming}
  V_PIN_USED: {typ: 100 mV, margin: 10 %, source: Startup Sequence}
  I_IDLE: {typ: 1 mA, max: 2 mA, margin: 25 %, source: "Electrical Characteristics, Supply Current, standby"}
  t_COMP:
    min: CCOMP * 0.3 V / 280 uA
    max: CCOMP * 3.4 V / 280 uA * 1.1
    source: "Overcurrent Protection: COMP rises to about 3.4 V"
    assumed: the amplifier current of the A8504
  t_FIND: {min: 0 s, max: 2 ms + CCOMP * 2 V / 280 uA, assumed: for the loop to settle}
  t_RISE: {min: 0 s, max: 10 ms + t_COMP.max, assumed: for the loop to raise VOUT to the strings or to OVP}

terms:
  t_START: t_RISE.max + 2 * t_FIND.max + 2 ms
  a: first_string
  b: last_string
  R_starving: V_OVP.min * V_OVP.min * 0.3 / (VBAT.nominal * I_LIMIT.max)
  R_soft_starving: V_OVP.min * V_OVP.min * 0.35 / (VBAT.nominal * I_SOFT_LIMIT.max)
  commanded: EN and PWM
  enabled: EN and not VIN_low
  alive: BOOST
  f_now: f_SW
  f_seen: sample(FSW, surely(rose(held(BOOST and frequency_known, 1 us)) and FSW in f_SW), f_SW)
  frequency_known: not fset_short and not fset_open
  level: I_LED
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
  unflagged: not says(FAULT, low)
  seen_unflagged: held(FAULT, 20 us)
  EN_low: not EN and en_low == clears_latch
  sunk_high:
    each: channel
    about: a pin floats up once its sink is off, so only one that was high while lit is a cause
    is: >-
      selected and VLED > V_SC and (leds_shorted or VBAT > V_SC.min or VOUT > V_OVP.min * 0.9) and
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

recovery:
  expect: FAULT and all(not fitted or at_level)

columns:
  FAULT:
    low: {expect: not FAULT}
    high: {when: unflagged, expect: FAULT}
  soft_start:
    again: {when: only_overloaded and too_low_to_light, within: 100 us, expect: IIN <= I_SOFT_LIMIT.max}

faults:
  overvoltage:
    source: Fault Mode; Overvoltage Protection
    armed: enabled
    until: VOUT < V_RELEASE or ovp_open or not enabled
    ruled_out_by: held(BOOST or FAULT, 3 us)
    response: {boost: stops, FAULT: low}
  open_string_flagged:
    title: FAULT stays low while a string is out of the loop
    source: Terminal List, FAULT
    applies: open_string_flag == held
    type: auto_restart
    cause: any(open_string)
    within: t_AT_ONCE
    response: {FAULT: low}
  cycle_limit:
    source: Fault Mode; Overcurrent Protection
  overcurrent:
    title: Overcurrent protection
    source: Fault Mode; Overcurrent Protection
    about: COMP climbs to its fault level and forces soft start. The flag is taken to last until that ends.
    type: auto_restart
    cause: comp_high or comp_must_trip
    until: not enabled or maybe(shut_down or led_short or not too_low_to_light) or not before(soft) and not comp_high
    ruled_out_by: seen_unflagged
    within: t_AT_ONCE
    response: {FAULT: low, soft_start: again}
  overtemperature:
    source: Fault Mode; Thermal Shutdown
    armed: enabled
    until: cooled or VIN_low or not enabled
    ruled_out_by: seen_unflagged
    response: {FAULT: low}
  led_short:
    title: LED short protection
    source: Fault Mode; LED Short Detect
    type: latched
    cause: >-
      held(any(sunk_high) and detected and (PWM or maybe(before(soft))) and not shut_down, t_SC + t_ON) or
      held(detected and PWM and not shut_down and supply_suits and not stage_fault and not setting_fault and
           any(in_service and min(leds_shorted.count, series) * vf * 0.95 > V_SC.max and not broken) and
           any(in_service and intact), t_RISE.max)
    cleared_by: [VIN_low, EN_low]
    ruled_out_by: seen_unflagged
    within: 1 us
    response: {FAULT: low, boost: "off", sinks: "off"}
  uvlo:
    source: Fault Mode; VIN Undervoltage Lockout
    response: {FAULT: high}

rules:
  flag_only_with_cause:
    title: FAULT is high unless a row pulls it low
    source: Terminal List, FAULT; Fault Mode
    when: unflagged
    within: t_AT_ONCE
    expect: FAULT
  limit_before_overcurrent:
    title: An overload is met with the full switch current before COMP gives up
    source: Overcurrent Protection; Electrical Characteristics, Sense Overcurrent Threshold Voltage
    when: >-
      comp_must_trip and
      latch(rose(overload) and recently(before(settled), 10 ns),
            not overload or not supply_suits or inductor_open or diode_open)
    expect: latch(peak_current >= I_LIMIT.min * 0.985, not overload)
  healthy:
    title: A healthy board never flags under legal stimuli
    source: Terminal List, FAULT
    when: not latch(not no_faults or enabled and not supply_suits or VBAT > V_RELEASE.min or TJ > T_TSD.min, false)
    expect: FAULT
  one_trip:
    title: Once OVP has taken out an open string, the converter runs normally
    source: Open LED Protection
    when: held(driving and any(steers and intact) and all(not pin_to_ground), 1 us) and any(cut_off)
    expect: >-
      count_rises(ovp_stop, changes(sum(1 if cut_off else 0)) or not driving or
            recently(stage_fault or setting_fault or any(pin_to_ground) or not supply_suits, t_FIND.max)) <= 1
  turn_on_delay:
    title: The current follows a rising PWM edge after about 3 µs
    source: PWM Dimming; Figure 13
    when: woken and not soft
    expect: (any(at_level) or not held(woken, t_LIGHT)) and (held(woken, t_LIGHT) or not any(at_level))
  detection_first:
    title: No switching and no light before the pins have been checked
    source: Startup Sequence
    when: enabled and not detected
    within: 1 us
    expect: not BOOST and all(dark)

sequences:
  power: [{set: {VIN: VIN.nominal, VBAT: VBAT.nominal, EN: 1, PWM: 1}}]
  start: [{do: power, wait: t_START}]
  idle: [{set: {VIN: VIN.nominal, VBAT: VBAT.nominal, EN: 1}}]
  restart: [{set: {EN: 0}, wait: 100 us}, {do: drain}, {set: {EN: 1}, wait: t_START}]
  pwm_blip: [{set: {PWM: 0}, wait: 30 ms}, {set: {PWM: 1}, wait: t_START}]
  short_blip: [{inject: {fault: leds_shorted, channel: a, count: all}, wait: t_START}, {clear: {fault: leds_shorted, channel: a}, wait: 1 ms}]

trials:
  start-up:
    shows: [off_means_off, boost_runs, soft_start_switch, led_current, regulation, healthy, detection_first, switching_frequency]
  an open string:
    shows: [open_string, open_string_found_at_ovp, sinks_pull, one_trip, overvoltage_release]
  EN first and PWM later:
    steps:
      - {set: {VIN: VIN.nominal, VBAT: VBAT.nominal, EN: 0.39 V}, wait: 1 ms}
      - {set: {EN: 1.51 V, PWM: 0.39 V}, wait: 3 ms}
      - {set: {PWM: 1.51 V}, wait: t_START}
      - {set: {PWM: 0.39 V}, wait: 1 ms}
      - {set: {PWM: 1, EN: 0.39 V}, wait: 1 ms}
  shorted LEDs:
    shows: [led_short]
    for: {reset: [by_VIN, restart]}
    steps: [{do: start}, {do: short_blip}, {do: pwm_blip}, {do: heat}, {do: $reset}, {do: by_VIN}]
  a pin that creeps past the short threshold:
    steps:
      - {do: start, set: {TJ: 25 °C}, inject: {fault: leds_shorted, channel: a, count: 4}, wait: 1 ms}
      - {set: {VBAT: {to: V_OVP.min, over: 10 ms}}, wait: 12 ms}
  shorted LEDs at start-up:
    steps: [{inject: {fault: leds_shorted, channel: a, count: all}}, {do: start}]
  a high pin while PWM is low:
    steps:
      - {do: start, inject: {fault: leds_shorted, channel: a, count: 5}, set: {TJ: 25 °C}, wait: 1 ms}
      - {set: {PWM: 0}, wait: 100 us}
      - {inject: {fault: leds_shorted, channel: b, count: all}, wait: 1 ms}
      - {clear: {fault: leds_shorted, channel: b}, wait: 100 us}
      - {set: {PWM: 1}, wait: 2 ms}
  PWM dimming:
    shows: [turn_on_delay]
    steps: [{do: start}, {set: {PWM: {frequency: 1 kHz, duty: 20 %}}, wait: 4 ms}]
  a pin grounded at start-up:
    shows: [unselected]
    steps:
      - {inject: {fault: pin_to_ground, channel: b}}
      - {do: start, clear: {fault: pin_to_ground, channel: b}, wait: t_START}
      - {do: pwm_blip}
      - {do: restart}
  bleeders either side of the unused-pin threshold:
    for: {bleeder: [850 Ω, 1150 Ω]}
    board: {parts: {RBLEED: $bleeder}}
    steps: [{do: start}]
  OVP raised by a resistor:
    board: {parts: {ROVP: 100 kΩ}}
    steps: [{do: idle, set: {VBAT: {to: 70 V, over: 10 ms}}, wait: 12 ms}]
  the battery above OVP twice:
    steps:
      - {do: start, set: {TJ: 25 °C, VBAT: {to: V_OVP.max + 1.5 V, over: 4 ms}}, wait: 5 ms}
      - {set: {VBAT: V_RELEASE.min - 1 V}, wait: 1 ms}
      - {set: {VBAT: {to: V_OVP.max + 1.5 V, over: 1 ms}}, wait: 2 ms}
  recovery from an overcurrent:
    steps: [{do: start, inject: {fault: overload, resistance: R_starving}, wait: t_START}, {clear: overload, wait: 100 ms + 2 * t_START}]
  heat in each phase:
    for: {phase: [0.2 ms, 1 ms]}
    steps: [{do: power, wait: $phase}, {do: heat}]
  a reconnected string that needs more than the rest:
    for: {stop: [restart, by_VIN, pwm_blip]}
    applies: strings >= 6
    board: {unused: [3, 4, 5, 6]}
    steps:
      - {inject: {fault: leds_shorted, channel: 1, count: 1}}
      - {do: start, inject: {fault: string_open, channel: 2}, wait: t_START}
      - {clear: {fault: string_open, channel: 2}, wait: t_START}
      - {do: $stop}
  another string's OVP restores a reconnected one:
    applies: strings >= 6
    board: {unused: [3, 4, 5, 6]}
    steps:
      - {do: start, inject: {fault: string_open, channel: 2}, wait: t_START}
      - {clear: {fault: string_open, channel: 2}, wait: 1 ms}
      - {inject: {fault: string_open, channel: 1}, wait: 2 * t_START}

random:
  set:
    EN: [1, 0]
    PWM: [1, 0, {frequency: 200 Hz, duty: 50 %}, {frequency: 500 Hz, duty: 1 %}]
  waits: [N_DETECT / f_SW, t_COMP, t_FIND.max, t_START]
