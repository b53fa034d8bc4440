# yaml-language-server: $schema=../schemas/scenario.json
name: in PWM mode the chip follows its pin with no shutdown delay
about: On/off dimming on the PWM pin (On/off Control)
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: {frequency: 200 Hz, duty: 40 %}}}
  - {at: 12.001 ms, expect: {BOOST: 0, ILED1: 0}}
  - {from: 9 ms, to: 19 ms, expect: {mean(ILED1): 8.584 mA ± 1 %}}
