# A duration is worked out afresh at each step, and still counts from the entry.
pins: {FAST: {kind: logic}}
regions:
  r:
    states:
      a: {transitions: [{to: b, after: 1000 / (1 MHz if FAST else 100 kHz)}]}
      b: {transitions: [{to: a, if: not FAST}]}
---
- {at: 0.5 ms, set: {FAST: 1}}
- {at: 2 ms, set: {FAST: 0}, moves: [1 ms r.b, 2 ms r.a]}
- {at: 7 ms, set: {FAST: 1}, moves: [7 ms r.b]}
