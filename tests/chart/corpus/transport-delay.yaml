# A delay moves both edges, so pulses shorter than it survive. One of no width does not.
pins: {A: {kind: logic}}
comparators: {late: {sets: A, delay: 5 us}}
regions:
  r: {states: {low: {transitions: [{to: high, if: late}]}, high: {transitions: [{to: low, if: not late}]}}}
---
- {at: 1 us, set: {A: 1}}
- {at: 1.3 us, set: {A: 0}}
- {at: 2 us, set: {A: 1}}
- {at: 3 us, set: {A: 0}}
- {at: 10 us, set: {A: 1}, moves: [6 µs r.high, 6.3 µs r.low, 7 µs r.high, 8 µs r.low]}
- {at: 10 us, set: {A: 0}}
- {at: 1 s}
