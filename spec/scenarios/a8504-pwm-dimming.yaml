# yaml-language-server: $schema=../schemas/scenario.json
name: each PWM pulse loses the 6 µs turn-on delay
about: 10 % at 1 kHz gives 9.4 % (Design Example, Dimming)
board: a8504-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}
  - {at: 5 ms, set: {PWM: {frequency: 1 kHz, duty: 10 %}}}
  - {from: 9.5 ms, to: 19.5 ms, expect: {mean(ILED1): 3.719 mA ± 1 %}}
  - {at: 15.5 ms, expect: {BOOST: 0, ILED1: 0}}
