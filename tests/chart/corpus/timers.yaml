# A timer runs from the entry of its own state; moves inside that state do not restart it.
pins: {A: {kind: logic}}
regions:
  r:
    states:
      outer:
        transitions: [{to: done, after: 10 ms}]
        states:
          a: {transitions: [{to: b, if: A}]}
          b: {transitions: [{to: c, after: 300 ns}]}
          c: {}
      done: {}
---
- {at: 4 ms, set: {A: 1}, moves: [4 ms r.b]}
- {at: 9.999999 ms, moves: [4.0003 ms r.c]}
- {at: 3600 s, moves: [10 ms r.done]}
