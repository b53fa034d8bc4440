# yaml-language-server: $schema=../schemas/scenario.json
name: a pin that is grounded at start-up is taken as unused, and nothing controls its string
about: An undetected fault (Channel Selection)
board: a8507-example
steps:
  - {at: 0 ms, inject: {fault: pin_to_ground, channel: 3}}
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {from: 25 ms, to: 30 ms, expect: {FAULT: 1, ILED1: 79.04 mA ± 1 %, ILED3: 110 mA ..}}
