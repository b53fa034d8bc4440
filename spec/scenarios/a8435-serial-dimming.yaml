# yaml-language-server: $schema=../schemas/scenario.json
name: each pulse steps down one of eleven levels, and a long low resets them
about: One-wire dimming, its wrap and its shutdown (Dimming, Shutdown)
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, CTRL: 0, EN1: 1}}
  - {at: 3 ms, expect: {ILED1: 16 mA ± 1 %}}
  - {at: 4 ms, set: {EN1: {pulses: 4, low: 50 us, high: 50 us}}}
  - {at: 5 ms, expect: {ILED1: 9.6 mA ± 1 %}}
  - {at: 6 ms, set: {EN1: {pulses: 6, low: 50 us, high: 50 us}}}
  - {at: 8 ms, set: {EN1: 0}}
  - {from: 7 ms, to: 9.9 ms, expect: {ILED1: 0.8 mA ± 1 %}}
  - {at: 10.1 ms, expect: {ILED1: 0}}
  - {at: 12 ms, set: {EN1: 1}}
  - {at: 15 ms, expect: {ILED1: 16 mA ± 1 %}}
---
name: EN2 high holds off shutdown, so a long low is one step
about: Terminal List, EN2
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, CTRL: 0, EN1: 1, EN2: 1}}
  - {at: 4 ms, set: {EN1: 0}}
  - {from: 3 ms, to: 13 ms, expect: {ILED1: 16 mA ± 1 %}}
  - {at: 14 ms, set: {EN1: 1}}
  - {at: 15 ms, expect: {ILED1: 14.4 mA ± 1 %}}
