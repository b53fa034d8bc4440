# yaml-language-server: $schema=../schemas/scenario.json
name: a load dump stops the boost and nothing else
about: The supply rises past the A80604's OVP level, which flags nothing (Overvoltage Protection)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {VIN: {to: 30 V, over: 1 ms}}}
  - {at: 24 ms, expect: {BOOST: 0, ILED1: 151.5 mA ± 1 %}}
  - {at: 25 ms, set: {VIN: {to: 12 V, over: 5 ms}}}
  - {at: 35 ms, expect: {BOOST: 1, ILED1: 151.5 mA ± 1 %}}
  - {from: 0 ms, to: 35 ms, expect: {FAULT: 1}}
