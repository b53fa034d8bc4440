name: LEDs with a low Vf do not turn an open string into three shorts
board: a80604-boost
leds: {vf: 2.8 V}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, inject: {fault: string_open, channel: 1}}
  - {from: 30 ms, to: 31 ms, expect: {max(VLED2): 5.5 V ..}}
  - {at: 35 ms, expect: {FAULT: 0, ILED2: 151.5 mA ± 1 %, ILED4: 151.5 mA ± 1 %}}
---
name: soft start that ends at 93 % of OVP removes nothing
board: a80604-boost
parts: {ROVP: 143k}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {from: 0 ms, to: 25 ms, expect: {FAULT: 1, max(VOUT): .. 23.2 V}}
  - {at: 25 ms, expect: {ILED1: 151.5 mA ± 1 %}}
---
name: an open string is found during short pulses
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: {frequency: 1 kHz, duty: 0.5 %}}}
  - {from: 29.5 ms, to: 39.5 ms, expect: {mean(ILED1): 0.7576 mA ± 3 %, FAULT: 1}}
  - {at: 40.5 ms, inject: {fault: string_open, channel: 3}}
  - {from: 69.5 ms, to: 79.5 ms, expect: {mean(ILED1): 0.7576 mA ± 3 %, FAULT: 0}}
---
name: a pulse under the short filter never finds a short
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, set: {PWM: {frequency: 1 kHz, duty: 0.15 %}}}
  - {at: 25.5 ms, inject: {fault: leds_shorted, channel: 3, count: 3}}
  - {from: 0 ms, to: 40 ms, expect: {FAULT: 1}}
---
name: the shortest legal pulse keeps its charge
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, set: {PWM: {frequency: 200 Hz, duty: 0.008 %}}}
  - {from: 52 ms, to: 72 ms, expect: {mean(ILED1): 12.12 uA ± 2 %, FAULT: 1}}
---
name: equal shorts in every string are never flagged
board: a80604-1-boost
steps:
  - {at: 0 ms, inject: {fault: leds_shorted, channel: 1, count: 2}}
  - {at: 0 ms, inject: {fault: leds_shorted, channel: 2, count: 2}}
  - {at: 0 ms, inject: {fault: leds_shorted, channel: 3, count: 2}}
  - {at: 0 ms, inject: {fault: leds_shorted, channel: 4, count: 2}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, expect: {FAULT: 1, VOUT: 16.87 V ± 1 %}}
---
name: from 5.5 V the duty limit hides an open string
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 5.5 V, EN: 1, PWM: 1}}
  - {at: 30 ms, inject: {fault: string_open, channel: 2}}
  - {from: 0 ms, to: 50 ms, expect: {FAULT: 1, max(VOUT): .. 25.5 V}}
---
name: a dropped string does not hide a second one
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: string_open, channel: 2}}
  - {at: 22 ms, inject: {fault: leds_shorted, channel: 3, count: 2}}
  - {at: 24 ms, inject: {fault: string_open, channel: 4}}
  - {at: 26 ms, expect: {ILED1: 151.5 mA ± 1 %, ILED3: 0, VOUT: 23.17 V ± 1 %, FAULT: 0}}
---
name: a string that opens during a load dump is found when the dump ends
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {VIN: {to: 28 V, over: 1 ms}}}
  - {at: 23 ms, inject: {fault: string_open, channel: 2}}
  - {at: 25 ms, set: {VIN: {to: 12 V, over: 1 ms}}}
  - {at: 30 ms, expect: {FAULT: 0, ILED1: 151.5 mA ± 1 %, VOUT: 23.17 V ± 1 %}}
---
name: a latch survives thermal shutdown
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: string_open, channel: 2}}
  - {at: 21 ms, clear: {fault: string_open, channel: 2}}
  - {at: 22 ms, set: {TJ: 180 °C}}
  - {at: 24 ms, set: {TJ: 25 °C}}
  - {from: 21 ms, to: 50 ms, expect: {FAULT: 0, ILED1: 0}}
---
name: an output that leaked away in thermal shutdown does not latch undervoltage
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {TJ: 180 °C}}
  - {at: 30 s, expect: {VOUT: .. 0.1 V}}
  - {at: 30 s, set: {TJ: 25 °C}}
  - {at: 30.03 s, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: a start with the supply above the strings lights them with no flag
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 28 V, EN: 1, PWM: 1}}
  - {from: 0 ms, to: 25 ms, expect: {FAULT: 1}}
  - {at: 25 ms, expect: {ILED1: 151.5 mA ± 1 %, BOOST: 0}}
---
name: a slow supply ramp starts the chip at the UVLO threshold
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: {to: 12 V, over: 120 ms}, EN: 1, PWM: 1}}
  - {at: 43.4 ms, expect: {VDD: 0}}
  - {at: 43.6 ms, expect: {VDD: 4.25 V ± 1 %}}
  - {at: 120 ms, expect: {ILED1: 151.5 mA ± 1 %}}
  - {from: 0 ms, to: 120 ms, expect: {FAULT: 1}}
---
name: an external voltage on ISET lowers the current  # Equation 5
board: a80604-boost
parts: {RDAC: 20k}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1, VDAC: 0.985 V}}
  - {at: 20 ms, expect: {ILED1: 151.5 mA ± 0.1 %}}
  - {at: 20.1 ms, set: {VDAC: {to: 1.985 V, over: 5 ms}}}
  - {at: 26 ms, expect: {ILED1: 78.22 mA ± 0.1 %, FAULT: 1}}
---
name: a pair drops out on an open string of the slave
board: a80604-1-pair
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, inject: {fault: string_open, chip: U2, channel: 1}}
  - {from: 30 ms, to: 35 ms, expect: {max(VOUT): 39.85 V .. 40.5 V}}  # OVP, and up to 0.6 V from the inductor
  - {at: 35 ms, expect: {FAULT: 0, BOOST: 0, U1.ILED1: 0, U2.ILED2: 0}}
---
name: a pair starts while dimming
board: a80604-1-pair
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: {frequency: 200 Hz, duty: 10 %}}}
  - {from: 0 ms, to: 62 ms, expect: {FAULT: 1}}
  - {from: 42 ms, to: 62 ms, expect: {mean(U2.ILED1): 10.1 mA ± 2 %}}
---
name: a pair with the printed ROVP latches off
board: a80604-1-pair
parts: {ROVP: 174k}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, expect: {FAULT: 0, U1.ILED1: 0}}
---
name: a SEPIC restarts after a long sleep
board: a80604-sepic
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, set: {EN: 0}}
  - {at: 100 s, set: {EN: 1}}
  - {at: 100.03 s, expect: {FAULT: 1, ILED1: 202 mA ± 1 %}}
---
name: a SEPIC that starts while dimming sees no short
board: a80604-sepic
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: {frequency: 100 Hz, duty: 2 %}}}
  - {from: 0 ms, to: 85 ms, expect: {FAULT: 1}}
  - {from: 65 ms, to: 85 ms, expect: {mean(ILED1): 4.04 mA ± 2 %}}
