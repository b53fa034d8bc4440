# yaml-language-server: $schema=../schemas/scenario.json
name: an open LED forces 1.5×, and only a high supply takes VOUT to the clamp
about: OVP clamps the output and drops nothing (Electrical Characteristics, Output Overvoltage Protection)
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, EN1: 1, EN2: 1}}
  - {at: 4 ms, inject: {fault: string_open, channel: 1}}
  - {at: 5 ms, expect: {PUMP: 1.5, VOUT: 5.21 V ± 1 %, ILED2: 17.52 mA ± 1 %}}
  - {at: 6 ms, set: {VIN: 4.5 V}}
  - {from: 7 ms, to: 8 ms, expect: {VOUT: 5.74 V ± 0.5 %, ILED2: 17.52 mA ± 1 %}}
  - {at: 9 ms, clear: {fault: string_open, channel: 1}}
  - {at: 11 ms, expect: {PUMP: 1, ILED1: 17.52 mA ± 1 %}}
