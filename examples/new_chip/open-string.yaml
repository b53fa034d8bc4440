name: an open string latches the chip off after three tries
board: board.yaml
steps:
  - {at: 0 ms, set: {VIN: 12 V, EN: 1}}
  - {at: 5 ms, expect: {ILED1: 100 mA ± 1 %, VOUT: 23 V ± 1 %, FAULT: 1}}
  - {at: 10 ms, inject: {fault: string_open, channel: 2}}
  - {from: 10 ms, to: 50 ms, expect: {falls(FAULT): 3, max(VOUT): 30 V ± 1 %}}
  - {at: 50 ms, clear: {fault: string_open, channel: 2}}
  - {at: 70 ms, expect: {FAULT: 0, BOOST: 0}}
  - {at: 71 ms, set: {EN: 0}}
  - {at: 72 ms, set: {EN: 1}}
  - {at: 80 ms, expect: {FAULT: 1, ILED2: 100 mA ± 1 %}}
