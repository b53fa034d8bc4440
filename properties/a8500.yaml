# yaml-language-server: $schema=../spec/schemas/table.json
version: 1
table: A8500
title: Eight channels, dimmed by serial pulses, PWM or APWM
datasheet: A8500, revision 7
include: [shared/integrated]

readings:
  t_hid: [table, prose]

pins:
  EN: {low: 0.4 V, high: 1.5 V}
  APWM: {low: 0.4 V, high: 1.5 V, clockable: true}

figures:
  I_LED: {typ: 1.23 V / RISET * 210, margin: 3 %, source: LED Current Setting}
  I_SOFT: {typ: I_LED.typ / 16, margin: 10 %, source: "Serial Dimming Through the EN Pin; Electrical Characteristics, Soft Start"}
  V_LED: {typ: 500 mV, margin: 10 %, source: "Electrical Characteristics, LEDx Regulation Voltage"}
  I_LIMIT: {min: 1.8 A, typ: 2 A, margin: 10 %, source: "Electrical Characteristics, Switch Current Limit"}
  I_SOFT_LIMIT: {typ: 1 A, margin: 10 %, source: "Electrical Characteristics, Soft Start Boost Current Limit"}
  V_OVP_BASE: {min: 28 V, max: 34 V, source: "Electrical Characteristics, Output Overvoltage Rising Limit"}
  I_OVPH: {typ: 54.9 uA, margin: 2 %, source: "Electrical Characteristics, OVP Sense Current"}
  I_OVPL: {typ: 47.8 uA, margin: 2 %, source: "Electrical Characteristics, OVP Release Current"}
  N_CYCLES: {typ: 256, margin: 2 %, source: "Electrical Characteristics, Serial Pulse Timing: 256 periods, or 64 with SKIP high"}
  t_PULSE: {min: 0.5 us, max: 100 us, source: "Electrical Characteristics, EN Pulse Low Time and High Time"}
  t_ON: {min: 1 us, max: 10 us, assumed: "some turn-on delay, at most that of the A8504"}
  t_DIM: {min: 0 s, max: 3 ms, assumed: for a filter that leaves 5 % ripple at 20 kHz to settle}
  K_APWM: {min: -3 %, max: 3 %, source: Analog Dimming with an External PWM Signal on the APWM Pin}

