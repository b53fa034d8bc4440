# yaml-language-server: $schema=../schemas/scenario.json
# docs/reference/bench-figures.md compares these runs with the captions. A figure that the twin misses is not expected here.
name: "Figure 2: 500 kHz and 55 mA"
about: "The A8507 datasheet's figures, each under its caption's conditions"
board: a8507-example
parts: {RFSET: 105k, RISET: 14.3k}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, expect: {FAULT: 1, ILED1: 55 mA ± 3 %}}
  - {at: 30 ms, expect: {FSW: 500 kHz ± 3 %}}
---
name: "Figure 12, top: EN before PWM"
board: a8507-example
parts: {RISET: 14.3k}
leds: {series: 9, at: 55 mA}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V}}
  - {at: 2 ms, set: {EN: 1}}
  - {at: 4 ms, set: {PWM: 1}}
  - {at: 30 ms, expect: {FAULT: 1, ILED1: 55 mA ± 3 %}}
  - {at: 32 ms, set: {PWM: 0}}
  - {at: 33 ms, expect: {ILED1: 0}}
  - {at: 34 ms, set: {EN: 0}}
---
name: "Figure 12, bottom: PWM before EN"
board: a8507-example
parts: {RISET: 14.3k}
leds: {series: 9, at: 55 mA}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V}}
  - {at: 2 ms, set: {PWM: 1}}
  - {at: 4 ms, set: {EN: 1}}
  - {at: 30 ms, expect: {FAULT: 1, ILED1: 55 mA ± 3 %}}
  - {at: 32 ms, set: {EN: 0}}
  - {at: 33 ms, expect: {ILED1: 0}}
  - {at: 34 ms, set: {PWM: 0}}
---
name: "Figure 13: the delay of a PWM pulse"
board: a8507-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, set: {PWM: 0}}
  - {at: 31 ms, set: {PWM: 1}}
  - {at: 32 ms, expect: {FAULT: 1, ILED1: 80 mA ± 3 %}}
---
name: "Figure 15: 6 strings of 8"
board: a8507-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, expect: {FAULT: 1, ILED1: 80 mA ± 3 %}}
---
name: "Figure 16: 2 strings of 12"
board: bench-boards/a8507-two-strings.yaml
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 50 ms, expect: {FAULT: 1, ILED1: 80 mA ± 3 %}}
---
name: "Figure 17: 3 strings of 12"
board: bench-boards/a8507-three-strings.yaml
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 50 ms, expect: {FAULT: 1, ILED1: 80 mA ± 3 %}}
---
name: "Figure 18: 4 strings of 12"
board: a8507-example
parts: {ROVP: 36k}
leds: {series: 12}
unused: [5, 6]
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 50 ms, expect: {FAULT: 1, ILED1: 80 mA ± 3 %}}
---
name: "Figure 19: 4 strings of 18"
board: a8507-example
parts: {DZ: 30 V, RBLEED: 25k, COUT: 12.2u}
leds: {series: 18}
unused: [5, 6]
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 100 ms, expect: {FAULT: 1, ILED1: 80 mA ± 3 %}}
