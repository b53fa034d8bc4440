# A second, model-written reading of the A8435 datasheet. The values come from the datasheet
# and the documented assumptions, not from the twin.
name: each serial pulse takes ten per cent and the eleventh wraps
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, CTRL: 0, EN1: 1}}
  - {at: 5 ms, set: {EN1: {pulses: 1, low: 0.5 us, high: 0.5 us}}}
  - {at: 5.9 ms, expect: {ILED1: 14.4 mA ± 1 %}}
  - {at: 6 ms, set: {EN1: {pulses: 4, low: 500 us, high: 500 us}}}
  - {at: 10.9 ms, expect: {ILED1: 8 mA ± 1 %}}
  - {at: 11 ms, set: {EN1: {pulses: 5, low: 1 us, high: 1 us}}}
  - {at: 11.9 ms, expect: {ILED1: 0.8 mA ± 2 %}}
  - {at: 12 ms, set: {EN1: {pulses: 1, low: 10 us, high: 10 us}}}
  - {at: 13 ms, expect: {ILED1: 16 mA ± 1 %}}
---
name: EN2 high turns a long low into one step
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, CTRL: 0, EN1: 1, EN2: 1}}
  - {at: 5 ms, set: {EN1: 0}}
  - {from: 5 ms, to: 14.9 ms, expect: {ILED1: 16 mA ± 1 %}}
  - {at: 15 ms, set: {EN1: 1}}
  - {at: 16 ms, expect: {ILED1: 14.4 mA ± 1 %}}
  - {at: 17 ms, set: {EN1: 0}}
  - {at: 25 ms, set: {EN2: 0}}
  - {at: 27.1 ms, expect: {ILED1: .. 0.01 mA}}
---
name: the pump returns to 1x with hysteresis
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 3 V, EN1: 1, EN2: 1}}
  - {at: 0.5 ms, expect: {PUMP: 1}}
  - {at: 4.9 ms, expect: {PUMP: 1.5, ILED1: 17.52 mA ± 1 %}}
  - {at: 5 ms, set: {VIN: 3.41 V}}
  - {at: 7.9 ms, expect: {PUMP: 1.5}}
  - {at: 8 ms, set: {VIN: 3.5 V}}
  - {at: 10.9 ms, expect: {PUMP: 1}}
  - {at: 11 ms, set: {VIN: 3.41 V}}
  - {at: 14 ms, expect: {PUMP: 1, IIN: 70 mA .. 74 mA, VOUT: 3.333 V ± 0.5 %}}
---
name: UVLO has 35 mV of hysteresis and resets the level
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, CTRL: 0, EN1: 1}}
  - {at: 4 ms, set: {EN1: {pulses: 5, low: 10 us, high: 10 us}}}
  - {at: 5 ms, set: {VIN: 2.46 V}}
  - {at: 5.9 ms, expect: {PUMP: 1.5}}
  - {at: 6 ms, set: {VIN: 2.44 V}}
  - {at: 7 ms, set: {VIN: 2.47 V}}
  - {from: 6.1 ms, to: 9.9 ms, expect: {PUMP: 0}}
  - {at: 10 ms, set: {VIN: 2.5 V}}
  - {at: 15 ms, expect: {ILED1: 16 mA ± 1 %}}
---
name: an output short is limited and recovers
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, EN1: 1, EN2: 1}}
  - {at: 5 ms, inject: {fault: vout_short}}
  - {from: 6 ms, to: 9 ms, expect: {IIN: 250 mA .. 470 mA, ILED1: .. 0.01 mA}}
  - {at: 10 ms, clear: {fault: vout_short}}
  - {at: 15 ms, expect: {ILED1: 17.52 mA ± 1 %, PUMP: 1}}
---
name: one symbol moves all three current ratios to their maximum
board: a8435-example
params: {ILEDx/IISET: max}
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, EN1: 1, EN2: 1}}
  - {at: 3.9 ms, expect: {ILED1: 19.6 mA ± 0.5 %}}
  - {at: 4 ms, set: {EN2: 0}}
  - {at: 4.9 ms, expect: {ILED1: 10.96 mA ± 0.5 %}}
  - {at: 5 ms, set: {EN1: 0, EN2: 1}}
  - {at: 6 ms, expect: {ILED1: 5.52 mA ± 0.5 %}}
---
name: the low corner lowers all three current ratios
board: a8435-example
corner: min
steps:
  - {at: 0 ms, set: {VIN: 3.6 V, EN1: 1, EN2: 1}}
  - {at: 3.9 ms, expect: {ILED1: 14.19 mA ± 0.5 %}}
  - {at: 4 ms, set: {EN2: 0}}
  - {at: 4.9 ms, expect: {ILED1: 7.84 mA ± 0.5 %}}
  - {at: 5 ms, set: {EN1: 0, EN2: 1}}
  - {at: 6 ms, expect: {ILED1: 3.808 mA ± 0.5 %}}
