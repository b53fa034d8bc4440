# What the A8500 and A8504 share: the same boost switch, oscillator and channel selection.
version: 1
include: [shared/backlight]

readings:
  pwm_low: [forgets_open_strings, remembers_open_strings]

pins:
  SKIP: {low: 0.4 V, high: 1.5 V}
  SEL1: {low: 0.4 V, high: 1.5 V}
  SEL2: {low: 0.4 V, high: 1.5 V}
  SEL3: {low: 0.4 V, high: 1.5 V}

figures:
  V_UVLO_HYS: {typ: 0.2 V, margin: 20 %, source: "Electrical Characteristics, UVLO Hysteresis Window"}
  f_OSC: {min: 0.898 * 26.03 MHz * 1 kΩ / RFSET, typ: 26.03 MHz * 1 kΩ / RFSET, max: 1.102 * 26.03 MHz * 1 kΩ / RFSET, source: "Functional Description; Electrical Characteristics: 1.8 to 2.2 MHz"}
  t_OFF_MIN: {typ: 70 ns, margin: 20 %, widest: "between(0 s, 140 ns)", source: "Electrical Characteristics, Minimum Switch Off-Time"}
  V_OVP: {min: V_OVP_BASE + V_RAISE, max: V_OVP_BASE + V_RAISE, source: Overvoltage Protection}
  V_OVP_HYS:
    min: 0 V if DZ > 0 V else (I_OVPH.typ - I_OVPL.typ) * ROVP * 0.8
    max: 0.12 V if zener_sets_ovp else max((I_OVPH.typ - I_OVPL.typ) * ROVP * 1.2, 0.12 V)
    assumed: both currents have only a typical value
    source: "Electrical Characteristics, OVP Sense Current less OVP Release Current"
  V_RELEASE: {min: V_OVP - V_OVP_HYS, max: V_OVP - V_OVP_HYS, source: Overvoltage Protection}
  I_IDLE: {typ: 5 mA, margin: 25 %, source: "Electrical Characteristics, Supply Current"}
  t_FIND: {min: 0 s, max: 3 ms, assumed: for the loop to settle}
  t_RISE: {min: 0 s, max: 5 ms, assumed: for the loop to raise VOUT to the strings or to OVP}

terms:
  t_START: 13 ms + 2 * t_DRAIN_OVP
  V_RAISE: DZ if zener_sets_ovp else min(DZ, I_OVPH * ROVP) if DZ > 0 V else I_OVPH * ROVP
  a: first_string
  b: min(last_string, 1 + SEL1.nominal + 2 * SEL2.nominal + 4 * SEL3.nominal)
  R_starving: V_OVP.min * V_OVP.min * 0.3 / (VBAT.nominal * I_LIMIT.max)
  R_soft_starving: V_OVP.min * V_OVP.min * 0.35 / (VBAT.nominal * I_SOFT_LIMIT.max)
  channels: 1 + (1 if SEL1 else 0) + (2 if SEL2 else 0) + (4 if SEL3 else 0)
  selected: {each: channel, is: channel <= channels, source: "A8504 Table 1"}
  selection_steady: not changes(channels)
  f_now: f_OSC / 4 if SKIP else f_OSC
  frequency_known: not fset_short and not fset_open and not changes(1 if SKIP else 0)
  converting: enabled and not shut_down
  starts_anew: not converting
  idles: converting

sequences:
  pwm_start: [{set: {VIN: VIN.nominal, VBAT: VBAT.nominal, PWM: 1}, wait: t_START}]
  pwm_blip: [{set: {PWM: 0}, wait: 2 ms}, {set: {PWM: 1}, wait: t_START}]
  idle: [{set: {VIN: VIN.nominal, PWM: 1}}]
  two_strings: [{set: {SEL1: 1, SEL2: 0, SEL3: 0}}]

trials:
  each selection of channels:
    shows: [unselected]
    steps:
      - {do: start, set: {SEL1: 0, SEL2: 0, SEL3: 0}, wait: 8 ms}
      - {set: {SEL1: 1.51 V, SEL2: 0.39 V, SEL3: 0.39 V}, wait: 8 ms}
      - {set: {SEL1: 0.39 V, SEL2: 1.51 V}, wait: 8 ms}
      - {set: {SEL2: 0, SEL3: 1.51 V}, wait: 8 ms}
      - {set: {SEL1: 1, SEL2: 1}, wait: t_START}
  a start with one channel:
    steps: [{set: {SEL1: 0, SEL2: 0, SEL3: 0}}, {do: start}]
  SKIP:
    shows: [switching_frequency]
    steps: [{set: {SKIP: 1.51 V}}, {do: start}, {set: {SKIP: 0.39 V}, wait: 8 ms}]
  PWM dimming:
    steps: [{do: pwm_start}, {set: {PWM: {frequency: 400 Hz, duty: 20 %}}, wait: 8 ms}, {set: {PWM: 0.39 V}, wait: 1 ms}, {set: {PWM: 1.51 V}, wait: 1 ms}]
  an open string under PWM:
    steps: [{do: pwm_start}, {inject: {fault: string_open, channel: b}, wait: t_START}, {do: pwm_blip}]
  a reconnected string that needs more than the rest:
    for: {stop: [restart, heat, by_VIN, pwm_blip]}
    steps:
      - {do: two_strings, inject: {fault: leds_shorted, channel: 1, count: 1}}
      - {do: start, inject: {fault: string_open, channel: 2}, wait: t_START}
      - {clear: {fault: string_open, channel: 2}, wait: t_START}
      - {do: $stop}
  another string's OVP restores a reconnected one:
    steps:
      - {do: two_strings}
      - {do: start, inject: {fault: string_open, channel: 2}, wait: t_START}
      - {clear: {fault: string_open, channel: 2}, wait: 1 ms}
      - {inject: {fault: string_open, channel: 1}, wait: 2 * t_START}

random:
  set:
    PWM: [1, 0, {frequency: 200 Hz, duty: 50 %}, {frequency: 400 Hz, duty: 1 %}]
    SKIP: [0, 1]
    SEL1: [1, 0]
    SEL3: [1, 0]
