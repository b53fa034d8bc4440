# yaml-language-server: $schema=../schemas/scenario.json
name: an open string stays removed through serial dimming, until a shutdown
about: OVP finds an open string; only re-enabling forgets it (Open LED Protection)
board: a8500-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, VBAT: 12 V, EN: 1}}
  - {at: 5 ms, inject: {fault: string_open, channel: 8}}
  - {from: 5 ms, to: 9 ms, expect: {max(VOUT): 44.82 V ± 1 %}}
  - {at: 10 ms, set: {EN: {pulses: 8, low: 50 us, high: 50 us}}}
  - {from: 9 ms, to: 14 ms, expect: {state.string8: removed, VOUT: .. 39.5 V}}
  - {at: 15 ms, clear: {fault: string_open, channel: 8}}
  - {at: 15 ms, set: {EN: 0}}
  - {at: 16 ms, set: {EN: 1}}
  - {at: 20 ms, expect: {state.string8: steering, ILED8: 21.53 mA ± 1 %}}
