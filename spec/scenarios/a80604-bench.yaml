# yaml-language-server: $schema=../schemas/scenario.json
# docs/reference/bench-figures.md compares these runs with the captions. A figure that the twin misses is not expected here.
name: "Figure 3: CLKOUT runs before PWM does"
about: "The A80604 datasheet's figures, each under its caption's conditions"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 0}}
  - {from: 1 ms, to: 5 ms, expect: {CLKOUT: 2.15 MHz ± 3 %, BOOST: 0, ILED1: 0}}
---
name: "Figure 6: start-up with four strings"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, expect: {FAULT: 1, ILED1: 100 mA ± 3 %, ILED4: 100 mA ± 3 %}}
---
name: "Figure 7: start-up with LED1 unused"
board: bench-boards/a80604.yaml
unused: [1]
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, expect: {FAULT: 1, ILED1: 0, ILED4: 100 mA ± 3 %}}
---
name: "Figure 8: LED1 at ground, and released"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, inject: {fault: pin_to_ground, channel: 1}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 9 ms, expect: {FAULT: 0, BOOST: 0}}
  - {at: 10 ms, clear: {fault: pin_to_ground, channel: 1}}
  - {at: 30 ms, expect: {FAULT: 1, ILED1: 100 mA ± 3 %}}
---
name: "Figure 14: the dithered oscillator"
board: bench-boards/a80604.yaml
parts: {RFSET: 10k, RDITH: 40.2k, CDITH: 22n}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 5 ms, expect: {FSW: 2.15 MHz ± 3 %}}
---
name: "Figure 18: pulses of 10 µs"
about: "The PEB delay is not stated, so RPEB is the design example's"
board: bench-boards/a80604.yaml
duration: 31 ms
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {PWM: {frequency: 1 kHz, duty: 1 %}}}
  - {at: 30.001 ms, expect: {ILED1: 0}}
  - {at: 30.011 ms, expect: {ILED1: 100 mA ± 3 %}}
---
name: "Figure 19: pulses of 300 ns"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {PWM: {frequency: 200 Hz, duty: 0.006 %}}}
  - {from: 40 ms, to: 45 ms, expect: {max(ILED1): 100 mA ± 3 %}}
---
name: "Figure 20: a conventional driver, with no PEB delay"
about: "No real A80604 has a delay under 1 µs, so this sets parameters outside their range"
board: bench-boards/a80604.yaml
parts: {RPEB: open}
params: {t_PEB_OPEN: 0 s}
duration: 31 ms
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {PWM: {frequency: 1 kHz, duty: 1 %}}}
  - {at: 30.005 ms, expect: {ILED1: 100 mA ± 3 %, VOUT: 25 V ± 3 %}}
---
name: "Figure 21: a PEB delay of 3 µs"
board: bench-boards/a80604.yaml
parts: {RPEB: 19.9k}
duration: 31 ms
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {PWM: {frequency: 1 kHz, duty: 1 %}}}
  - {at: 30.0029 ms, expect: {ILED1: 0}}
  - {at: 30.0031 ms, expect: {ILED1: 100 mA ± 3 %, VOUT: 25 V ± 3 %}}
---
name: "Figure 23: the PEB delay at 6 V, 12 V and 18 V"
board: bench-boards/a80604.yaml
parts: {RFSET: 53.6k, RPB: 8.45k, RPT: 604k}
duration: 36 ms
steps:
  - {at: 0 ms, set: {VIN: 6 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {PWM: {frequency: 200 Hz, duty: 50 %}}}
  - {at: 26 ms, set: {VIN: {to: 12 V, over: 1 ms}}}
  - {at: 31 ms, set: {VIN: {to: 18 V, over: 1 ms}}}
  - {at: 25.0065 ms, expect: {ILED1: 0}}
  - {at: 35.0065 ms, expect: {ILED1: 100 mA ± 3 %}}
---
name: "Figure 25: ADIM at 0.2 V and at 2 V"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {ADIM: 0.2 V}}
  - {at: 25 ms, expect: {ILED1: 10 mA ± 3 %}}
  - {at: 25 ms, set: {ADIM: 2 V}}
  - {at: 30 ms, expect: {ILED1: 100 mA ± 3 %}}
---
name: "Figure 26: APWM at 75 %"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, set: {ADIM: {frequency: 100 kHz, duty: 75 %}}}
  - {at: 35 ms, expect: {ILED1: 25 mA ± 3 %}}
---
name: "Figure 27: APWM at 25 %"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 30 ms, set: {ADIM: {frequency: 100 kHz, duty: 25 %}}}
  - {at: 35 ms, expect: {ILED1: 75 mA ± 3 %}}
