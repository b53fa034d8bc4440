# yaml-language-server: $schema=../schemas/scenario.json
name: PWM low is standby, and each pulse loses 3 µs
about: PWM dimming with no new soft start (PWM Dimming, Figure 13)
board: a8507-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {PWM: {frequency: 200 Hz, duty: 1 %}}}
  - {at: 30.01 ms, expect: {ILED1: 79.04 mA ± 1 %}}
  - {at: 32 ms, expect: {BOOST: 0, ILED1: 0}}
  - {from: 29 ms, to: 49 ms, expect: {mean(ILED1): 0.743 mA ± 2 %, FAULT: 1}}
