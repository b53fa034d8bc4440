# yaml-language-server: $schema=../schemas/scenario.json
name: the chip runs on for tSHDN after EN falls, and then forgets its level
about: The shutdown delay of 256 cycles, and a first pulse that is too short (Serial Dimming)
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 3 ms, set: {EN: {pulses: 8, low: 10 us, high: 10 us}}}
  - {at: 6 ms, set: {EN: 0}}
  - {at: 6.23 ms, expect: {BOOST: 1, ILED1: 10.76 mA ± 1 %}}
  - {at: 7 ms, set: {EN: 1}}
  - {at: 7.2 ms, set: {EN: 0}}
  - {from: 6.24 ms, to: 8.2 ms, expect: {BOOST: 0, ILED1: 0}}
  - {at: 8 ms, set: {EN: 1}}
  - {at: 12 ms, expect: {ILED1: 21.53 mA ± 1 %}}
