# A filtered condition must hold without a break; a break starts the count again.
pins: {VIN: {kind: supply}}
comparators: {ok: {sets: VIN > 4 V, for: 10 us, clears_for: 50 us}}
regions:
  r: {states: {down: {transitions: [{to: up, if: ok}]}, up: {transitions: [{to: down, if: not ok}]}}}
---
- {at: 0 us, set: {VIN: 5}}
- {at: 9.999 us, set: {VIN: 0}}
- {at: 10 us, set: {VIN: 5}}
- {at: 15 us, set: {VIN: 6}}
- {at: 100 us, set: {VIN: 0}, moves: [20 µs r.up]}
- {at: 149 us, set: {VIN: 5}}
- {at: 200 us, set: {VIN: 0}}
- {at: 1 s, moves: [250 µs r.down]}
