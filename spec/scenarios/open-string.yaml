# yaml-language-server: $schema=../schemas/scenario.json
name: an A80604 drops an open string, flags it and carries on
about: An open string takes VOUT to OVP; one variant carries on and the other latches off (Figures 42, 43)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, expect: {FAULT: 1, ILED2: 151.5 mA ± 1 %}}
  - {at: 30 ms, inject: {fault: string_open, channel: 2}}
  - {from: 30 ms, to: 35 ms, expect: {max(VOUT): 25.6 V ± 2 %, falls(FAULT): 1}}
  - {from: 35 ms, to: 40 ms, expect: {FAULT: 0, BOOST: 1, ILED1: 151.5 mA ± 1 %, ILED2: .. 1 mA}}
---
name: an A80604-1 latches off
about: Table 6, LEDx Pin Open (One-Out-All-Out)
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, expect: {FAULT: 1, ILED2: 151.5 mA ± 1 %}}
  - {at: 30 ms, inject: {fault: string_open, channel: 2}}
  - {from: 35 ms, to: 40 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
