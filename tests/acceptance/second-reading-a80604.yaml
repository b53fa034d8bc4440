# A second, model-written reading of the A80604 datasheet. The values come from the datasheet
# and the documented assumptions, not from the twin.
name: an open FSET blocks start-up and retries
board: a80604-1-boost
steps:
  - {at: 0 ms, inject: {fault: fset_open}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {from: 5 ms, to: 9 ms, expect: {FAULT: 0, BOOST: 0, ILED1: .. 1 mA}}
  - {at: 10 ms, clear: {fault: fset_open}}
  - {at: 35 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: eight cycles of a slow sync clock filter the FAULT line
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {SYNC: {frequency: 400 kHz, duty: 50 %}}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, set: {FAULT_EXT: 0}}
  - {at: 25.018 ms, set: {FAULT_EXT: 1}}
  - {from: 24 ms, to: 26.018 ms, expect: {ILED1: 151.5 mA ± 1 %}}
  - {at: 26 ms, set: {FAULT_EXT: 0}}
  - {at: 26.024 ms, expect: {BOOST: 0, ILED1: .. 1 mA}}
---
name: releasing the FAULT line clears no latch
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: leds_shorted, channel: 1, count: 3}}
  - {at: 26 ms, clear: {fault: leds_shorted, channel: 1}}
  - {at: 27 ms, set: {FAULT_EXT: 0}}
  - {at: 50 ms, set: {FAULT_EXT: 1}}
  - {from: 26 ms, to: 70 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
---
name: a string open from the start latches everything
board: a80604-1-boost
steps:
  - {at: 0 ms, inject: {fault: string_open, channel: 2}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 5 ms, expect: {FAULT: 1}}
  - {at: 25 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
---
name: equal shorts in every string never trip
board: a80604-1-boost
steps:
  - {at: 0 ms, inject: {fault: leds_shorted, channel: 1, count: 2}}
  - {at: 0 ms, inject: {fault: leds_shorted, channel: 2, count: 2}}
  - {at: 0 ms, inject: {fault: leds_shorted, channel: 3, count: 2}}
  - {at: 0 ms, inject: {fault: leds_shorted, channel: 4, count: 2}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %, VOUT: 16.87 V ± 1 %}}
---
name: a fast part resets after 11 ms of PWM low
board: a80604-1-boost
params: {tEN(OFF): min}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: leds_shorted, channel: 1, count: 2}}
  - {at: 26 ms, clear: {fault: leds_shorted, channel: 1}}
  - {at: 30 ms, set: {PWM: 0}}
  - {at: 39.8 ms, expect: {FAULT: 0}}
  - {at: 40.2 ms, expect: {FAULT: 1}}
  - {at: 41 ms, set: {PWM: 1}}
  - {at: 65 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: a load dump hides a partial short until it ends
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, set: {VIN: {to: 30 V, over: 1 ms}}}
  - {at: 27 ms, inject: {fault: leds_shorted, channel: 1, count: 2}}
  - {from: 25 ms, to: 30 ms, expect: {FAULT: 1}}
  - {at: 31 ms, set: {VIN: {to: 12 V, over: 1 ms}}}
  - {at: 35 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
---
name: a load dump while PWM is low drops no string
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, set: {PWM: 0}}
  - {at: 26 ms, set: {VIN: {to: 32 V, over: 1 ms}}}
  - {at: 30 ms, set: {VIN: {to: 12 V, over: 1 ms}}}
  - {at: 35 ms, set: {PWM: 1}}
  - {from: 0 ms, to: 45 ms, expect: {FAULT: 1}}
  - {at: 45 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: two short lows do not add up
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: leds_shorted, channel: 1, count: 2}}
  - {at: 26 ms, clear: {fault: leds_shorted, channel: 1}}
  - {at: 30 ms, set: {EN: {pulses: 3, low: 10000 us, high: 100 us}}}
  - {from: 26 ms, to: 80 ms, expect: {FAULT: 0}}
---
name: a passing fault on one chip of a pair does not hold both
board: a80604-1-pair
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, inject: {fault: iset_short, chip: U2}}
  - {from: 30.1 ms, to: 34 ms, expect: {FAULT: 0, BOOST: 0, U1.ILED1: .. 1 mA}}
  - {at: 35 ms, clear: {fault: iset_short, chip: U2}}
  - {at: 60 ms, expect: {FAULT: 1, U1.ILED1: 101 mA ± 1 %, U2.ILED1: 101 mA ± 1 %}}
