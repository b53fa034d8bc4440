# yaml-language-server: $schema=../schemas/scenario.json
name: an ISET short stops the light until it is gone
about: The A80604 restarts by itself after an ISET short (Table 6)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: iset_short}}
  - {from: 20.1 ms, to: 24 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 1, ILED1: .. 1 mA}}
  - {at: 25 ms, clear: {fault: iset_short}}
  - {at: 45 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
