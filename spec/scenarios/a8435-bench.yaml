# yaml-language-server: $schema=../schemas/scenario.json
# docs/reference/bench-figures.md compares these runs with the captions. A figure that the twin misses is not expected here.
name: "LED Current versus Supply Voltage: the LEDs match"
about: "The A8435 datasheet's figures, each under its caption's conditions"
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 5.5 V, EN1: 1, EN2: 1}}
  - {at: 5 ms, set: {VIN: {to: 2.7 V, over: 100 ms}}}
  - {from: 5 ms, to: 105 ms, expect: {ILED1: 17.5 mA ± 1 %, ILED4: 17.5 mA ± 1 %}}
