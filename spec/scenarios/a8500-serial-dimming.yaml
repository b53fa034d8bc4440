# yaml-language-server: $schema=../schemas/scenario.json
name: each pulse train sets the level afresh
about: Twelve pulses give 4/16, two more give 14/16, and sixteen give 100 % (Table 2)
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 4 ms, expect: {ILED1: 21.53 mA ± 1 %}}
  - {at: 5 ms, set: {EN: {pulses: 12, low: 10 us, high: 10 us}}}
  - {at: 9 ms, expect: {ILED1: 5.381 mA ± 1 %}}
  - {at: 10 ms, set: {EN: {pulses: 2, low: 10 us, high: 10 us}}}
  - {at: 14 ms, expect: {ILED1: 18.83 mA ± 1 %}}
  - {at: 15 ms, set: {EN: {pulses: 16, low: 10 us, high: 10 us}}}
  - {at: 19 ms, expect: {ILED1: 21.53 mA ± 1 %}}
