# yaml-language-server: $schema=../schemas/scenario.json
name: the A8507 reads its pins, then starts softly at the first PWM high
about: Pin detection over 512 cycles, with two pins grounded as unused (Startup Sequence)
board: a8507-example
unused: [5, 6]
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: {to: 12 V, over: 0.5 ms}}}
  - {at: 1 ms, set: {EN: 1}}
  - {from: 0 ms, to: 2.9 ms, expect: {BOOST: 0}}
  - {at: 3 ms, set: {PWM: 1}}
  - {from: 3.1 ms, to: 4 ms, expect: {BOOST: 1, ILED1: .. 6.4 mA, IIN: .. 0.95 A}}
  - {at: 20 ms, expect: {ILED1: 79.04 mA ± 1 %, ILED5: 0, VLED1: 1 V ± 1 %}}
  - {from: 0 ms, to: 20 ms, expect: {FAULT: 1}}
