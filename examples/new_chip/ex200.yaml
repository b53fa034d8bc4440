# An invented chip, for docs/guide/adding-a-chip.md. Its "datasheet" is the table at the top of that page.
version: 1
chip: EX200
title: Two-string boost LED driver that tries three times
datasheet: invented for the guide to adding a chip
channels: 2

params:
  V_UVLO: {min: 4.3 V, typ: 4.5 V, max: 4.7 V, source: Supply}
  V_UVLO_HYS: {typ: 0.3 V, source: Supply}
  V_IL: {typ: 0.4 V, source: Enable}
  V_IH: {typ: 1.5 V, source: Enable}
  A_ISET: {min: 970, typ: 1000, max: 1030, source: LED current}
  V_ISET: {typ: 1 V, source: LED current}
  V_LED: {typ: 0.6 V, source: LED current}
  f_SW: {typ: 1 MHz, source: Boost}
  I_LIM: {typ: 2 A, source: Boost}
  t_SS: {typ: 4 ms, source: Boost}
  V_OVP: {min: 28 V, typ: 30 V, max: 32 V, source: Overvoltage}
  t_RETRY: {min: 8 ms, typ: 10 ms, max: 12 ms, source: Overvoltage}
  N_TRIES: {typ: 3, source: Overvoltage}

parts:
  RISET: {unit: Ω, about: sets the LED current}
  L: {unit: H, about: the inductor}
  COUT: {unit: F, about: the output capacitor}
  RBLEED: {unit: Ω, default: 2k, about: empties COUT between tries, source: Overvoltage}

pins:
  VIN: {kind: supply}
  EN: {kind: logic, low: V_IL, high: V_IH}

senses:
  VOUT: {unit: V}

comparators:
  supply_ok: {sets: VIN > V_UVLO + V_UVLO_HYS, clears: VIN < V_UVLO}
  overvoltage: {sets: VOUT > V_OVP}

counters:
  tries: {max: 7, about: starts since the chip was enabled, source: Overvoltage}

outputs:
  BOOST: {default: false, traced: true}
  flag: {default: false, about: pulls FAULT low}
  sink_on: {each: channel, default: false}
  steers: {each: channel, default: true}

circuit:
  inductance: L
  output_capacitance: COUT
  leakage_resistance: RBLEED
  diode_drop: {is: 0.4 V, assumed: a Schottky diode}
  FSW: f_SW
  switch_limit: I_LIM
  ramp_rate: V_OVP / t_SS
  regulation_voltage: V_LED
  sink_current: A_ISET * V_ISET / RISET

regions:
  control:
    states:
      disabled:
        entry: [tries = 0]
        transitions:
          - {to: running, if: supply_ok and EN, why: EN is high, source: Enable}
      enabled:
        transitions:
          - {to: disabled, if: not (supply_ok and EN), why: EN or VIN went low, source: Enable}
        states:
          running:
            entry: [tries = tries + 1]
            outputs: {BOOST: true, sink_on: true}
            transitions:
              - {to: latched, if: overvoltage and tries >= N_TRIES, why: "OVP on the last try", source: Overvoltage}
              - {to: waiting, if: overvoltage, why: "VOUT reached {VOUT} on try {tries}", source: Overvoltage}
          waiting:
            kind: auto_restart
            outputs: {flag: true}
            transitions:
              - {to: running, after: t_RETRY, why: "{t_RETRY} passed", source: Overvoltage}
          latched:
            kind: latched
            outputs: {flag: true}

invariants:
  a_flag_means_dark: {when: flag, holds: not BOOST and not any(sink_on), source: Overvoltage}

limits:
  supply: {kind: absolute, about: VIN, value: VIN, max: 20 V, source: Supply}

design:
  sink_current: A_ISET * V_ISET / RISET
  rules:
    ovp_margin:
      about: the lowest OVP above the strings' need
      value: V_OVP.min
      min: string_max + V_LED
      otherwise: healthy strings trip OVP
      source: Overvoltage
