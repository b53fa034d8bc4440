# yaml-language-server: $schema=../schemas/scenario.json
name: a short EN low leaves the latch set, and a long one resets it
about: "The three ways to reset a latched A80604-1: EN, PWM and the supply (Shutdown)"
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: string_open, channel: 1}}
  - {at: 25 ms, clear: {fault: string_open, channel: 1}}
  - {at: 30 ms, set: {EN: 0}}
  - {at: 35 ms, set: {EN: 1}}
  - {from: 25 ms, to: 59 ms, expect: {FAULT: 0, ILED2: .. 1 mA}}
  - {at: 60 ms, set: {EN: 0}}
  - {at: 85 ms, set: {EN: 1}}
  - {at: 110 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: a long PWM low resets the latch and keeps CLKOUT running
about: Figure 34
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: string_open, channel: 1}}
  - {at: 25 ms, clear: {fault: string_open, channel: 1}}
  - {at: 30 ms, set: {PWM: 0}}
  - {at: 55 ms, set: {PWM: 1}}
  - {from: 1 ms, to: 80 ms, expect: {CLKOUT: 2.108 MHz ± 1 %}}
  - {at: 80 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: UVLO resets the latch
about: Table 6, VIN UVLO
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: string_open, channel: 1}}
  - {at: 25 ms, clear: {fault: string_open, channel: 1}}
  - {at: 29 ms, expect: {FAULT: 0}}
  - {at: 30 ms, set: {VIN: 0 V}}
  - {at: 31 ms, set: {VIN: 12 V}}
  - {at: 55 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
