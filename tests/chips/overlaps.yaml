# A fault that arrives while another condition holds, and pins that are driven as no example drives them.

name: A80604 drops a string that opens while the supply holds OVP
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 15 ms, set: {VIN: {to: 28 V, over: 1 ms}}}
  - {at: 17 ms, expect: {FAULT: 1, BOOST: 0}}
  - {at: 18 ms, inject: {fault: string_open, channel: 2}}
  - {at: 18.01 ms, expect: {FAULT: 0, ILED1: 151.5 mA ± 1 %}}
---
name: A80604-1 latches on a string that opens while the supply holds OVP
board: a80604-1-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 15 ms, set: {VIN: {to: 28 V, over: 1 ms}}}
  - {at: 18 ms, inject: {fault: string_open, channel: 2}}
  - {at: 18.01 ms, expect: {FAULT: 0, ILED1: 0, INPUT_SWITCH: 0}}
---
name: A80604 finds a string that opens between two PWM pulses of one OVP event
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: {frequency: 1 kHz, duty: 10 %}}}
  - {at: 15 ms, set: {VIN: {to: 28 V, over: 1 ms}}}
  - {at: 18.5 ms, inject: {fault: string_open, channel: 2}}
  - {at: 18.9 ms, expect: {FAULT: 1}}
  - {at: 19.05 ms, expect: {FAULT: 0}}
---
name: A80604 finds a string that opens within the hysteresis of OVP
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 15 ms, set: {VIN: {to: 28 V, over: 1 ms}}}
  - {at: 17 ms, set: {VIN: 25 V}}
  - {at: 18 ms, expect: {FAULT: 1, BOOST: 0, VOUT: 24 V .. 25 V}}
  - {at: 18 ms, inject: {fault: string_open, channel: 2}}
  - {at: 18.01 ms, expect: {FAULT: 0}}
---
# At this corner OVP releases at 21.6 V, and the strings need 23.1 V.
name: A80604 keeps healthy strings whose sinks come on within the hysteresis
board: a80604-1-boost
corner: min
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 15 ms, set: {PWM: 0}}
  - {at: 15.1 ms, set: {VIN: {to: 26 V, over: 1 ms}}}
  - {at: 17 ms, set: {VIN: 22.6 V}}
  - {at: 17 ms, inject: {fault: overload, resistance: 200}}
  - {at: 18 ms, clear: {fault: overload}}
  - {at: 18 ms, set: {PWM: 1}}
  - {at: 19 ms, set: {VIN: 12 V}}
  - {from: 0 ms, to: 22 ms, expect: {FAULT: 1}}
---
name: A80604 starts in the usual time with EN tied to a deep PWM
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: {frequency: 200 Hz, duty: 0.1 %}, PWM: {frequency: 200 Hz, duty: 0.1 %}}}
  - {from: 14 ms, to: 16 ms, expect: {max(ILED1): 140 mA .., FAULT: 1}}
---
name: A80604 starts in the usual time when EN alone dims
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: {frequency: 200 Hz, duty: 0.1 %}, PWM: 1}}
  - {from: 14 ms, to: 16 ms, expect: {max(ILED1): 140 mA .., FAULT: 1}}
---
name: A80604 does not begin to switch with a setting that opened during detection
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 1 ms, inject: {fault: iset_open}}
  - {from: 1.1 ms, to: 5 ms, expect: {FAULT: 0, BOOST: 0}}
  - {at: 5 ms, clear: {fault: iset_open}}
  - {at: 20 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
---
name: A8507 drops a string that opens while the battery holds OVP
board: a8507-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 10 ms, set: {VBAT: {to: 38 V, over: 1 ms}}}
  - {at: 12 ms, inject: {fault: string_open, channel: 2}}
  - {at: 13 ms, set: {VBAT: 12 V}}
  - {from: 13.5 ms, to: 30 ms, expect: {FAULT: 1, max(VOUT): .. 28 V}}
---
name: A8504 drops a string that opens while the battery holds OVP
board: a8504-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, PWM: 1}}
  - {at: 5 ms, set: {VBAT: {to: 34 V, over: 1 ms}}}
  - {at: 7 ms, inject: {fault: string_open, channel: 2}}
  - {at: 8 ms, set: {VBAT: 12 V}}
  - {from: 8.03 ms, to: 12 ms, expect: {BOOST: 1, max(VOUT): .. 31.5 V}}
---
name: A8507 takes back its only string if that returns while OVP still holds
board: a8507-example
unused: [2, 3, 4, 5, 6]
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1, PWM: 1}}
  - {at: 10 ms, inject: {fault: string_open, channel: 1}}
  - {at: 20 ms, expect: {FAULT: 0}}
  - {at: 20 ms, clear: {fault: string_open, channel: 1}}
  - {from: 20.2 ms, to: 35 ms, expect: {FAULT: 1}}
  - {at: 35 ms, expect: {ILED1: 79 mA ± 1 %}}
---
name: A8435 lights 10 µs pulses from a low battery
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 3 V, EN1: 1, EN2: 1}}
  - {at: 4 ms, set: {EN1: {frequency: 1 kHz, duty: 1 %}, EN2: {frequency: 1 kHz, duty: 1 %}}}
  - {from: 10.5 ms, to: 20.5 ms, expect: {mean(ILED1): 0.1752 mA ± 1 %}}
