# yaml-language-server: $schema=../schemas/scenario.json
name: a shorted diode trips the secondary limit and latches
about: The A80604's secondary switch current limit latches (Table 6)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: diode_short}}
  - {at: 25 ms, clear: {fault: diode_short}}
  - {from: 20.01 ms, to: 40 ms, expect: {FAULT: 0, INPUT_SWITCH: 0, state.latch: switch_overcurrent}}
