# yaml-language-server: $schema=../schemas/scenario.json
name: the cycle-by-cycle limit dims the LEDs and flags nothing
about: A low supply brings the A80604 to its primary switch current limit (Table 6)
board: a80604-boost
parts: {RCS: 100m}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {VIN: {to: 6 V, over: 1 ms}}}
  - {from: 25 ms, to: 29 ms, expect: {BOOST: 1, ILED1: 90 mA .. 135 mA}}
  - {at: 30 ms, set: {VIN: {to: 12 V, over: 1 ms}}}
  - {at: 40 ms, expect: {ILED1: 151.5 mA ± 1 %}}
  - {from: 0 ms, to: 40 ms, expect: {FAULT: 1}}
