# yaml-language-server: $schema=../schemas/scenario.json
name: an A80604 starts, dims and goes to sleep
about: Start-up, PWM dimming, standby and sleep, with no fault (Figure 9)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 1 ms, expect: {BOOST: 0, INPUT_SWITCH: 1}}
  - {at: 19 ms, expect: {ILED1: 151.5 mA ± 1 %, VLED1: 0.75 V ± 3 %}}
  - {at: 20 ms, set: {PWM: {frequency: 200 Hz, duty: 20 %}}}
  - {from: 27 ms, to: 67 ms, expect: {mean(ILED1): 30.3 mA ± 2 %}}
  - {at: 72 ms, set: {EN: 0, PWM: 0}}
  - {at: 80 ms, expect: {VDD: 4.25 V ± 2 %, ILED1: .. 1 mA}}
  - {at: 100 ms, expect: {VDD: 0 V, INPUT_SWITCH: 0}}
  - {from: 0 ms, to: 100 ms, expect: {FAULT: 1}}
