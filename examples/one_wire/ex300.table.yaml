# What the EX300 must do, written from its datasheet and not from its chart.
version: 1
table: EX300
pins:
  VCC: {unit: V}
  DATA: {low: 0.4 V, high: 1.2 V}
signals:
  DATA_LINE: {}
  ILED: {unit: A, each: channel}
  VLED: {unit: V, each: channel}

figures:
  V_UVLO: {min: 3.8 V, max: 4.2 V, source: Supply}
  t_OFF: {min: 2 ms, max: 3 ms, source: Enable}
  RATIO: {min: 1.998, max: 2.002, source: Bits}  # a bit just at the ratio may go either way
  t_IDLE: {min: 400 us, max: 600 us, source: Bits}
  t_VALID: {min: 1 us, max: 3 us, source: Acknowledge}
  t_ACK: {min: 80 us, max: 120 us, source: Acknowledge}
  I_STEP: {min: 1.94 mA, max: 2.06 mA, source: LED current}
  V_SHORT: {min: 7.5 V, max: 8.5 V, source: Shorted LEDs}
  t_SHORT: {min: 80 us, max: 120 us, source: Shorted LEDs}

terms:
  awake: latch(DATA, not VCC > V_UVLO or held(not DATA, t_OFF))
  # The word, decoded from the times of the host's edges. Each fall ends one bit and begins the next.
  fell_at: sample(time, fell(DATA), 0 s)
  rose_at: sample(time, rose(DATA), 0 s)
  t_low: sample(time - fell_at, rose(DATA), 0 s)
  t_high: sample(time - rose_at, fell(DATA), 0 s)
  at_rest: held(DATA, t_IDLE) or not awake
  falls: count_rises(not DATA, at_rest)
  one: t_high >= RATIO * t_low
  garbled: latch(fell(DATA) and falls > 1 and falls < 10 and not one and t_low < RATIO * t_high, at_rest)
  # Each event is tied to an edge of the pin, so that the doubt in t_IDLE does not blur the samples.
  word: >-
    sample(one << 7, fell(DATA) and falls == 2, 0) | sample(one << 6, fell(DATA) and falls == 3, 0)
    | sample(one << 5, fell(DATA) and falls == 4, 0) | sample(one << 4, fell(DATA) and falls == 5, 0)
    | sample(one << 3, fell(DATA) and falls == 6, 0) | sample(one << 2, fell(DATA) and falls == 7, 0)
    | sample(one << 1, fell(DATA) and falls == 8, 0) | sample(one << 0, fell(DATA) and falls == 9, 0)
  complete: falls >= 9 and not garbled
  written: {each: channel, is: "fell(DATA) and falls == 9 and not garbled and bits(word, 6, 5) == channel"}
  level: {each: channel, is: "sample(bits(word, 4, 0) if awake else 31, written or not awake, 31)"}
  acknowledged: held(complete and bit(word, 7), t_VALID)
  acknowledging: acknowledged and not held(acknowledged, t_ACK)
  cut_off: {each: channel, is: "latch(held(awake and level > 0 and VLED > V_SHORT, t_SHORT), not awake)"}

rules:
  dark_in_shutdown:
    title: Without VCC, or after a long low, every string is dark
    source: Enable
    each: channel
    when: not awake and not pin_to_ground
    within: 1 us
    expect: ILED < 1 uA
  current:
    title: Each string carries its level in steps of 2 mA
    source: LED current
    each: channel
    when: awake and not cut_off and VCC > 10 V and not (string_open or pin_to_ground)
    within: 1 us
    expect: ILED in between(level * I_STEP.min - 1 uA, level * I_STEP.max + 1 uA)
  acknowledges:
    title: A good word that asks for it is acknowledged
    source: Acknowledge
    when: acknowledging
    within: 10 ns
    expect: not DATA_LINE
  leaves_the_line:
    title: At all other times the line is the host's
    source: Acknowledge
    when: DATA and not acknowledging
    within: 10 ns
    expect: DATA_LINE
  short_latches:
    title: A string whose pin stays high is turned off until shutdown
    source: Shorted LEDs
    each: channel
    when: cut_off and not pin_to_ground
    within: 1 us
    expect: ILED < 1 uA

sequences:
  start: [{set: {VCC: 12 V, DATA: 1}, wait: 1 ms}]
  dim_one: [{set: {DATA: {send: 0xA5, bits: 8, short: 5 us, long: 15 us}}, wait: 1 ms}]

trials:
  words:
    shows: [current, acknowledges, leaves_the_line]
    for: {word: [0xA5, 0x4A, 0xE0, 0x9F], "short, long": [[1 us, 2.1 us], [8 us, 15 us], [100 us, 390 us]]}
    steps:
      - {do: start}
      - {set: {DATA: {send: $word, bits: 8, short: $short, long: $long}}, wait: 5 ms}
      - {do: dim_one}
  next_word:
    for: {"bits, gap": [[3, 610 us], [8, 390 us], [8, 610 us]]}
    steps:
      - {do: start}
      - {set: {DATA: {send: 5, bits: $bits, short: 5 us, long: 15 us}}, wait: $bits * 20 us + 5 us + $gap}
      - {do: dim_one}
  unclear_bit:
    steps:
      - {do: start}
      - {set: {DATA: {pulses: 1, low: 10 us, high: 10 us}}, wait: 20 us}
      - {do: dim_one}
      - {do: dim_one}
  logic_levels:
    steps:
      - {set: {VCC: 12 V, DATA: 1.21 V}, wait: 1 ms}
      - {set: {DATA: 0.39 V}, wait: 4 ms}
  shutdown:
    shows: [dark_in_shutdown]
    for: {low: [t_OFF.min - 10 us, t_OFF.max + 10 us]}
    steps:
      - {do: start}
      - {do: dim_one}
      - {set: {DATA: 0}, wait: $low}
      - {set: {DATA: 1}, wait: 1 ms}
  brown_out:
    for: {dip: [V_UVLO.min - 10 mV, V_UVLO.max + 10 mV]}
    steps:
      - {do: start}
      - {do: dim_one}
      - {set: {VCC: $dip}, wait: 1 ms}
      - {do: start}
  pin_high:
    shows: [short_latches]
    for: {"volts, lasts": [[7.4 V, 1 ms], [8.6 V, 79 us], [8.6 V, 122 us]]}
    steps:
      - {do: start}
      - {inject: {fault: leds_shorted, channel: 2, count: all}, set: {VCC: $volts}, wait: $lasts}
      - {clear: {fault: leds_shorted, channel: 2}, set: {VCC: 12 V}, wait: 3 ms}
      - {set: {DATA: 0}, wait: 4 ms}
      - {do: start}

random:
  starts: [start]
  set:
    VCC: [12 V, 0 V]
    DATA:
      - 1
      - 0
      - {send: 0xC3, bits: 8, short: 5 us, long: 15 us}
      - {send: 0x7E, bits: 8, short: 20 us, long: 60 us}
  waits: [70 us, 1 ms, 4 ms]
