# yaml-language-server: $schema=../schemas/scenario.json
# docs/reference/bench-figures.md compares these runs with the captions. A figure that the twin misses is not expected here.
name: "Figure 1: the OVP level"
about: "The A8500 datasheet's figures, each under its caption's conditions"
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 9 ms, expect: {ILED1: 20 mA ..}}
  - {at: 10 ms, inject: {fault: string_open, channel: 2}}
  - {at: 15 ms, expect: {state.string2: removed}}
---
name: "Figure 1: the lowest OVP level"
board: a8500-example
params: {V_OVP: min}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 9 ms, expect: {ILED1: 20 mA ..}}
  - {at: 10 ms, inject: {fault: string_open, channel: 2}}
  - {at: 15 ms, expect: {state.string2: removed}}
---
name: "Figure 12: PWM dimming with APWM high"
about: "The text wants APWM low for PWM dimming: see the errata"
board: a8500-example
duration: 12 ms
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, APWM: 1, PWM: 1}}
  - {at: 9 ms, expect: {ILED1: 20 mA ..}}
  - {at: 10 ms, set: {PWM: 0}}
---
name: "Figure 15: 2 strings of 8"
board: bench-boards/a8500-two-strings.yaml
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, APWM: 1, PWM: 1}}
  - {at: 10 ms, expect: {ILED1: 25 mA ± 3 %}}
