# yaml-language-server: $schema=../schemas/scenario.json
name: a grounded LED pin holds start-up until it is released
about: An A80604's LED pin at ground, before start-up and after it (Figure 8)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 0 ms, inject: {fault: pin_to_ground, channel: 1}}
  - {from: 3 ms, to: 9 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 1}}
  - {at: 10 ms, clear: {fault: pin_to_ground, channel: 1}}
  - {at: 35 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: a pin grounded while running is not found as such, and its string conducts unchecked
about: Table 6, LEDx Pin Shorted to GND, is active at start-up only
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: pin_to_ground, channel: 1}}
  - {at: 30 ms, expect: {FAULT: 0, ILED1: 160 mA .., ILED2: 151.5 mA ± 1 %}}
