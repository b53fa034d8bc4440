# yaml-language-server: $schema=../schemas/scenario.json
name: the serial level survives thermal shutdown, but not UVLO
about: What the two resets keep (Thermal Shutdown Protection)
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 3 ms, set: {EN: {pulses: 8, low: 10 us, high: 10 us}}}
  - {at: 5 ms, set: {TJ: 166 °C}}
  - {at: 7 ms, set: {TJ: 126 °C}}
  - {from: 5.1 ms, to: 9 ms, expect: {BOOST: 0, ILED1: 0}}
  - {at: 10 ms, set: {TJ: 124 °C}}
  - {at: 14 ms, expect: {ILED1: 10.76 mA ± 1 %}}
  - {at: 15 ms, set: {VIN: 3.5 V}}
  - {at: 16 ms, set: {VIN: 5 V}}
  - {at: 20 ms, expect: {ILED1: 21.53 mA ± 1 %}}