terms:
  # The delays count periods, so they are held to this part's oscillator once FSW has shown it.
  f_seen: >-
    sample(FSW * (4 if SKIP else 1), surely(rose(held(BOOST and frequency_known, 1 us)) and FSW in f_now), f_OSC)
  t_INIT: N_CYCLES / f_seen
  t_SHDN: N_CYCLES / f_seen
  t_HID: N_CYCLES / f_seen * (1 if t_hid == table else 4 if SKIP else 1 / 4)

  apwm_high: APWM and not APWM.clocked
  apwm_low: not APWM and not APWM.clocked
  all_low: not EN and not PWM and apwm_low
  timed_out: held(all_low, between(t_SHDN.min - (50 us if recently(APWM.clocked, 400 us) else 0 s), t_SHDN.max))
  mixed:
    about: only one way of dimming may be used at a time, so nothing is promised for a mixture
    is: >-
      latch(recently(EN, t_SHDN.max) and (PWM or not apwm_low) or
            recently(not apwm_low, t_SHDN.max) and (PWM or EN) or fset_short or fset_open,
            held(all_low and not fset_short and not fset_open, t_SHDN.max + 1 us) or
            VIN_low and (not EN and not PWM or not EN and apwm_low or not PWM and apwm_low))
  serial_on: latch(held(EN and not VIN_low, t_INIT), VIN_low or timed_out)
  apwm_on: >-
    latch(held((apwm_high or maybe(APWM.clocked and recently(apwm_high, 50 us))) and not VIN_low, t_INIT),
          VIN_low or timed_out)
  pwm_on: held(PWM and not VIN_low, t_ON)
  enabled: doubted(serial_on or apwm_on or pwm_on, mixed) or maybe(mixed and not VIN_low)
  commanded: EN or PWM or apwm_high
  forgets: >-
    VIN_low or overtemperature or doubted(fell(surely(serial_on or apwm_on)) and maybe(true), mixed) or
    latch(serial_on or apwm_on, PWM and not mixed or false) and not serial_on and not apwm_on and all_low or
    pwm_low == forgets_open_strings and not enabled or maybe(mixed)

  # Serial dimming: pulses are counted, and a long high commits the count and clears it.
  long_high: held(EN, t_HID)
  commit: rose(surely(long_high)) or maybe(fell(possibly(long_high) and not surely(long_high)) and not EN)
  pulse_is_legal: recently(before(was_low), 10 ns) and recently(before(not_too_low), 10 ns)
  was_low: held(not EN, t_PULSE.min - 10 ns) and latch(held(EN, t_PULSE.min - 10 ns), rose(EN))
  not_too_low: not EN and not held(not EN, t_PULSE.max + 10 ns)
  pulses: count_rises(doubted(rose(EN) and serial_on, not pulse_is_legal), before(commit) or not serial_on)
  steps_down: sample(mod(pulses, 16) if serial_on else 0, commit and pulses >= 1 or not serial_on, 0)
  committing: pulses >= 1 and long_high
  fraction: >-
    between(0, 1) if mixed else 1 - steps_down / 16 if serial_on else
    min(APWM.duty + K_APWM, 1) if APWM.clocked else 1
  level: I_LED * fraction
  dim_steady: >-
    not mixed and not committing and not (apwm_on and apwm_low) and
    (held(not committing and not mixed and not changes(APWM.set_at) and not changes(APWM.duty) and not (apwm_on and apwm_low), t_DIM.max) or
     not recently(committing or mixed or apwm_on or steps_down > 0, t_DIM.max))
  level_was: sample(1 - steps_down / 16, rose(pulses >= 1))
  level_before: {each: channel, is: "sample(ILED, rose(pulses >= 1))"}

rules:
  serial_level:
    title: A train of pulses on EN gives its level
    source: Table 2; Serial Dimming Through the EN Pin
    when: serial_on and steps_down >= 1 and settled
    expect: all(not steers or not intact or at_level)
  serial_delay:
    title: The level changes once EN has been high for the level change delay
    source: "Electrical Characteristics, Level Change Delay"
    when: >-
      latch(commit and recently(before(settled), 3 ms), not EN or not converting or not no_faults or mixed) and
      level_was >= 1 and steps_down >= 8
    within: 15 us
    expect: all(not in_service or ILED <= level_before * 0.995)
  apwm_level:
    title: APWM scales the current by its duty
    source: Analog Dimming with an External PWM Signal on the APWM Pin
    when: apwm_on and APWM.clocked and settled
    expect: all(not steers or not intact or at_level)
  apwm_filtered:
    title: The current follows a step in APWM duty slowly
    about: A filter with that ripple moves by at most 40 % of a step in 100 µs.
    source: "Analog Dimming with an External PWM Signal on the APWM Pin: under 5 % ripple at 20 kHz"
    each: channel
    applies: fitted
    when: >-
      apwm_on and not mixed and not shut_down and no_faults and in_service and selection_steady and
      recently(before(settled) and APWM.clocked, 100 us) and not dim_steady and held(not changes(VBAT), 200 us)
    expect: ILED in sample(ILED, surely(settled)) + I_LED.max * between(-40 %, 40 %)
  oscillator_stops:
    title: The oscillator stops in shutdown
    source: "Electrical Characteristics, Supply Current, shutdown"
    when: not enabled and not EN and not PWM and not recently(changes(APWM.set_at), 50 us) and not apwm_high
    within: N_CYCLES.max / f_OSC.min
    expect: FSW <= 0 Hz
  shutdown_delay:
    title: The converter works on until the shutdown delay is over
    source: Serial Dimming Through the EN Pin
    when: all_low and boost_asked and not overvoltage
    within: 2 us
    expect: BOOST

