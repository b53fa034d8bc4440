# yaml-language-server: $schema=../schemas/scenario.json
name: PWM on both pins dims in proportion, with one soft start
about: VOUT keeps its charge between pulses (Dimming)
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, EN1: {frequency: 1 kHz, duty: 30 %}, EN2: {frequency: 1 kHz, duty: 30 %}}}
  - {from: 9.5 ms, to: 19.5 ms, expect: {mean(ILED1): 5.256 mA ± 1 %}}
