# yaml-language-server: $schema=../schemas/scenario.json
name: after a long first pulse, the duty on APWM scales the current
about: Analog dimming by a clock, and shutdown when it stops low (Analog Dimming)
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, APWM: 1}}
  - {at: 2 ms, set: {APWM: {frequency: 100 kHz, duty: 25 %}}}
  - {from: 6 ms, to: 8 ms, expect: {ILED1: 5.381 mA ± 1 %}}
  - {at: 8 ms, set: {APWM: 0}}
  - {at: 8.2 ms, expect: {BOOST: 1}}
  - {at: 8.3 ms, expect: {BOOST: 0, ILED1: 0}}
---
name: a clock with no long first pulse never starts the chip
about: Initial EN or APWM Pulse High Time
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, APWM: {frequency: 100 kHz, duty: 50 %}}}
  - {from: 0 ms, to: 5 ms, expect: {BOOST: 0, ILED1: 0}}
