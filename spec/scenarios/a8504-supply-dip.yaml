# yaml-language-server: $schema=../schemas/scenario.json
name: UVLO stops the chip at 3.9 V and lets it go at 4.1 V
about: Undervoltage lockout and its hysteresis (Electrical Characteristics)
board: a8504-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}
  - {at: 5 ms, set: {VIN: 3.8 V}}
  - {at: 7 ms, set: {VIN: 4 V}}
  - {from: 5.1 ms, to: 9 ms, expect: {BOOST: 0, ILED1: 0}}
  - {at: 10 ms, set: {VIN: 5 V}}
  - {at: 14 ms, expect: {ILED1: 39.57 mA ± 1 %}}
---
name: a low battery dims the LEDs under the switch limit, with no fault
about: Overcurrent Protection
board: a8504-example
corner: min
leds: {series: 7, vf: 3.6 V}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}
  - {at: 5 ms, set: {VBAT: {to: 5 V, over: 1 ms}}}
  - {from: 8 ms, to: 10 ms, expect: {BOOST: 1, ILED1: 25 mA .. 39 mA, IIN: .. 1.6 A}}
