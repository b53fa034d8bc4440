# yaml-language-server: $schema=../schemas/scenario.json
name: thermal shutdown lasts from 165 °C down to 125 °C
about: Thermal shutdown with FAULT low (Thermal Shutdown)
board: a8507-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {TJ: 166 °C}}
  - {at: 25 ms, set: {TJ: 126 °C}}
  - {from: 20.1 ms, to: 29 ms, expect: {FAULT: 0, BOOST: 0, ILED1: 0}}
  - {at: 30 ms, set: {TJ: 124 °C}}
  - {at: 45 ms, expect: {FAULT: 1, ILED1: 79.04 mA ± 1 %}}
