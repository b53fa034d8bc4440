# yaml-language-server: $schema=../schemas/scenario.json
name: a high supply heats the die into thermal shutdown, again and again
about: With VIN above the strings' voltage the A80604's sinks overheat it (Table 6)
board: a80604-boost
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1, PWM: 1}}
  - {at: 20 ms, set: {VIN: {to: 34 V, over: 1 ms}, TA: 85 °C}}
  - {from: 20 ms, to: 500 ms, expect: {max(TJ): 170 °C ± 1 °C, falls(FAULT): 2 ..}}
  - {at: 500 ms, set: {VIN: 12 V}}
  - {at: 700 ms, expect: {FAULT: 1, ILED1: 151.5 mA ± 1 %}}
