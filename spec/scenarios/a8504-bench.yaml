# yaml-language-server: $schema=../schemas/scenario.json
# docs/reference/bench-figures.md compares these runs with the captions. A figure that the twin misses is not expected here.
name: "Figure 1: the OVP level"
about: "The A8504 datasheet's figures, each under its caption's conditions"
board: bench-boards/a8504.yaml
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 15 V, PWM: 1}}
  - {at: 9 ms, expect: {ILED1: 40 mA ± 3 %}}
  - {at: 10 ms, inject: {fault: string_open, channel: 2}}
  - {at: 15 ms, expect: {state.string2: removed}}
---
name: "Figure 1: the lowest OVP level"
board: bench-boards/a8504.yaml
params: {V_OVP: min}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 15 V, PWM: 1}}
  - {at: 9 ms, expect: {ILED1: 40 mA ± 3 %}}
  - {at: 10 ms, inject: {fault: string_open, channel: 2}}
  - {at: 15 ms, expect: {state.string2: removed}}
---
name: "Figure 4: the turn-on delay"
board: bench-boards/a8504.yaml
parts: {RFSET: 26.1k}
leds: {series: 8}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 15 V, PWM: 1}}
  - {at: 10 ms, set: {PWM: {frequency: 100 Hz, duty: 50 %}}}
  - {at: 21 ms, expect: {ILED1: 40 mA ± 3 %}}
---
name: "Figure 11: 2 strings of 8"
board: bench-boards/a8504-two-strings.yaml
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 15 V, PWM: 1}}
  - {at: 10 ms, expect: {ILED1: 40 mA ± 3 %}}