---
name: a prefixed part changes one chip of a pair
board: a80604-1-pair
parts: {U2.RISET: 28.7k}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, expect: {FAULT: 1, U1.ILED1: 101 mA ± 1 %, U2.ILED1: 50.3 mA ± 1 %, VOUT: 35.87 V ± 1 %, U2.VLED1: 1.62 V ± 4 %}}
---
name: the slower chip of a pair keeps its latch
board: a80604-1-pair
params: {U2.t_EN_OFF: max}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, inject: {fault: leds_shorted, chip: U2, channel: 1, count: 3}}
  - {at: 31 ms, clear: {fault: leds_shorted, chip: U2, channel: 1}}
  - {at: 35 ms, set: {EN: 0}}
  - {at: 53 ms, set: {EN: 1}}
  - {at: 79.9 ms, expect: {FAULT: 0, U1.ILED1: .. 1 mA}}
  - {at: 80 ms, set: {PWM: 0}}
  - {at: 103 ms, set: {PWM: 1}}
  - {at: 135 ms, expect: {FAULT: 1, U1.ILED1: 101 mA ± 1 %, U2.ILED1: 101 mA ± 1 %}}
---
name: a lower OVP on the slave finds its open string first
board: a80604-1-pair
parts: {U2.ROVP: 237k}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, inject: {fault: string_open, chip: U2, channel: 1}}
  - {from: 30 ms, to: 45 ms, expect: {max(VOUT): 37.9 V .. 39.8 V}}  # under U1's 39.85 V, even with the inductor's energy
  - {at: 45 ms, expect: {FAULT: 0}}
---
name: a shorted switch node latches the input switch off
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: switch_short}}
  - {at: 27 ms, clear: {fault: switch_short}}
  - {from: 25.05 ms, to: 50 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
---
name: starting into a shorted output ends in the input latch
board: a80604-boost
readings: {uvp: retry}
steps:
  - {at: 0 ms, inject: {fault: vout_short}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {from: 0 ms, to: 5 ms, expect: {max(IIN): 5.3 A ..}}
  - {at: 10 ms, clear: {fault: vout_short}}
  - {from: 5 ms, to: 30 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
---
name: a shorted inductor waits for the first switching cycle
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1}}
  - {at: 5 ms, inject: {fault: inductor_short}}
  - {from: 5 ms, to: 9 ms, expect: {FAULT: 1, INPUT_SWITCH: 1}}
  - {at: 10 ms, set: {PWM: 1}}
  - {at: 15 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
---
name: an OVP resistor that opens in operation latches as undervoltage
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: ovp_open}}
  - {at: 27 ms, clear: {fault: ovp_open}}
  - {from: 25.1 ms, to: 50 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 1, ILED1: .. 1 mA}}
  - {at: 50 ms, set: {PWM: 0}}
  - {at: 67 ms, set: {PWM: 1}}
  - {at: 95 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: an ISET short in operation resumes directly
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: iset_short}}
  - {from: 25.1 ms, to: 25.9 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 1, ILED1: .. 1 mA}}
  - {at: 26 ms, clear: {fault: iset_short}}
  - {at: 27 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: an FSET short opens the input switch under the other reading
board: a80604-boost
readings: {fset_short_input_switch: opened}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: fset_short}}
  - {from: 25.1 ms, to: 29 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 0, ILED1: .. 1 mA}}
  - {at: 30 ms, clear: {fault: fset_short}}
  - {at: 55 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %, INPUT_SWITCH: 1}}
---
name: a sync held low at power-up blocks the start until a clock comes
board: a80604-boost
steps:
  - {at: 0 ms, set: {SYNC: 0}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {from: 0 ms, to: 9 ms, expect: {BOOST: 0, ILED1: .. 1 mA}}
  - {at: 9 ms, expect: {FAULT: 0}}
  - {at: 10 ms, set: {SYNC: {frequency: 400 kHz, duty: 50 %}}}
  - {at: 35 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %, FSW: 400 kHz ± 1 %}}
---
name: a pin grounded in operation is dropped as open while its string conducts
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: pin_to_ground, channel: 3}}
  - {at: 35 ms, expect: {FAULT: 0, ILED1: 151.5 mA ± 1 %, ILED3: 180 mA .., VLED3: .. 0.1 V}}
  - {from: 25 ms, to: 35 ms, expect: {max(VOUT): 25.5 V ..}}
---
name: a reconnected string stays off until a reset
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, inject: {fault: string_open, channel: 1}}
  - {at: 30 ms, clear: {fault: string_open, channel: 1}}
  - {at: 31 ms, set: {PWM: {frequency: 200 Hz, duty: 50 %}}}
  - {from: 30 ms, to: 60 ms, expect: {FAULT: 0, ILED1: .. 1 mA}}
  - {at: 57 ms, expect: {ILED2: 151.5 mA ± 1 %}}
