name: a word dims one channel, and is acknowledged
board: board.yaml
steps:
  - {at: 0 ms, set: {VCC: 12 V, DATA: 1}}
  - {at: 1 ms, expect: {ILED2: 62 mA ± 1 %, level2: 31}}
  - {at: 1 ms, set: {DATA: {send: 0b1_10_01010, bits: 8, short: 5 us, long: 15 us}}}
  - {at: 1.2 ms, expect: {DATA: 1, DATA_LINE: 0}}
  - {at: 1.3 ms, expect: {DATA_LINE: 1, level2: 0x0A, ILED1: 62 mA ± 1 %, ILED2: 20 mA ± 1 %}}
---
name: a word with unclear bits is ignored
board: board.yaml
steps:
  - {at: 0 ms, set: {VCC: 12 V, DATA: 1}}
  - {at: 1 ms, set: {DATA: {send: 0b1_10_01010, bits: 8, short: 8 us, long: 12 us}}}
  - {from: 1.17 ms, to: 2 ms, expect: {DATA_LINE: 1, level2: 31}}
