# yaml-language-server: $schema=../schemas/scenario.json
name: an A80604 ignores the FAULT line
about: "Another device pulls FAULT low: one variant ignores it and the other stops (Table 6)"
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {FAULT_EXT: 0}}
  - {from: 20.1 ms, to: 25 ms, expect: {FAULT: 0, BOOST: 1, ILED1: 151.5 mA ± 1 %}}
---
name: an A80604-1 stops while the FAULT line is low
about: FAULT Status
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {FAULT_EXT: 0}}
  - {from: 20.01 ms, to: 24 ms, expect: {BOOST: 0, INPUT_SWITCH: 1, ILED1: .. 1 mA}}
  - {at: 25 ms, set: {FAULT_EXT: 1}}
  - {at: 45 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
