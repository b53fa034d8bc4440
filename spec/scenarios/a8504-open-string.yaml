# yaml-language-server: $schema=../schemas/scenario.json
name: an open string is removed at OVP, and restored by the next OVP
about: Removal and both ways back (Open LED Protection)
board: a8504-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}
  - {at: 5 ms, inject: {fault: string_open, channel: 2}}
  - {from: 5 ms, to: 9 ms, expect: {max(VOUT): 32.02 V ± 1 %, falls(BOOST): 1 ..}}
  - {at: 9 ms, expect: {state.string2: removed, ILED1: 39.57 mA ± 1 %, VOUT: 26.38 V ± 1 %}}
  - {at: 10 ms, clear: {fault: string_open, channel: 2}}
  - {at: 14 ms, expect: {state.string2: removed, ILED2: 39.57 mA ± 1 %}}
  - {at: 15 ms, inject: {fault: string_open, channel: 5}}
  - {at: 19 ms, expect: {state.string2: steering, state.string5: removed}}
---
name: PWM low forgets an open string, so every pulse climbs to OVP
about: Re-enabling restores a removed string
board: a8504-example
steps:
  - {at: 0 ms, inject: {fault: string_open, channel: 2}}
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: {frequency: 200 Hz, duty: 50 %}}}
  - {from: 15 ms, to: 17.4 ms, expect: {max(VOUT): 32.02 V ± 1 %}}
  - {at: 17.4 ms, expect: {ILED1: 39.57 mA ± 1 %}}
---
name: by the other reading it climbs only once
about: The removed strings outlive PWM low
board: a8504-example
readings: {pwm_low: remembers_open_strings}
steps:
  - {at: 0 ms, inject: {fault: string_open, channel: 2}}
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: {frequency: 200 Hz, duty: 50 %}}}
  - {from: 15 ms, to: 17.4 ms, expect: {max(VOUT): .. 27 V}}
  - {at: 17.4 ms, expect: {ILED1: 39.57 mA ± 1 %}}
---
name: a 17 V Zener sets OVP to 47 V
about: Figure 5
board: a8504-example
parts: {ROVP: open, DZ: 17 V}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}
  - {at: 5 ms, inject: {fault: string_open, channel: 2}}
  - {from: 5 ms, to: 10 ms, expect: {max(VOUT): 47 V ± 1 %}}
  - {at: 10 ms, expect: {ILED1: 39.57 mA ± 1 %, VOUT: 26.38 V ± 1 %}}
