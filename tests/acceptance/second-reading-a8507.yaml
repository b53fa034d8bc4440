# A second, model-written reading of the A8507 datasheet. The values come from the datasheet
# and the documented assumptions, not from the twin.
name: EN low keeps the short latch under the other reading
board: a8507-example
readings: {en_low: keeps_latch}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: leds_shorted, channel: 1, count: 6}}
  - {at: 26 ms, clear: {fault: leds_shorted, channel: 1}}
  - {at: 30 ms, set: {EN: 0}}
  - {at: 31 ms, set: {EN: 1}}
  - {from: 32 ms, to: 59 ms, expect: {FAULT: 0, BOOST: 0, ILED2: .. 1 mA}}
  - {at: 60 ms, set: {VIN: 3.9 V}}
  - {at: 61 ms, set: {VIN: 5 V}}
  - {at: 90 ms, expect: {FAULT: 1, ILED1: 79.04 mA ± 1 %}}
---
name: detection lasts 512 periods of a slower clock
board: a8507-example
parts: {RFSET: 105k, RISET: 14.3k}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {from: 0 ms, to: 1.02 ms, expect: {BOOST: 0}}
  - {at: 1.06 ms, expect: {BOOST: 1}}
  - {at: 30 ms, expect: {ILED1: 55.27 mA ± 1 %, FSW: 495.2 kHz ± 1 %}}
---
name: a pin grounded at the start is taken as unused and conducts unchecked
board: a8507-example
steps:
  - {at: 0 ms, inject: {fault: pin_to_ground, channel: 2}}
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, expect: {FAULT: 1, ILED1: 79.04 mA ± 1 %, ILED2: 110 mA .. 130 mA}}
  - {from: 0 ms, to: 30 ms, expect: {max(VOUT): .. 33 V}}
---
name: with a high OVP an open string latches as a short
board: a8507-example
parts: {ROVP: 36k}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: string_open, channel: 1}}
  - {at: 60 ms, expect: {FAULT: 0, BOOST: 0, ILED2: .. 1 mA}}
---
name: floating pins are masked while PWM is low
board: a8507-example
parts: {ROVP: 150k, RISET: 14.3k}
leds: {series: 18, vf: 3.6 V, rd: 1}
unused: [3, 4, 5, 6]
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 24 V, EN: 1, PWM: 1}}
  - {at: 40 ms, set: {PWM: {frequency: 200 Hz, duty: 50 %}}}
  - {from: 0 ms, to: 60 ms, expect: {FAULT: 1}}
  - {at: 56 ms, expect: {ILED1: 55.27 mA ± 1 %}}
---
name: a low battery forces soft start again and again
board: a8507-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, set: {VBAT: 4 V}}
  - {from: 25 ms, to: 80 ms, expect: {falls(FAULT): 1 ..}}
  - {from: 60 ms, to: 80 ms, expect: {mean(ILED1): .. 60 mA}}
  - {at: 80 ms, set: {VBAT: 12 V}}
  - {at: 110 ms, expect: {FAULT: 1, ILED1: 79.04 mA ± 1 %}}
---
name: a lower current limit makes COMP win the race to OVP
board: a8507-example
parts: {RSC: 55m}
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 29 ms, expect: {FAULT: 1, ILED1: 79.04 mA ± 1 %}}
  - {at: 30 ms, inject: {fault: string_open, channel: 1}}
  - {at: 100 ms, expect: {FAULT: 1, ILED2: 79.04 mA ± 1 %, VOUT: 26.58 V ± 1 %}}
