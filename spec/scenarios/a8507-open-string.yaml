# yaml-language-server: $schema=../schemas/scenario.json
name: an open string leaves the loop, and lights again when reconnected
about: OVP finds an open string, whose sink stays on (Open LED Protection)
board: a8507-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: string_open, channel: 4}}
  - {from: 20 ms, to: 39 ms, expect: {max(VOUT): 36 V ± 1 %, falls(FAULT): 1}}
  - {at: 39 ms, expect: {FAULT: 1, ILED1: 79.04 mA ± 1 %, ILED4: 0, VOUT: 26.58 V ± 1 %}}
  - {at: 40 ms, clear: {fault: string_open, channel: 4}}
  - {at: 45 ms, expect: {ILED4: 79.04 mA ± 1 %}}
---
name: with OVP set too high, an open string latches as an LED short
about: The healthy pins pass 18.7 V on the way to a 46 V OVP (LED Short Detect)
board: a8507-example
parts: {ROVP: 42k}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: string_open, channel: 4}}
  - {from: 40 ms, to: 50 ms, expect: {FAULT: 0, BOOST: 0, ILED1: 0}}
---
name: a Zener sets OVP for long strings
about: A 30 V Zener on the OVP pin gives 66 V (Figure 19)
board: a8507-example
unused: [5, 6]
leds: {series: 18}
parts: {DZ: 30 V, RBLEED: 25k}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 24 V, EN: 1, PWM: 1}}
  - {at: 30 ms, inject: {fault: string_open, channel: 1}}
  - {from: 30 ms, to: 60 ms, expect: {max(VOUT): 66 V ± 1 %}}
  - {at: 60 ms, expect: {FAULT: 1, ILED2: 79.04 mA ± 1 %}}
