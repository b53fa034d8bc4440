# yaml-language-server: $schema=../schemas/scenario.json
name: five shorted LEDs run on, and six latch the chip off until EN or UVLO resets it
about: The latched LED short and its resets (LED Short Detect)
board: a8507-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: leds_shorted, channel: 1, count: 5}}
  - {at: 24 ms, expect: {FAULT: 1, ILED1: 79.04 mA ± 1 %, VLED1: 17 V ± 1 %}}
  - {at: 25 ms, inject: {fault: leds_shorted, channel: 2, count: 6}}
  - {at: 30 ms, clear: {fault: leds_shorted, channel: 2}}
  - {from: 25.1 ms, to: 39 ms, expect: {FAULT: 0, BOOST: 0, ILED3: 0}}
  - {at: 40 ms, set: {EN: 0}}
  - {at: 41 ms, set: {EN: 1}}
  - {at: 60 ms, expect: {FAULT: 1, ILED2: 79.04 mA ± 1 %}}
---
name: by the other reading only UVLO resets the latch
about: Fault Mode, VIN UVLO
board: a8507-example
readings: {en_low: keeps_latch}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: leds_shorted, channel: 2, count: 6}}
  - {at: 21 ms, clear: {fault: leds_shorted, channel: 2}}
  - {at: 25 ms, set: {EN: 0}}
  - {at: 26 ms, set: {EN: 1}}
  - {from: 27 ms, to: 39 ms, expect: {FAULT: 0, ILED1: 0}}
  - {at: 40 ms, set: {VIN: 3.5 V}}
  - {at: 41 ms, set: {VIN: 5 V}}
  - {at: 60 ms, expect: {FAULT: 1, ILED2: 79.04 mA ± 1 %}}
