# A comparator reads this microstep's value of another, whichever is written first.
pins: {A: {kind: logic}}
comparators: {second: first, first: A}
regions:
  r:
    states:
      start: {transitions: [{to: together, on: first.rises, if: second}, {to: apart, if: first}]}
      together: {}
      apart: {}
---
- {at: 1 ms, set: {A: 1}, moves: [1 ms r.together]}
