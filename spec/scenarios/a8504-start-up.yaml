# yaml-language-server: $schema=../schemas/scenario.json
name: the A8504 starts softly, and SEL and SKIP act at once
about: Soft start, channel selection and the divided clock (On/off Control, Table 1)
board: a8504-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: {to: 12 V, over: 0.5 ms}}}
  - {at: 1 ms, set: {PWM: 1}}
  - {from: 1 ms, to: 1.2 ms, expect: {ILED1: .. 3.1 mA, IIN: .. 1.2 A}}
  - {at: 4 ms, expect: {ILED6: 39.57 mA ± 1 %, VLED1: 0.8 V ± 1 %, FSW: 2 MHz ± 1 %}}
  - {at: 5 ms, set: {SEL1: 0, SEL3: 0, SEL2: 1, SKIP: 1}}
  - {at: 8 ms, expect: {ILED3: 39.57 mA ± 1 %, ILED4: 0, FSW: 500 kHz ± 1 %}}
