# What the EX200 must do, written from its datasheet and not from its chart.
version: 1
table: EX200
parts: {RISET: Ω}
pins:
  VIN: {unit: V}
  EN: {low: 0.4 V, high: 1.5 V}
signals:
  BOOST: {}
  FAULT: {}
  ILED: {unit: A, each: channel}

terms:
  # The random runs inject every fault that the board can have, so each rule says which it allows.
  other_fault: >-
    any(pin_to_ground or leds_shorted) or overload or vout_short or switch_short
    or diode_open or diode_short or inductor_open or inductor_short
  wanted: EN and VIN > 9 V and not other_fault
  upset: latch(other_fault or any(string_open), not EN)

rules:
  off_when_disabled:
    title: EN low stops the chip and releases FAULT
    source: Enable
    when: not EN
    within: 1 us
    expect: not BOOST and FAULT
  lights:
    title: A healthy board lights
    source: LED current
    each: channel
    when: wanted and not upset
    within: 5 ms
    expect: abs(ILED * RISET - 1000 V) < 31 V
  latches:
    title: An open string latches the chip off after three tries
    source: Overvoltage
    when: wanted and any(string_open)
    within: 40 ms
    expect: not BOOST and not FAULT

trials:
  open_string:
    shows: [off_when_disabled, lights, latches]
    steps:
      - {set: {VIN: 12 V, EN: 1}, wait: 10 ms}
      - {inject: {fault: string_open, channel: 1}, wait: 60 ms}
      - {set: {EN: 0}, wait: 1 ms}

random:
  set: {VIN: [0 V, 12 V], EN: [0, 1]}
  waits: [1 ms, 10 ms, 50 ms]
