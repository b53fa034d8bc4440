# yaml-language-server: $schema=../spec/schemas/table.json
version: 1
table: A8500
title: Eight channels, dimmed by serial pulses, PWM or APWM
datasheet: A8500, revision 7
include: [shared/integrated, allowances/a8500]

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
  I_OVPH: {typ: 54.9 uA, margin: 2 %, widest: "I_OVPH.typ * between(0.8, 1.2)", source: "Electrical Characteristics, OVP Sense Current"}
  I_OVPL: {typ: 47.8 uA, margin: 2 %, source: "Electrical Characteristics, OVP Release Current"}
  N_CYCLES: {typ: 256, margin: 2 %, source: "Electrical Characteristics, Serial Pulse Timing: 256 periods, or 64 with SKIP high"}
  t_PULSE: {min: 0.5 us, max: 100 us, source: "Electrical Characteristics, EN Pulse Low Time and High Time"}
  K_APWM: {min: -3 %, max: 3 %, source: Analog Dimming with an External PWM Signal on the APWM Pin, assumed: the accuracy is given only at 2 MHz and 50 %}

terms:
  t_INIT: N_CYCLES / f_seen
  t_SHDN: N_CYCLES / f_seen
  t_HID: N_CYCLES / f_seen * (1 if t_hid == table else 4 if SKIP else 1 / 4)
  apwm_high: APWM and not APWM.clocked
  apwm_low: not APWM and not APWM.clocked
  all_low: not EN and not PWM and apwm_low
  serial_on: latch(held(EN and not VIN_low, t_INIT), VIN_low or timed_out)
  pwm_on: held(PWM and not VIN_low, t_ON)
  commanded: EN or PWM or apwm_high
  level: I_LED * fraction

words:
  serial_on: the chip is in serial mode
  apwm_on: the chip is in APWM mode
  all_low: every control pin is low
  steps_down: the count of pulses
  level_committed: EN is high for {N_CYCLES} cycles after a train of pulses
  level_before: the current before the pulses
  duty_stepped: the APWM duty is newly changed
  level_at_rest: the current before the change
  APWM.clocked: APWM is clocked

rules:
  serial_level:
    title: A train of pulses on EN gives its level
    source: Table 2; Serial Dimming Through the EN Pin
    when: serial_on and steps_down >= 1 and settled
    expect: all(not steers or not intact or at_level)
  serial_delay:
    title: The level changes once EN has been high for the level change delay
    source: "Electrical Characteristics, Level Change Delay"
    when: level_committed
    within: 1.5 * t_AT_ONCE
    expect: all(not in_service or ILED <= level_before * 0.995)
  apwm_level:
    title: APWM scales the current by its duty
    source: Analog Dimming with an External PWM Signal on the APWM Pin
    when: apwm_on and APWM.clocked and settled
    expect: all(not steers or not intact or at_level)
  apwm_filtered:
    title: The current follows a step in APWM duty slowly
    source: "Analog Dimming with an External PWM Signal on the APWM Pin: under 5 % ripple at 20 kHz"
    assumed: a filter with that ripple moves by at most 40 % of a step in 100 µs
    each: channel
    applies: fitted
    when: apwm_on and duty_stepped
    expect: ILED in level_at_rest + I_LED.max * between(-40 %, 40 %)
  oscillator_stops:
    title: The oscillator stops in shutdown
    source: "Electrical Characteristics, Supply Current, shutdown"
    assumed: the shutdown current leaves no room for an oscillator
    when: not enabled
    within: N_CYCLES.max / f_OSC.min
    expect: FSW <= 0 Hz
  shutdown_delay:
    title: The converter works on until the shutdown delay is over
    source: Serial Dimming Through the EN Pin
    when: all_low and boost_asked and not overvoltage
    within: 2 * t_PROMPT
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
