# yaml-language-server: $schema=../schemas/scenario.json
name: an A80604 finds an open string at the end of soft start
about: A string that is open from the start is not flagged until VOUT has climbed to OVP (Figures 40, 41)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 0 ms, inject: {fault: string_open, channel: 2}}
  - {from: 0 ms, to: 8 ms, expect: {FAULT: 1}}
  - {at: 25 ms, expect: {FAULT: 0, ILED1: 151.5 mA ± 1 %, ILED2: .. 1 mA}}
---
name: an A80604-1 latches off at the end of soft start
about: Overvoltage Protection, case 1
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 0 ms, inject: {fault: string_open, channel: 2}}
  - {at: 25 ms, expect: {FAULT: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
