# A timer that has run out stays so, and waits for its guard.
pins: {A: {kind: logic}}
regions:
  r:
    states:
      a: {transitions: [{to: b, after: 5 ms, if: A}]}
      b: {transitions: [{to: a, if: not A}]}
---
- {at: 8 ms, set: {A: 1}, moves: [8 ms r.b]}
- {at: 9 ms, set: {A: 0}, moves: [9 ms r.a]}
- {at: 10 ms, set: {A: 1}}
- {at: 20 ms, moves: [14 ms r.b]}
