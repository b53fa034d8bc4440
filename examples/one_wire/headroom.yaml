name: a word to address 0 raises the regulation voltage
board: boost-board.yaml
steps:
  - {at: 0 ms, set: {VCC: 12 V, DATA: 1}}
  - {at: 2 ms, expect: {VLED1: 0.4 V ± 1 %, ILED1: 62 mA ± 1 %}}
  - {at: 2 ms, set: {DATA: {send: 0b0_00_00011, bits: 8, short: 5 us, long: 15 us}}}
  - {at: 3 ms, expect: {headroom: 3, VLED1: 1 V ± 1 %, ILED1: 62 mA ± 1 %}}
