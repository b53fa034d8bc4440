# yaml-language-server: $schema=../schemas/scenario.json
name: UVLO ignores a glitch and restarts the chip after a dip
about: The A80604's supply falls under UVLO, for 30 µs and for 1 ms (Input UVLO)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {VIN: 3.5 V}}
  - {at: 20.03 ms, set: {VIN: 12 V}}
  - {from: 19 ms, to: 24 ms, expect: {state.power: awake}}
  - {at: 25 ms, set: {VIN: 3.5 V}}
  - {at: 25.9 ms, expect: {BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
  - {at: 26 ms, set: {VIN: 12 V}}
  - {at: 50 ms, expect: {ILED1: 151.5 mA ± 1 %}}
  - {from: 0 ms, to: 50 ms, expect: {FAULT: 1}}
