# An invented chip, for docs/guide/one-wire-chip.md. Its "datasheet" is the table at the top of that page.
version: 1
chip: EX300
title: Three-channel linear LED driver with a one-wire interface
datasheet: invented for the guide to a chip with a serial pin
channels: 3

params:
  V_UVLO: {min: 3.8 V, typ: 4 V, max: 4.2 V, source: Supply}
  V_IL: {typ: 0.4 V, source: Enable}
  V_IH: {typ: 1.2 V, source: Enable}
  t_OFF: {min: 2 ms, typ: 2.5 ms, max: 3 ms, source: Enable}
  RATIO: {typ: 2, source: Bits}
  t_IDLE: {min: 400 us, typ: 500 us, max: 600 us, source: Bits}
  t_VALID: {min: 1 us, typ: 2 us, max: 3 us, source: Acknowledge}
  t_ACK: {min: 80 us, typ: 100 us, max: 120 us, source: Acknowledge}
  I_STEP: {min: 1.94 mA, typ: 2 mA, max: 2.06 mA, source: LED current}
  V_DROP: {typ: 0.3 V, source: LED current}
  V_SHORT: {min: 7.5 V, typ: 8 V, max: 8.5 V, source: Shorted LEDs}
  t_SHORT: {min: 80 us, typ: 100 us, max: 120 us, source: Shorted LEDs}

pins:
  VCC: {kind: supply}
  DATA: {kind: logic, low: V_IL, high: V_IH, pulled_low_by: ack}

senses:
  VLED: {unit: V, each: channel}

counters:
  t_low: {unit: s, about: the low part of the bit that is coming in}
  word: {bits: 8, about: the bits so far}
  received: {max: 8, about: how many they are}
  level: {each: channel, bits: 5, traced: true, about: the channel's current in steps}

values:
  t_high: time_in(wire.high)
  is_one: t_high >= RATIO * t_low
  is_zero: t_low >= RATIO * t_high
  wants_ack: {is: "bit(word, 7)", source: Words}
  address: {is: "bits(word, 6, 5)", source: Words}
  data: {is: word & 0x1F, source: Words}

comparators:
  supply_ok: VCC > V_UVLO
  held_low: not DATA and since(DATA.falls) >= t_OFF
  pin_high: {each: channel, sets: sink_on and VLED > V_SHORT, for: t_SHORT}

outputs:
  ack: {default: false, about: pulls DATA low}
  sink_on: {each: channel, default: false, traced: true}
  sink_current: {each: channel, unit: A, default: level * I_STEP}

circuit:
  dropout_voltage: V_DROP

regions:
  wire:
    states:
      shutdown:
        transitions:
          - {to: idle, if: supply_ok and DATA, do: level = 31, why: DATA is high, source: Enable}
      awake:
        exit: [level = 0]
        transitions:
          - {to: shutdown, if: not supply_ok, why: "VCC fell to {VCC}", source: Supply}
          - {to: shutdown, if: held_low, why: "DATA stayed low for {t_OFF}", source: Enable}
        states:
          idle:
            entry: [word = 0, received = 0]
            transitions:
              - {to: low, on: DATA.falls, why: a word begins, source: Bits}
          low:
            transitions:
              - {to: complete, if: received == 8, why: "the word is {word}", source: Words}
              - {to: high, on: DATA.rises, do: t_low = time_in(wire.low), source: Bits}
          high:
            transitions:
              - to: low
                on: DATA.falls
                if: is_one or is_zero
                do: [word = word << 1 | is_one, received += 1]
                why: "low for {t_low} and high for {t_high}"
                source: Bits
              - {to: ignoring, on: DATA.falls, why: "low for {t_low} and high for {t_high} is no bit", source: Bits}
              - {to: idle, after: t_IDLE, why: "the word broke off after {received} bits", source: Bits}
          complete:
            entry: [level = data if address == channel else level]
            transitions:
              - {to: ignoring, if: not wants_ack, why: no acknowledge was asked for, source: Acknowledge}
              - {to: acknowledging, after: t_VALID, source: Acknowledge}
          acknowledging:
            outputs: {ack: true}
            transitions:
              - {to: ignoring, after: t_ACK, source: Acknowledge}
          ignoring:
            transitions:
              - {to: idle, if: DATA and since(DATA.rises) >= t_IDLE, why: the line is at rest, source: Bits}

  string:
    each: channel
    states:
      lit:
        outputs: {sink_on: level > 0}
        transitions:
          - {to: shorted, if: pin_high and wire.awake, why: "LED{channel} stayed at {VLED}", source: Shorted LEDs}
      shorted:
        kind: latched
        transitions:
          - {to: lit, if: wire.shutdown, why: the chip shut down, source: Shorted LEDs}

invariants:
  dark_in_shutdown: {when: wire.shutdown, holds: not any(sink_on), source: Enable}
  no_stray_ack: {when: ack, holds: wants_ack and received == 8, source: Acknowledge}
  lets_go: {at_rest: not ack, source: Acknowledge}
  short_latches: {each: channel, stays: string.shorted, until: wire.shutdown, source: Shorted LEDs}

limits:
  supply: {kind: absolute, about: VCC, value: VCC, max: 28 V, source: Supply}