---
name: pulses under the 2 us filter never see a short
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, set: {PWM: {frequency: 1 kHz, duty: 0.15 %}}}
  - {at: 25.5 ms, inject: {fault: leds_shorted, channel: 2, count: 3}}
  - {from: 25 ms, to: 35 ms, expect: {FAULT: 1}}
---
name: the slow corner starts and trips later
board: a80604-boost
corner: max
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 29.9 ms, expect: {FAULT: 1, ILED1: 155 mA .. 161 mA, VLED1: 0.85 V ± 3 %}}
  - {at: 30 ms, inject: {fault: string_open, channel: 1}}
  - {from: 30 ms, to: 36 ms, expect: {max(VOUT): 27.3 V .. 28.6 V}}
---
name: the UVLO thresholds lie at 4.35 V and 3.95 V
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 4.3 V, EN: 1}}
  - {at: 4 ms, expect: {CLKOUT: 0, INPUT_SWITCH: 0}}
  - {at: 5 ms, set: {VIN: 4.4 V}}
  - {at: 9 ms, expect: {INPUT_SWITCH: 1}}
  - {at: 10 ms, set: {VIN: 4 V}}
  - {at: 14 ms, expect: {INPUT_SWITCH: 1}}
  - {at: 15 ms, set: {VIN: 3.9 V}}
  - {at: 15.04 ms, expect: {INPUT_SWITCH: 1}}
  - {at: 15.06 ms, expect: {INPUT_SWITCH: 0, FAULT: 1}}
---
name: a cold crank to 4.5 V darkens without a flag
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, set: {VIN: {to: 4.5 V, over: 1 ms}}}
  - {from: 30 ms, to: 34 ms, expect: {ILED1: .. 100 mA, VOUT: .. 21.5 V, BOOST: 1}}
  - {at: 35 ms, set: {VIN: {to: 12 V, over: 1 ms}}}
  - {from: 0 ms, to: 45 ms, expect: {FAULT: 1}}
  - {at: 45 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: cold LEDs above OVP are all dropped
board: a80604-boost
leds: {vf: 3.9 V}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, expect: {FAULT: 0, ILED1: .. 1 mA, ILED4: .. 1 mA}}
---
name: a long thermal shutdown does not latch undervoltage
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, set: {TJ: 175 °C}}
  - {at: 26 ms, inject: {fault: overload, resistance: 100}}
  - {at: 40 ms, clear: {fault: overload}}
  - {at: 45 ms, set: {TJ: 100 °C}}
  - {at: 70 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: the prose's symbols name the table's parameters
board: a80604-boost
params: {VLEDSC: 3.8 V, tSS: max}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 8 ms, expect: {VOUT: 18.5 V .. 20 V}}
  - {at: 25 ms, inject: {fault: leds_shorted, channel: 2, count: 1}}
  - {at: 26 ms, expect: {FAULT: 0, ILED2: .. 1 mA, ILED1: 151.5 mA ± 1 %}}
---
name: a cascode board drops an open string at 45.55 V
board: a80604-cascode
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, inject: {fault: string_open, channel: 2}}
  - {from: 30 ms, to: 40 ms, expect: {max(VOUT): 45.4 V .. 46.8 V}}
  - {at: 40 ms, expect: {FAULT: 0, ILED1: 151.5 mA ± 1 %, ILED3: 151.5 mA ± 1 %}}
---
name: a cascode clamps the floating pin
board: a80604-cascode
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, set: {PWM: 0}}
  - {at: 31 ms, expect: {VLED1: 10 V ± 2 %, FAULT: 1}}
---
name: a SEPIC is precharged from VDD and has no DC path
board: a80604-sepic
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1}}
  - {at: 5 ms, expect: {VOUT: 3.85 V ± 3 %, FAULT: 1, FSW: 399.6 kHz ± 1 %}}
---
name: a SEPIC retries after an output short under the table's reading
board: a80604-sepic
readings: {uvp: retry}
steps:
  - {at: 0 ms, inject: {fault: vout_short}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {from: 5 ms, to: 9 ms, expect: {FAULT: 0, BOOST: 0, INPUT_SWITCH: 1, ILED1: .. 1 mA}}
  - {at: 10 ms, clear: {fault: vout_short}}
  - {at: 40 ms, expect: {FAULT: 1, ILED1: 202 mA ± 1 %}}
