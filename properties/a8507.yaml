# yaml-language-server: $schema=../spec/schemas/table.json
version: 1
table: A8507
title: Six channels, with a FAULT pin and a latch for shorted LEDs
datasheet: A8507
include: [shared/backlight, allowances/a8507]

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
  I_LED: {min: 0.97 * 1.235 V / RISET * 640, typ: 1.235 V / RISET * 640, max: 1.03 * 1.235 V / RISET * 640, source: "Equation 1; Electrical Characteristics, LEDx Accuracy"}
  I_SOFT: {typ: I_LED.typ * 8 %, margin: 10 %, source: "Electrical Characteristics, Soft Start LEDx Current Limit"}
  V_LED: {typ: 1 V, margin: 10 %, source: "Electrical Characteristics, LEDx Pin Regulation Voltage"}
  I_LIMIT: {min: 80 mV / RSC, max: 110 mV / RSC, source: "Electrical Characteristics, Sense Overcurrent Threshold Voltage"}
  I_SOFT_LIMIT: {typ: 28.5 mV / RSC, margin: 17 %, source: "Electrical Characteristics, Soft Start Sense Threshold Voltage; Startup Sequence: 35 %"}
  V_SC: {typ: 18.7 V, margin: 5 %, source: "Electrical Characteristics, Short Circuit Detect Voltage"}
  V_OVP:
    typ: 36 V + (DZ if zener_sets_ovp else min(DZ, 240 uA * ROVP) if DZ > 0 V else 240 uA * ROVP)
    margin: 5 %
    source: Equation 3; Figure 19
  t_ON: {min: 0 s, max: 4 us, source: "PWM Dimming: about 3 µs", assumed: the maximum}
  t_LIGHT: {typ: 3 us, margin: 20 %, source: PWM Dimming}
  V_PIN_USED: {typ: 100 mV, margin: 10 %, source: Startup Sequence}
  I_IDLE: {typ: 1 mA, max: 2 mA, margin: 25 %, source: "Electrical Characteristics, Supply Current, standby"}

terms:
  t_START: t_RISE.max + 2 * t_FIND.max + 2 * t_DRAIN_OVP + 2 ms
  a: first_string
  b: last_string
  R_starving: V_OVP.min * V_OVP.min * 0.3 / (VBAT.nominal * I_LIMIT.max)
  R_soft_starving: V_OVP.min * V_OVP.min * 0.35 / (VBAT.nominal * I_SOFT_LIMIT.max)
  commanded: EN and PWM
  enabled: EN and not VIN_low
  alive: BOOST
  f_now: f_SW
  level: I_LED
  unflagged: not says(FAULT, low)
  EN_low: not EN and en_low == clears_latch

words:
  EN_low: EN is low
  unflagged: the chip is free of any fault that is flagged
  detected: detection is over, after {N_DETECT} cycles
  pin_too_high: an LED pin is above {V_SC}
  comp_high: COMP is at its fault level
  comp_must_trip: an overload is lasting longer than COMP takes to rise, {t_COMP}
  soft_start_over: soft start is over
  met_limit: the peak switch current is known to have reached {I_LIMIT}
  mistreated: the board is faulty, or driven beyond its design
  cut_off: the string is open or grounded
  ovp_trips: the number of times that OVP tripped
  woken: PWM is newly high on a settled board
  lights_on_time: the current is up after {t_LIGHT}, and no sooner
  not mistreated: the board is sound and driven within its design
  not detected: detection, which takes {N_DETECT} cycles, is not over
  too_low_to_light: VOUT is too low to light a string

recovery:
  expect: FAULT and all(not fitted or at_level)

columns:
  FAULT:
    low: {within: t_FLAG, expect: not FAULT}
    high: {when: unflagged, within: t_FLAG, expect: FAULT}
  soft_start:
    again: {when: only_overloaded and too_low_to_light, within: 10 * t_AT_ONCE, expect: IIN <= I_SOFT_LIMIT.max}