---
name: "Figure 28: APWM at 25 % under PWM"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {PWM: {frequency: 1 kHz, duty: 25 %}}}
  - {at: 30 ms, set: {ADIM: {frequency: 100 kHz, duty: 25 %}}}
  - {at: 35.1 ms, expect: {ILED1: 75 mA ± 3 %}}
---
name: "Figure 29: PWM and APWM together"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 19 ms, set: {ADIM: {frequency: 100 kHz, duty: 90 %}}}
  - {at: 20 ms, set: {PWM: {frequency: 200 Hz, duty: 0.01 %}}}
  - {from: 39 ms, to: 44 ms, expect: {mean(ILED1): 1 uA ± 3 %}}
---
name: "Figure 32: thermal foldback"
about: "These parts cannot give the printed currents: see the errata"
board: bench-boards/a80604.yaml
parts: {RISET: 8.45k, RNTC: 680k, RNTC_PARALLEL: 336k, RNTC_SERIES: 20k}
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {TA: {to: 125 °C, over: 1 ms}}}
  - {at: 25 ms, expect: {FAULT: 1, ILED1: .. 60 mA}}
---
name: "Figure 33: shutdown by EN"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {EN: 0}}
  - {at: 35 ms, expect: {VDD: 4 V ..}}
  - {at: 40 ms, expect: {VDD: 0}}
---
name: "Figure 34: a reset by PWM"
board: bench-boards/a80604-1.yaml
steps:
  - {at: 0 ms, inject: {fault: string_open, channel: 2}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {PWM: 0}}
  - {at: 35 ms, expect: {FAULT: 0}}
  - {at: 40 ms, expect: {FAULT: 1}}
  - {from: 20 ms, to: 40 ms, expect: {VDD: 4 V .., CLKOUT: 2 MHz ..}}
---
name: "Figure 37: start-up from 6 V"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 6 V, EN: 1, PWM: 1}}
  - {at: 25 ms, expect: {FAULT: 1, ILED1: 100 mA ± 3 %}}
---
name: "Figure 38: start-up with two LEDs shorted"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, inject: {fault: leds_shorted, channel: 2, count: 2}}
  - {at: 0 ms, set: {VIN: 6 V, EN: 1, PWM: 1}}
  - {at: 25 ms, expect: {FAULT: 0, ILED1: 100 mA ± 3 %, ILED2: 0}}
---
name: "Figure 39: the same on an A80604-1"
about: "The caption has FAULT stay high, against the text and Table 6: see the errata"
board: bench-boards/a80604-1.yaml
steps:
  - {at: 0 ms, inject: {fault: leds_shorted, channel: 2, count: 2}}
  - {at: 0 ms, set: {VIN: 6 V, EN: 1, PWM: 1}}
  - {at: 25 ms, expect: {ILED2: 0}}
---
name: "Figure 40: start-up with LED2 open"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, inject: {fault: string_open, channel: 2}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, expect: {FAULT: 0, ILED1: 100 mA ± 3 %, state.string2: open}}
---
name: "Figure 41: the same on an A80604-1"
board: bench-boards/a80604-1.yaml
steps:
  - {at: 0 ms, inject: {fault: string_open, channel: 2}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 25 ms, expect: {FAULT: 0, ILED1: 0, BOOST: 0}}
---
name: "Figure 42: a string opens"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: string_open, channel: 2}}
  - {at: 25 ms, expect: {ILED1: 100 mA ± 3 %, state.string2: open}}
---
name: "Figure 43: the same on an A80604-1"
board: bench-boards/a80604-1.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, inject: {fault: string_open, channel: 2}}
  - {at: 25 ms, expect: {FAULT: 0, ILED1: 0, BOOST: 0}}
---
name: "Figure 45: 800 mA from 6 V"
board: bench-boards/a80604.yaml
parts: {RFSET: 53.6k, RISET: 7.15k}
leds: {vf: 3.16 V, at: 200 mA}
steps:
  - {at: 0 ms, set: {VIN: 6 V, EN: 1, PWM: 1}}
  - {at: 30 ms, expect: {VOUT: 26 V ± 2 %, ILED1: 200 mA ± 3 %, FSW: 400 kHz ± 3 %}}
---
name: "Figure 46: 800 mA from 5.6 V"
board: bench-boards/a80604.yaml
parts: {RFSET: 53.6k, RISET: 7.15k}
leds: {vf: 3.16 V, at: 200 mA}
steps:
  - {at: 0 ms, set: {VIN: 5.6 V, EN: 1, PWM: 1}}
  - {at: 30 ms, expect: {VOUT: 26 V ± 2 %, FAULT: 1}}
---
name: "Figure 48: start-up into a short"
board: bench-boards/a80604.yaml
steps:
  - {at: 0 ms, inject: {fault: vout_short}}
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 5 ms, expect: {FAULT: 0, INPUT_SWITCH: 0, state.latch: input_overcurrent}}
