# yaml-language-server: $schema=../schemas/scenario.json
name: an output short is current-limited, overheats the die, and leaves no trace
about: Short-circuit protection and thermal shutdown (Absolute Maximum Ratings)
board: a8435-example
steps:
  - {at: 0 ms, set: {VIN: 5 V, EN1: 1, EN2: 1, TA: 85 °C}}
  - {at: 5 ms, inject: {fault: vout_short}}
  - {from: 6 ms, to: 50 ms, expect: {PUMP: 1, IIN: 0.3 A ± 2 %, ILED1: 0}}
  - {from: 0.6 s, to: 1 s, expect: {max(TJ): 165 °C ± 0.5 °C, min(TJ): 145 °C ± 0.5 °C}}
  - {at: 1 s, clear: {fault: vout_short}}
  - {at: 1.2 s, expect: {PUMP: 1, ILED1: 17.52 mA ± 1 %}}
