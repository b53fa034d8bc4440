# yaml-language-server: $schema=../schemas/scenario.json
name: a voltage through RA lowers the ISET current
about: Dimming at the ISET pin, by a voltage or a switched resistor (Figures 8, 9)
board: a8504-example
parts: {RA: 100k}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, VA: 1.23 V, PWM: 1}}
  - {at: 4 ms, expect: {ILED1: 39.57 mA ± 1 %}}
  - {at: 5 ms, set: {VA: 5 V}}
  - {at: 9 ms, expect: {ILED1: 22.22 mA ± 1 %}}
---
name: Q1 adds a second resistor for the 1000 to 1 range
about: Figure 9
board: a8504-example
parts: {RISET: 30.1k, RISETP: 22.1k}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, Q1: 1, PWM: 1}}
  - {at: 4 ms, expect: {ILED1: 44.4 mA ± 1 %}}
  - {at: 5 ms, set: {Q1: 0}}
  - {at: 9 ms, expect: {ILED1: 18.8 mA ± 1 %}}
