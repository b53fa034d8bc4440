# yaml-language-server: $schema=../schemas/scenario.json
name: an A80604 retries a shorted string with each PWM pulse
about: "Two shorted LEDs: one variant retries the string and the other latches off (events A to H; Table 6)"
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {PWM: {frequency: 200 Hz, duty: 50 %}}}
  - {at: 23 ms, inject: {fault: leds_shorted, channel: 2, count: 2}}
  - {at: 24.9 ms, expect: {FAULT: 1}}
  - {at: 26 ms, expect: {FAULT: 0, ILED1: 151.5 mA ± 1 %, ILED2: .. 1 mA}}
  - {at: 43 ms, clear: {fault: leds_shorted, channel: 2}}
  - {at: 46 ms, expect: {FAULT: 0, ILED2: 151.5 mA ± 1 %}}
  - {from: 51 ms, to: 54 ms, expect: {FAULT: 1}}
---
name: an A80604-1 latches off on a shorted string
about: Table 6, LED String Partial Short Detection (One-Out-All-Out)
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: leds_shorted, channel: 2, count: 2}}
  - {at: 25 ms, clear: {fault: leds_shorted, channel: 2}}
  - {from: 20.1 ms, to: 40 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
