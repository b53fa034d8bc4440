# A second, model-written reading of the A8504 datasheet. The values come from the datasheet
# and the documented assumptions, not from the twin.
name: PWM low remembers an open string under the other reading
board: a8504-example
readings: {pwm_low: remembers_open_strings}
steps:
  - {at: 0 ms, inject: {fault: string_open, channel: 2}}
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}
  - {at: 15 ms, set: {PWM: 0}}
  - {at: 16 ms, set: {PWM: 1}}
  - {from: 16 ms, to: 30 ms, expect: {max(VOUT): .. 28 V}}
  - {at: 29.9 ms, expect: {ILED1: 39.57 mA ± 1 %}}
  - {at: 30 ms, set: {VIN: 3.5 V}}
  - {at: 31 ms, set: {VIN: 5 V}}
  - {from: 31 ms, to: 45 ms, expect: {max(VOUT): 31.9 V ..}}
---
name: SEL is live
board: a8504-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}
  - {at: 10 ms, set: {SEL1: 0, SEL3: 0}}
  - {at: 11.9 ms, expect: {ILED1: 39.57 mA ± 1 %, ILED2: .. 0.1 mA}}
  - {at: 12 ms, set: {SEL1: 1, SEL2: 1}}
  - {at: 15 ms, expect: {ILED4: 39.57 mA ± 1 %, ILED5: .. 0.1 mA}}
---
name: an overload holds soft start at 1.2 A
board: a8504-example
steps:
  - {at: 0 ms, inject: {fault: overload, resistance: 30}}
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}
  - {from: 5 ms, to: 10 ms, expect: {BOOST: 1, ILED1: .. 3.2 mA, IIN: 0.9 A .. 1.22 A}}
---
name: a second OVP restores a mended string
board: a8504-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}
  - {at: 10 ms, inject: {fault: string_open, channel: 1}}
  - {at: 15 ms, clear: {fault: string_open, channel: 1}}
  - {at: 20 ms, inject: {fault: string_open, channel: 2}}
  - {at: 30 ms, inject: {fault: string_open, channel: 1}}
  - {from: 30 ms, to: 40 ms, expect: {max(VOUT): 31.9 V ..}}
  - {at: 40 ms, expect: {ILED3: 39.57 mA ± 1 %, VOUT: 26.38 V ± 1 %}}