sequences:
  power: [{set: {VIN: VIN.nominal, VBAT: VBAT.nominal, EN: 1}}]
  start: [{do: power, wait: t_START}]
  apwm_start:
    - {set: {VIN: VIN.nominal, VBAT: VBAT.nominal, APWM: 1}, wait: 1 ms}
    - {set: {APWM: {frequency: 200 kHz, duty: 30 %}}, wait: t_START}
  restart: [{set: {EN: 0}, wait: 1 ms}, {do: drain}, {set: {EN: 1}, wait: t_START}]
  pwm_blip: [{set: {EN: 0, PWM: 0}, wait: 2 ms}, {set: {PWM: 1}, wait: t_START}]

trials:
  serial levels:
    shows: [serial_level, serial_delay]
    for: {"first, second": [[12, 2], [1, 15], [16, 17], [8, 16]]}
    steps:
      - {do: start, set: {EN: {pulses: $first, low: 10 us, high: 10 us}}, wait: 8 ms}
      - {set: {EN: {pulses: $second, low: 0.5 us, high: 0.5 us}}, wait: 8 ms}
  the slowest pulses:
    for: {skip: [0, 1]}
    steps:
      - {set: {SKIP: $skip}}
      - {do: start, set: {EN: {pulses: 9, low: 100 us, high: 100 us}}, wait: 9 ms}
  a level across a stop:
    shows: [shutdown_delay]
    for: {stop: [restart, heat, by_VIN]}
    steps: [{do: start, set: {EN: {pulses: 8, low: 10 us, high: 10 us}}, wait: 8 ms}, {do: $stop}]
  a shutdown in the middle of a train:
    steps:
      - {do: start, set: {EN: {pulses: 5, low: 10 us, high: 10 us}}, wait: 100 us}
      - {set: {EN: 0}, wait: 1 ms}
      - {set: {EN: 1}, wait: t_START}
      - {set: {EN: {pulses: 2, low: 10 us, high: 10 us}}, wait: 8 ms}
  first pulses either side of the limit:
    for: {pin: [EN, APWM]}
    steps:
      - {set: {VIN: VIN.nominal, VBAT: VBAT.nominal, $pin: 1}, wait: N_CYCLES.min / f_OSC.max - 1 us}
      - {set: {$pin: 0}, wait: 20 us}
      - {set: {$pin: 1.51 V}, wait: t_START}
      - {set: {$pin: 0}, wait: 150 us}
      - {set: {$pin: 1}, wait: 1 ms}
      - {set: {$pin: 0.39 V}, wait: 1 ms}
      - {set: {$pin: 1}, wait: t_START}
  APWM:
    shows: [apwm_level, apwm_filtered, oscillator_stops]
    steps:
      - {do: apwm_start, set: {APWM: {frequency: 20 kHz, duty: 80 %}}, wait: 8 ms}
      - {set: {APWM: {frequency: 200 kHz, duty: 10 %}}, wait: 8 ms}
      - {set: {APWM: 1}, wait: 8 ms}
      - {set: {APWM: 0}, wait: 1 ms}
      - {set: {APWM: {frequency: 200 kHz, duty: 50 %}}, wait: 2 ms}
  a stop in each mode:
    for: {mode: [apwm_start, pwm_start], stop: [heat, by_VIN, open_blip]}
    steps: [{do: $mode}, {do: $stop}]
  one mode after another:
    steps:
      - {do: start, set: {EN: {pulses: 8, low: 10 us, high: 10 us}}, wait: 1 ms}
      - {set: {EN: 0}, wait: 1 ms}
      - {do: pwm_start, set: {PWM: 0}, wait: 1 ms}
      - {do: apwm_start, set: {APWM: 0}, wait: 1 ms}
      - {set: {EN: 1}, wait: t_START}

random:
  starts: [start, start, pwm_start, apwm_start, power]
  set:
    EN: [1, 0, {pulses: 3, low: 10 us, high: 10 us}, {pulses: 12, low: 1 us, high: 1 us}, {pulses: 17, low: 50 us, high: 20 us}]
    APWM: [0, 1, {frequency: 200 kHz, duty: 60 %}]
  waits: [N_CYCLES / f_OSC, t_PULSE, t_DIM.max, t_RISE.max, t_START]
