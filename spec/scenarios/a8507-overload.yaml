# yaml-language-server: $schema=../schemas/scenario.json
name: a heavy overload trips COMP and holds the chip in soft start
about: The overcurrent fault, which forces soft start (Overcurrent Protection)
board: a8507-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: overload, resistance: 18 Ω}}
  - {from: 35 ms, to: 49 ms, expect: {FAULT: 0, BOOST: 1, ILED1: .. 6.4 mA, VOUT: .. 18 V}}
  - {at: 50 ms, clear: {fault: overload}}
  - {from: 65 ms, to: 70 ms, expect: {FAULT: 1, ILED1: 79.04 mA ± 1 %}}
---
name: a switch limit that is too low restarts again and again
about: The load is carried at 8 % and not at 100 % (Overcurrent Protection)
board: a8507-example
parts: {RSC: 70m}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {from: 20 ms, to: 80 ms, expect: {falls(FAULT): 4 .. 7, max(ILED1): .. 75 mA}}