faults:
  overvoltage:
    source: Fault Mode; Overvoltage Protection
    armed: enabled
    until: VOUT < V_RELEASE or not enabled
    response: {boost: stops, FAULT: low}
  open_string_flagged:
    title: FAULT stays low while a string is out of the loop
    source: Terminal List, FAULT
    applies: open_string_flag == held
    each: channel
    type: latched
    cause: found_open
    cleared_by: [forgets]
    until: restored
    within: t_AT_ONCE
    response: {FAULT: low}
  cycle_limit:
    source: Fault Mode; Overcurrent Protection
  overcurrent:
    title: Overcurrent protection
    source: Fault Mode; Overcurrent Protection
    assumed: the time that COMP takes is not published, nor that the flag lasts until soft start ends
    type: auto_restart
    cause: comp_high or comp_must_trip
    until: soft_start_over or not enabled
    within: t_AT_ONCE
    response: {FAULT: low, soft_start: again}
  overtemperature:
    source: Fault Mode; Thermal Shutdown
    armed: enabled
    until: cooled or VIN_low or not enabled
    response: {FAULT: low}
  led_short:
    title: LED short protection
    source: Fault Mode; LED Short Detect
    out_of_reach: max(series * vf) * 0.95 <= V_SC.max
    because: even a wholly shorted string need not lift its pin to the threshold
    type: latched
    cause: pin_too_high
    cleared_by: [VIN_low, EN_low]
    within: t_PROMPT
    response: {FAULT: low, boost: "off", sinks: "off"}
  uvlo:
    source: Fault Mode; VIN Undervoltage Lockout
    about: Fault Mode says no auto-restart, yet that UVLO resets every latch, so the chip starts afresh.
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
    when: comp_must_trip
    expect: met_limit
  healthy:
    title: A healthy board never flags under legal stimuli
    source: Terminal List, FAULT
    when: not mistreated
    expect: FAULT
  one_trip:
    title: Once OVP has taken out an open string, the converter runs normally
    source: Open LED Protection
    when: any(cut_off)
    expect: ovp_trips <= 1
  turn_on_delay:
    title: The current follows a rising PWM edge after about 3 µs
    source: PWM Dimming; Figure 13
    when: woken and not soft
    expect: lights_on_time
  detection_first:
    title: No switching and no light before the pins have been checked
    source: Startup Sequence
    when: enabled and not detected
    within: t_PROMPT
    expect: not BOOST and all(dark)

# These rows rewrite conditions of shared/backlight, which drops the allowances made there.
allowances:
  overvoltage: {also_ends: ovp_open, ruled_out_by: "held(BOOST or FAULT, 2 * t_PROMPT.max + t_FLAG.max)"}
  overtemperature: {ruled_out_by: seen_unflagged}

sequences:
  power: [{set: {VIN: VIN.nominal, VBAT: VBAT.nominal, EN: 1, PWM: 1}}]
  start: [{do: power, wait: t_START}]
  idle: [{set: {VIN: VIN.nominal, VBAT: VBAT.nominal, EN: 1}}]
  restart: [{set: {EN: 0}, wait: 100 us}, {do: drain}, {set: {EN: 1}, wait: t_START}]
  pwm_blip: [{set: {PWM: 0}, wait: 30 ms}, {set: {PWM: 1}, wait: t_START}]
  short_blip: [{inject: {fault: leds_shorted, channel: a, count: all}, wait: t_START}, {clear: {fault: leds_shorted, channel: a}, wait: 1 ms}]

trials:
  start-up:
    shows: [off_means_off, output_limit, boost_runs, soft_start_switch, led_current, regulation, healthy, detection_first, switching_frequency]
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
  boards:
    - bleeders either side of the unused-pin threshold
    - OVP raised by a resistor
    - a reconnected string that needs more than the rest
