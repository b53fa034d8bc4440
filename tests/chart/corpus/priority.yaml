# An outer state's transitions go first, and then a state's own in the order written.
pins: {A: {kind: logic}, B: {kind: logic}}
regions:
  r:
    states:
      outer:
        transitions: [{to: by_outer, if: B}]
        states:
          inner: {transitions: [{to: first, if: A}, {to: second, if: A}]}
          first: {transitions: [{to: inner, if: not A}]}
          second: {}
      by_outer: {}
---
- {at: 1 ms, set: {A: 1}, moves: [1 ms r.first]}
- {at: 2 ms, set: {A: 0}, moves: [2 ms r.inner]}
- {at: 3 ms, set: {A: 1, B: 1}, moves: [3 ms r.by_outer], expect: [not r.outer]}
