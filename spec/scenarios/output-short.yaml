# yaml-language-server: $schema=../schemas/scenario.json
name: an output short opens the input switch and latches
about: VOUT shorted to ground trips the A80604's input current limit (Table 6)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: vout_short}}
  - {from: 20 ms, to: 20.05 ms, expect: {max(IIN): 5.4 A ..}}
  - {at: 25 ms, clear: {fault: vout_short}}
  - {from: 20.05 ms, to: 40 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
