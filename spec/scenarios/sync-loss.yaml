# yaml-language-server: $schema=../schemas/scenario.json
name: a floating sync pin falls back, and one stuck low is a fault
about: The A80604 loses its external clock (Loss of External Sync Signal)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1, SYNC: {frequency: 1 MHz, duty: 50 %}}}
  - {at: 19 ms, expect: {FSW: 1 MHz ± 1 %}}
  - {at: 20 ms, set: {SYNC: open}}
  - {from: 20.02 ms, to: 24 ms, expect: {FSW: 2.108 MHz ± 1 %, FAULT: 1}}
  - {at: 25 ms, set: {SYNC: 0}}
  - {from: 25.02 ms, to: 30 ms, expect: {FAULT: 0, BOOST: 0}}
