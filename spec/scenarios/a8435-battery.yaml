# yaml-language-server: $schema=../schemas/scenario.json
name: a falling battery brings in 1.5× and then UVLO, and a rising one undoes both
about: The pump's two gains and their hysteresis (Electrical Characteristics)
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 4 V, EN1: 1, EN2: 1}}
  - {at: 10 ms, set: {VIN: {to: 2 V, over: 20 ms}}}
  - {from: 3 ms, to: 16.4 ms, expect: {PUMP: 1}}
  - {from: 16.6 ms, to: 25.4 ms, expect: {PUMP: 1.5, ILED1: 17.52 mA ± 1 %}}
  - {at: 30 ms, set: {VIN: {to: 4 V, over: 20 ms}}}
  - {from: 25.6 ms, to: 34.8 ms, expect: {PUMP: 0}}
  - {from: 38 ms, to: 44.4 ms, expect: {PUMP: 1.5}}
  - {from: 44.8 ms, to: 50 ms, expect: {PUMP: 1, ILED1: 17.52 mA ± 1 %}}
