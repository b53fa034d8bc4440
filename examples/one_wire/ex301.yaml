# The EX300 with a boost. A word to address 0 sets the voltage at which it holds the lowest pin.
version: 1
chip: EX301
title: Three-channel boost LED driver with a one-wire interface
extends: ex300.yaml

params:
  f_SW: {typ: 1 MHz, source: Boost}
  I_LIM: {typ: 1.5 A, source: Boost}
  V_CLAMP: {typ: 27 V, source: Boost}
  V_REG: {typ: 0.4 V, source: Boost}
  V_REG_STEP: {typ: 0.2 V, source: Boost}
parts:
  L: {unit: H, about: the inductor}
  COUT: {unit: F, about: the output capacitor}
counters:
  headroom: {bits: 2, traced: true}
outputs:
  BOOST: {default: any(sink_on), traced: true}
  regulation_voltage: {unit: V, default: V_REG + headroom * V_REG_STEP}
circuit:
  inductance: L
  output_capacitance: COUT
  FSW: f_SW
  switch_limit: I_LIM
  output_clamp: V_CLAMP
regions:
  wire:
    states:
      awake:
        exit+: [headroom = 0]
        states:
          complete:
            entry+: [headroom = data if address == 0 else headroom]
