# yaml-language-server: $schema=../schemas/scenario.json
name: EN1 and EN2 choose among three levels
about: Soft start and parallel dimming, with LED4 tied high as unused (Table 1)
board: a8435-example
unused: [4]
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, EN1: 1, EN2: 1}}
  - {at: 1 ms, expect: {VOUT: 1.8 V ± 2 %, ILED1: .. 0.01 mA}}
  - {at: 3 ms, expect: {ILED1: 17.52 mA ± 1 %, ILED4: 0, PUMP: 1}}
  - {at: 4 ms, set: {EN2: 0}}
  - {at: 5 ms, expect: {ILED1: 9.68 mA ± 1 %}}
  - {at: 6 ms, set: {EN1: 0, EN2: 1}}
  - {at: 7 ms, expect: {ILED1: 4.8 mA ± 1 %}}
  - {at: 8 ms, set: {EN2: 0}}
  - {at: 9 ms, expect: {ILED1: 0, PUMP: 0}}
