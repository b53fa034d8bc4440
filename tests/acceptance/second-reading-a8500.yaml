# A second, model-written reading of the A8500 datasheet. The values come from the datasheet
# and the documented assumptions, not from the twin.
name: pulses at the fast limit count
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 10 ms, set: {EN: {pulses: 15, low: 0.5 us, high: 0.5 us}}}
  - {at: 13 ms, expect: {ILED1: 1.345 mA ± 1 %}}
---
name: pulses at the slow limit count
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 10 ms, set: {EN: {pulses: 4, low: 100 us, high: 100 us}}}
  - {at: 10.9 ms, expect: {ILED1: 21.53 mA ± 1 %}}
  - {at: 13 ms, expect: {ILED1: 16.14 mA ± 1 %}}
---
name: a long high splits a train in two
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 10 ms, set: {EN: {pulses: 8, low: 10 us, high: 10 us}}}
  - {at: 10.55 ms, set: {EN: {pulses: 4, low: 10 us, high: 10 us}}}
  - {at: 14 ms, expect: {ILED1: 16.14 mA ± 1 %}}
---
name: SKIP under the prose's reading waits 256 slow periods
board: a8500-example
readings: {t_hid: prose}
steps:
  - {at: 0 ms, set: {SKIP: 1}}
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 10 ms, set: {EN: {pulses: 8, low: 10 us, high: 10 us}}}
  - {at: 11.05 ms, expect: {ILED1: 21.53 mA ± 1 %}}
  - {at: 12 ms, expect: {ILED1: 10.76 mA ± 1 %}}
---
name: a first pulse under tHI(init) does not start it
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V}}
  - {at: 1 ms, set: {EN: 1}}
  - {at: 1.2 ms, set: {EN: 0}}
  - {from: 0 ms, to: 3 ms, expect: {BOOST: 0}}
  - {at: 3 ms, set: {EN: 1}}
  - {at: 3.22 ms, expect: {BOOST: 0}}
  - {at: 3.26 ms, expect: {BOOST: 1}}
---
name: APWM settles with a 0.5 ms filter
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, APWM: 1}}
  - {at: 9.9 ms, expect: {ILED1: 21.53 mA ± 1 %}}
  - {at: 10 ms, set: {APWM: {frequency: 2 MHz, duty: 50 %}}}
  - {at: 10.5 ms, expect: {ILED1: 14.72 mA ± 4 %}}
  - {at: 14.9 ms, expect: {ILED1: 10.76 mA ± 1 %}}
  - {at: 15 ms, set: {APWM: 1}}
  - {at: 20 ms, expect: {ILED1: 21.53 mA ± 1 %}}
---
name: EN wins a tie with PWM
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1, EN: 1}}
  - {at: 10 ms, set: {PWM: 0}}
  - {from: 10 ms, to: 11 ms, expect: {ILED1: 21.53 mA ± 1 %}}
  - {at: 11 ms, set: {EN: {pulses: 8, low: 10 us, high: 10 us}}}
  - {at: 14 ms, expect: {ILED1: 10.76 mA ± 1 %}}
---
name: the level survives heat but not UVLO
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 10 ms, set: {EN: {pulses: 8, low: 10 us, high: 10 us}}}
  - {at: 12 ms, set: {TJ: 170 °C}}
  - {at: 13 ms, expect: {BOOST: 0, ILED1: .. 0.1 mA}}
  - {at: 14 ms, set: {TJ: 120 °C}}
  - {at: 21.9 ms, expect: {ILED1: 10.76 mA ± 1 %}}
  - {at: 22 ms, set: {VIN: 3.5 V}}
  - {at: 23 ms, set: {VIN: 5 V}}
  - {at: 32 ms, expect: {ILED1: 21.53 mA ± 1 %}}
