# What stage.cir does, for the built-in analog model: twin run examples/spice/open-string.yaml
version: 1
name: a soft start, and then string 2 opens
board: board.yaml
duration: 0.8 ms
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V}}
  - {at: 0.05 ms, set: {PWM: 1}}
  - {at: 0.65 ms, inject: {fault: string_open, channel: 2}}
