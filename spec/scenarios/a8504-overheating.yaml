# yaml-language-server: $schema=../schemas/scenario.json
name: shorted LEDs go unseen until the die overheats, and then the chip cycles
about: No short detection, so heat is the only protection (Thermal Shutdown Protection)
board: a8504-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1, TA: 85 °C}}
  - {at: 10 ms, inject: {fault: leds_shorted, channel: 1, count: 6}}
  - {at: 10 ms, inject: {fault: leds_shorted, channel: 2, count: 6}}
  - {at: 50 ms, expect: {ILED1: 39.57 mA ± 1 %}}
  - {from: 1 s, to: 2 s, expect: {max(TJ): 165 °C ± 0.5 °C, min(TJ): 125 °C ± 0.5 °C, falls(BOOST): 2 ..}}
