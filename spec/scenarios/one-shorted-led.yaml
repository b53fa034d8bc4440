# yaml-language-server: $schema=../schemas/scenario.json
name: one shorted LED goes unnoticed
about: One shorted LED stays under the A80604's threshold, so nothing is flagged (VLEDSD)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: leds_shorted, channel: 3, count: 1}}
  - {from: 21 ms, to: 40 ms, expect: {FAULT: 1, ILED3: 151.5 mA ± 1 %, VLED3: 3.95 V ± 3 %}}
