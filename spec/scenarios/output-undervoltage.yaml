# yaml-language-server: $schema=../schemas/scenario.json
name: output undervoltage latches, as the prose has it
about: An open OVP resistor looks like a dead output to the A80604, under both readings of the datasheet
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 0 ms, inject: {fault: ovp_open}}
  - {at: 10 ms, clear: {fault: ovp_open}}
  - {from: 5 ms, to: 35 ms, expect: {FAULT: 0, BOOST: 0, ILED1: .. 1 mA}}
---
name: output undervoltage restarts, as Table 6 has it
about: Table 6, Undervoltage Protection
board: a80604-boost
readings: {uvp: retry}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 0 ms, inject: {fault: ovp_open}}
  - {from: 5 ms, to: 9 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 1}}
  - {at: 10 ms, clear: {fault: ovp_open}}
  - {at: 35 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
